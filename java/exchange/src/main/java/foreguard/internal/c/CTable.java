package foreguard.internal.c;

import static foreguard.internal.c.Literals.define;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.internal.cbf.DefaultTuning;
import foreguard.runtime.internal.constraint.PeriodicConstraint;
import foreguard.runtime.internal.fallback.FallbackDesign;
import foreguard.runtime.internal.fallback.FallbackTiming;
import foreguard.runtime.internal.fallback.StateRoles;
import foreguard.runtime.internal.geometry.Extent;
import foreguard.runtime.internal.geometry.PoseStates;
import foreguard.runtime.internal.geometry.Reducer;
import foreguard.runtime.internal.geometry.Reduction;
import foreguard.runtime.internal.grid.AxisScale;
import foreguard.runtime.internal.model.Disturbances;
import foreguard.runtime.internal.model.Horizon;
import foreguard.runtime.internal.model.Model;
import foreguard.runtime.internal.model.ModelSamples;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.storage.TableData;
import foreguard.runtime.internal.table.GridTable;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeBuilder;
import foreguard.runtime.internal.value.ExtendedValue;
import foreguard.runtime.internal.value.OpenAxis;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** A table's own part of an export: its values, its grid, and how its obstacles are placed. */
final class CTable implements CSubject {
  private static final int OBSTACLES = 8;
  private static final int CODE_BYTES = 24_000;

  private final BarrierTable table;
  private final boolean floats;
  private final TableData stored;
  private final ModelTapes plant;
  private final Extent extent;
  private final DefaultTuning defaults;
  private final CData data;

  CTable(BarrierTable table, boolean floats) {
    this.table = table;
    this.floats = floats;
    stored = GridTable.dataOf(table).guarded();
    plant = stored.plant().orElseThrow();
    extent = stored.extent();
    defaults =
        new DefaultTuning(
            GridTable.of(table).largestValue(),
            stored.horizon(),
            GridTable.dataOf(table).robustErrors());
    var model =
        new Model(
            extent.axes(),
            () -> plant.newDynamics(Optional.empty()),
            plant::newInputSet,
            plant.allUncertainty(),
            plant.disturbanceBounds(),
            plant.freeStates());
    CFallback fallback = fallback(model);
    data =
        new CData(
            functions(fallback.isPlanned()),
            plant,
            model,
            defaults,
            fallback,
            plant.disturbances().isPresent());
  }

  /** Takes the table's law or derives one, and times it at the default period. */
  private CFallback fallback(Model model) {
    var samples = new ModelSamples(model);
    Horizon horizon = stored.horizon().orElseGet(samples::guessHorizon);
    var timing = PlanTiming.of(horizon, defaults.period(), samples.accurateStep(horizon));
    var predictor = new Predictor(model, timing, model.dynamics().get());
    Optional<Tape> law = FallbackDesign.lawOf(plant, extent.axes(), horizon);
    var roles = new StateRoles(extent.axes(), plant.dynamics(), law);
    return new CFallback(
        law.map(tape -> FallbackTiming.fit(tape, new double[0], roles, predictor)),
        roles,
        predictor,
        PeriodicConstraint.of(plant.constraint(), extent.axes()));
  }

  private CFunctions functions(boolean hasParts) {
    var functions = CFunctions.ofTable();
    int states = plant.stateCount();
    functions.dynamics(
        plant.disturbances().map(Disturbances::dynamics).orElse(plant.dynamics()), false);
    functions.function("evaluateConstraint", plant.constraint());
    functions.bounds("boundConstraint", plant.constraint());
    functions.function(
        "evaluateParts",
        hasParts ? TapeBuilder.termsOfMinimum(plant.constraint()) : CFunctions.zeros(states, 1));
    functions.function("evaluateAlpha", plant.alpha().orElse(identity(1)));
    functions.function(
        "evaluateReduction",
        stored.geometry().reduction().map(Reduction::map).orElse(identity(states)));
    return functions;
  }

  private static Tape identity(int size) {
    return new Tape(size, new double[0], new int[0], IntStream.range(0, size).toArray(), size);
  }

