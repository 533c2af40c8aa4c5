package foreguard.internal.c;

import static foreguard.internal.c.Literals.define;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.internal.cbf.DefaultTuning;
import foreguard.runtime.internal.constraint.PeriodicConstraint;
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
import foreguard.runtime.internal.search.InputSet;
import foreguard.runtime.internal.storage.TableData;
import foreguard.runtime.internal.table.GridTable;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.value.ExtendedValue;
import foreguard.runtime.internal.value.OpenAxis;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The generated part of the C: a table's numbers and expressions, as table_data.h expects them. */
final class CData {
  final Callees callees = new Callees();
  final CFunctions functions = new CFunctions(callees);
  final BarrierTable table;
  final ModelTapes plant;
  final boolean floats;
  final PlanTiming timing;
  final CFallback fallback;
  final CUncertainty uncertainty;

  private final TableData data;
  private final Extent extent;
  private final InputSet inputSet;
  private final DefaultTuning defaults;

  CData(BarrierTable table, boolean floats) {
    this.table = table;
    this.floats = floats;

    data = GridTable.dataOf(table).guarded();
    plant = data.plant().orElseThrow();
    defaults =
        new DefaultTuning(
            GridTable.of(table).largestValue(),
            data.horizon(),
            GridTable.dataOf(table).robustErrors());
    extent = data.extent();
    inputSet = plant.newInputSet();
    var model =
        new Model(
            extent.axes(),
            () -> plant.newDynamics(Optional.empty()),
            plant::newInputSet,
            plant.allUncertainty(),
            plant.disturbanceBounds(),
            plant.freeStates());
    var samples = new ModelSamples(model);
    Horizon horizon = data.horizon().orElseGet(samples::guessHorizon);
    timing = PlanTiming.of(horizon, defaults.period(), samples.accurateStep(horizon));
    functions.dynamics(plant.disturbances().map(Disturbances::dynamics).orElse(plant.dynamics()));
    functions.function("evaluateConstraint", plant.constraint());
    functions.bound("boundConstraint", plant.constraint());
    functions.function("evaluateInputConstraints", plant.inputConstraints());
    functions.function("evaluateAlpha", plant.alpha().orElse(identity(1)));
    functions.function(
        "evaluateReduction",
        data.geometry().reduction().map(Reduction::map).orElse(identity(plant.stateCount())));
    fallback = new CFallback(plant, extent, model, horizon, timing, functions);
    uncertainty = new CUncertainty(model, timing, fallback.fallback, functions);
  }

  private static Tape identity(int size) {
    return new Tape(size, new double[0], new int[0], IntStream.range(0, size).toArray(), size);
  }

  void write(Appendable out) throws IOException {
    writeScales(out);
    writeInputs(out);
    writePose(out);
    writeWraps(out);
    fallback.write(out);
    uncertainty.write(out);
    List<OpenAxis> openings = OpenAxis.of(data);
    Literals.array(
        out, "Axis kAxes[NX]", openings.size(), i -> axis((int) i, openings.get((int) i)));
    callees.write(out);
    out.append(functions.text()).append('\n');
    Literals.array(
        out,
        (floats ? "float" : "double") + " kValues[]",
        table.grid().size(),
        i ->
            floats
                ? Literals.roundedDown(data.nodes().value(i))
                : Literals.of(data.nodes().value(i)));
  }

  private void writeScales(Appendable out) throws IOException {
    define(out, "double kLargestValue", Literals.of(defaults.largestValue()));
    define(out, "double kLeastReserve", Literals.of(defaults.leastReserve()));
    define(out, "double kReserves", Literals.of(defaults.reserves()));
    define(out, "double kGamma", Literals.of(plant.gamma()));
    define(out, "double kLargestShift", Literals.of(table.largestShift()));
    define(out, "double kSlope", Literals.of(defaults.slope()));
    define(out, "double kMargin", Literals.of(defaults.margin(defaults.slope())));
    define(out, "double kLookahead", Literals.of(defaults.lookahead()));
    define(out, "double kHorizon", Literals.of(timing.horizon()));
    define(out, "double kKnot", Literals.of(timing.knot()));
    define(out, "double kCoarseStep", Literals.of(timing.coarseStep()));
    define(out, "double kFineStep", Literals.of(timing.fineStep()));
    define(out, "bool kHasAlpha", plant.alpha().isPresent());
    define(out, "bool kReduced", data.geometry().reduction().isPresent());
  }

  private void writeInputs(Appendable out) throws IOException {
    define(out, "double kInputMin[NU]", Literals.list(plant.inputMin()));
    define(out, "double kInputMax[NU]", Literals.list(plant.inputMax()));
    define(out, "double kIdleInput[NU]", Literals.list(inputSet.member()));
    double[][] cases = cases(1);
    define(out, "int kDisturbanceCount", cases[0].length);
    define(out, "int kCaseCount", cases.length);
    define(out, "double kMidpoints[]", Literals.list(cases(0)[0]));
    String declaration = "double kCases[][" + Math.max(1, cases[0].length) + "]";
    Literals.array(out, declaration, cases.length, i -> Literals.list(cases[(int) i]));
  }

  double[][] cases(double share) {
    return plant.disturbances().map(all -> all.cases(share)).orElse(new double[1][0]);
  }

  private void writePose(Appendable out) throws IOException {
    List<String> states = table.grid().names();
    Optional<PoseStates> pose = data.geometry().pose();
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

  private String axis(int i, OpenAxis opening) {
    var scale = new AxisScale(table.grid().axis(i));
    String numbers =
        Literals.list(
            table.grid().axis(i).min(),
            table.grid().axis(i).max(),
            scale.cellsPerUnit(),
            scale.snap(),
            ExtendedValue.cost(data, i, defaults.largestValue()),
            extent.axis(i).max() - extent.axis(i).min(),
            data.geometry()
                .reduction()
                .map(map -> new Reducer(map, Extent.of(table.grid()).axes()).rounding(i))
                .orElse(0.0),
            opening.holeBelow(),
            opening.holeAbove());
    return "%s, 0x%XU, %s, %s, %s, %s, %s}"
        .formatted(
            numbers.substring(0, numbers.length() - 1),
            opening.openers(),
            scale.cells(),
            table.grid().stride(i),
            scale.isPeriodic(),
            extent.axis(i).isPeriodic(),
            !plant.dependsOn(i));
  }
}
