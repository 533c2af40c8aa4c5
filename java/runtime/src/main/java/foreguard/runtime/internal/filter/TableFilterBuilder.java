package foreguard.runtime.internal.filter;

import foreguard.runtime.Axis;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.Dynamics;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.SafetyFilter;
import foreguard.runtime.internal.cbf.DefaultTuning;
import foreguard.runtime.internal.cbf.Tuning;
import foreguard.runtime.internal.fallback.Fallback;
import foreguard.runtime.internal.fallback.FallbackDesign;
import foreguard.runtime.internal.fallback.FallbackTiming;
import foreguard.runtime.internal.fallback.StateRoles;
import foreguard.runtime.internal.geometry.Extent;
import foreguard.runtime.internal.model.Horizon;
import foreguard.runtime.internal.model.Model;
import foreguard.runtime.internal.model.ModelSamples;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.model.Uncertainty;
import foreguard.runtime.internal.search.InputSet;
import foreguard.runtime.internal.search.InputSpace;
import foreguard.runtime.internal.storage.TableData;
import foreguard.runtime.internal.table.GridTable;
import foreguard.runtime.internal.tape.Tape;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/** Turns a table and a user's settings into an immutable {@link Filter}. */
public final class TableFilterBuilder extends SafetyFilter.Builder {
  private static final int MAX_SUBSTEPS = 1000;

  private final GridTable table;
  private final List<ToDoubleFunction<double[]>> inputConstraints = new ArrayList<>();
  private Optional<Dynamics> dynamics = Optional.empty();
  private Optional<double[][]> bounds = Optional.empty();
  private List<String> stateOrder;
  private List<String> inputOrder;
  private int substeps;
  private boolean plans = true;

  /** Provides {@link SafetyFilter#builder}. */
  public static final class Provider implements SafetyFilter.Factory {
    @Override
    public SafetyFilter.Builder builder(BarrierTable table) {
      return new TableFilterBuilder(GridTable.of(table));
    }
  }

  private TableFilterBuilder(GridTable table) {
    this.table = table;
    stateOrder = table.grid().names();
    inputOrder = table.hasSystem() ? table.inputNames() : List.of();
  }

  @Override
  public SafetyFilter.Builder stateOrder(String... names) {
    stateOrder = orderOf("states", names, table.grid().names());
    return this;
  }

  @Override
  public SafetyFilter.Builder inputOrder(String... names) {
    inputOrder = orderOf("inputs", names, table.inputNames());
    return this;
  }

  @Override
  public SafetyFilter.Builder substeps(int substeps) {
    if (substeps < 1 || substeps > MAX_SUBSTEPS) {
      throw new InvalidInputException(
          "the filter's substeps are %s; give 1 to %s".formatted(substeps, MAX_SUBSTEPS));
    }
    this.substeps = substeps;
    return this;
  }

  @Override
  public SafetyFilter.Builder plans(boolean plans) {
    this.plans = plans;
    return this;
  }

  @Override
  public SafetyFilter.Builder dynamics(Dynamics dynamics) {
    this.dynamics = Optional.of(dynamics);
    return this;
  }

  @Override
  public SafetyFilter.Builder inputBounds(double[] min, double[] max) {
    Require.length("list of upper bounds", max.length, min.length);
    for (int i = 0; i < min.length; i++) {
      if (!(min[i] <= max[i] && Double.isFinite(max[i] - min[i]))) {
        throw new InvalidInputException(
            "the filter's range of input %s is %s; give a finite number of at least 0"
                .formatted(i, max[i] - min[i]));
      }
    }
    bounds = Optional.of(new double[][] {min.clone(), max.clone()});
    return this;
  }

  @Override
  public SafetyFilter.Builder inputConstraint(ToDoubleFunction<double[]> slack) {
    inputConstraints.add(slack);
    return this;
  }