  @Override
  public CData data() {
    return data;
  }

  @Override
  public Set<String> features() {
    return Set.of("HAS_TABLE");
  }

  @Override
  public int obstacles() {
    return OBSTACLES;
  }

  @Override
  public int knots(double spare) {
    return Math.max(4, (int) Math.ceil(spare * data.timing.horizon() / data.timing.knot()));
  }

  @Override
  public Bytes bytes() {
    long values = table.grid().size() * (floats ? Float.BYTES : Double.BYTES);
    return new Bytes(CODE_BYTES + values, 0, 0);
  }

  @Override
  public String declarations(CNames names) {
    return names.positions("STATE", table.grid().names())
        + names.rename(
            """
            #define GUARD_STATES %s

            // The most obstacles at a time. Change this limit and those below here, or alike for every file.
            #ifndef GUARD_MAX_OBSTACLES
            #define GUARD_MAX_OBSTACLES %s
            #endif
            """
                .formatted(plant.stateCount(), OBSTACLES));
  }

  @Override
  public void write(Appendable out) throws IOException {
    define(out, "bool kHasTable", true);
    define(out, "bool kIsSensed", false);
    define(out, "double kGamma", Literals.of(plant.gamma()));
    define(out, "double kLargestShift", Literals.of(table.largestShift()));
    define(out, "bool kHasAlpha", plant.alpha().isPresent());
    define(out, "bool kReduced", stored.geometry().reduction().isPresent());
    writePose(out);
    writeWraps(out);
    List<OpenAxis> openings = OpenAxis.of(stored);
    data.write(out, i -> restOfAxis(i, openings.get(i)));
    Literals.array(
        out,
        (floats ? "float" : "double") + " kValues[]",
        table.grid().size(),
        i ->
            floats
                ? Literals.roundedDown(stored.nodes().value(i))
                : Literals.of(stored.nodes().value(i)));
  }

  private void writePose(Appendable out) throws IOException {
    List<String> states = table.grid().names();
    Optional<PoseStates> pose = stored.geometry().pose();
    List<Integer> pairs =
        pose.map(turned -> turned.pairs().stream().map(states::indexOf).toList())
            .orElse(List.of(0, 0));
    Optional<Integer> heading = pose.flatMap(PoseStates::heading).map(states::indexOf);
    define(out, "int kPairCount", pose.isPresent() ? pairs.size() / 2 : 0);
    Literals.array(
        out,
        "int kPairs[][2]",
        pairs.size() / 2,
        k -> "{%s, %s}".formatted(pairs.get(2 * (int) k), pairs.get(2 * (int) k + 1)));
    define(out, "bool kHasHeading", heading.isPresent());
    define(out, "int kHeading", heading.orElse(0));
  }

  private void writeWraps(Appendable out) throws IOException {
    int[] wraps = PeriodicConstraint.wrappedAxes(plant.constraint(), extent.axes());
    int[] listed = wraps.length > 0 ? wraps : new int[] {0};
    define(out, "int kWrapCount", wraps.length);
    Literals.array(out, "int kWraps[]", listed.length, k -> Integer.toString(listed[(int) k]));
    double[] starts = IntStream.of(listed).mapToDouble(i -> extent.axis(i).min()).toArray();
    define(out, "double kWrapMin[]", Literals.list(starts));
  }

  private String restOfAxis(int i, OpenAxis opening) {
    var scale = new AxisScale(table.grid().axis(i));
    String numbers =
        Literals.joined(
            table.grid().axis(i).min(),
            table.grid().axis(i).max(),
            scale.cellsPerUnit(),
            scale.snap(),
            ExtendedValue.cost(stored, i, defaults.largestValue()),
            stored
                .geometry()
                .reduction()
                .map(map -> new Reducer(map, Extent.of(table.grid()).axes()).rounding(i))
                .orElse(0.0),
            opening.holeBelow(),
            opening.holeAbove());
    return ", %s, %s, %s, 0x%XU, %s"
        .formatted(
            scale.isPeriodic(), scale.cells(), table.grid().stride(i), opening.openers(), numbers);
  }
}