  @Override
  public SafetyFilter build() {
    TableData data = table.data();
    Extent box = data.extent();
    List<Axis> states = stateOrder.stream().map(s -> box.axis(box.names().indexOf(s))).toList();
    double[][] limits = bounds.orElseGet(this::tableBounds);
    Optional<ModelTapes> system = table.hasSystem() ? Optional.of(plant()) : Optional.empty();
    Optional<Uncertainty> uncertainty = system.flatMap(ModelTapes::allUncertainty);
    uncertainty.ifPresent(
        unused -> Require.length("list of bounds", limits[0].length, inputOrder.size()));
    var model =
        new Model(
            states,
            dynamics(limits[0].length),
            inputSet(limits[0], limits[1]),
            uncertainty,
            system.map(ModelTapes::disturbanceBounds).orElse(List.of()),
            system
                .filter(unused -> dynamics.isEmpty())
                .map(ModelTapes::freeStates)
                .orElse(List.of()));
    var samples = new ModelSamples(model);
    Horizon horizon = data.horizon().orElseGet(samples::guessHorizon);
    Tuning tuning =
        new DefaultTuning(table.largestValue(), data.horizon(), data.robustErrors())
            .complete(settings(), substeps, plans);
    double longest = substeps > 0 ? tuning.lookahead() / substeps : Double.POSITIVE_INFINITY;
    horizon.requireReach(tuning.lookahead(), tuning.period());
    Authority authority = authority(model.inputSet().get());
    double step = Math.min(longest, samples.accurateStep(horizon));
    var timing = PlanTiming.of(authority.stretch(horizon), tuning.period(), step);
    var cover =
        RobustCover.of(data, inputOrder, limits, !inputConstraints.isEmpty(), tuning.delay());
    var filter = new Filter(model, tuning, timing, fallback(model, timing, horizon));
    var built = new TableFilter(filter, authority, stateOrder, cover);
    if (Rehearsal.isDue(List.of(TableFilter.class, plans, table.isRobust()))) {
      SafetyFilter spare = built.copy();
      spare.add(table);
      Rehearsal.run(filter, spare::step, spare::reset, 0);
    }
    return built;
  }

  /** Inputs of another number than the table's are other inputs, and cannot be compared. */
  private Authority authority(InputSet own) {
    boolean comparable = table.hasSystem() && inputOrder.size() == own.space().dimension();
    return comparable && !table.isRobust() && (bounds.isPresent() || !inputConstraints.isEmpty())
        ? Authority.of(plant().newInputSet(), own)
        : Authority.WHOLE;
  }

  /** Returns the table's fallback, or derives one for a table that stores none. */
  private Optional<Fallback> fallback(Model model, PlanTiming timing, Horizon horizon) {
    if (!plans || !table.hasSystem()) {
      return Optional.empty();
    }
    ModelTapes system = plant();
    var predictor = new Predictor(model, timing, model.dynamics().get());
    return FallbackDesign.lawOf(system, model.states(), horizon)
        .filter(law -> law.outputCount() == predictor.inputSet().space().dimension())
        .map(
            law -> {
              var roles =
                  dynamics.isPresent()
                      ? new StateRoles(model.states())
                      : new StateRoles(model.states(), system.dynamics(), Optional.of(law));
              return FallbackTiming.fit(law, new double[0], roles, predictor);
            });
  }

  private Supplier<Dynamics> dynamics(int inputs) {
    Optional<Dynamics> own = dynamics;
    boolean isForeign = !table.hasSystem() || table.inputNames().size() != inputs;
    if (own.isPresent() && !table.isRobust() && isForeign) {
      return own::get;
    }
    ModelTapes system = plant();
    Require.length("list of bounds", inputs, system.inputs().size());
    return () -> system.newDynamics(own);
  }

  private Supplier<InputSet> inputSet(double[] min, double[] max) {
    Optional<Tape> stored =
        table
            .data()
            .plant()
            .map(unused -> plant().inputConstraints())
            .filter(tape -> tape.outputCount() > 0);
    stored.ifPresent(tape -> Require.length("list of bounds", min.length, tape.inputCount()));
    double[][] norm = settings().normFor(min.length);
    List<ToDoubleFunction<double[]>> added = List.copyOf(inputConstraints);
    return () -> new InputSet(new InputSpace(min, max, norm), stored, added);
  }

  private static List<String> orderOf(String kind, String[] given, List<String> names) {
    List<String> order = List.of(given);
    if (order.size() != names.size() || !order.containsAll(names)) {
      throw new InvalidInputException(
          "the filter's %s are ordered %s; name each of %s once".formatted(kind, order, names));
    }
    return order;
  }

  /** Returns the table's system, in the caller's order. */
  private ModelTapes plant() {
    return table
        .requireSystem()
        .reordered(
            stateOrder.stream().mapToInt(table.grid().names()::indexOf).toArray(),
            inputOrder.stream().mapToInt(table.inputNames()::indexOf).toArray());
  }

  private double[][] tableBounds() {
    ModelTapes system = plant();
    return new double[][] {system.inputMin(), system.inputMax()};
  }
}
