package foreguard.runtime;

import foreguard.runtime.internal.Require;
import foreguard.runtime.internal.constraint.Shift;
import foreguard.runtime.internal.filter.BarrierCondition;
import foreguard.runtime.internal.filter.DefaultTuning;
import foreguard.runtime.internal.filter.Guard;
import foreguard.runtime.internal.filter.Tuning;
import foreguard.runtime.internal.filter.TuningBuilder;
import foreguard.runtime.internal.geometry.Extent;
import foreguard.runtime.internal.geometry.ObstacleFrame;
import foreguard.runtime.internal.model.Disturbances;
import foreguard.runtime.internal.model.DisturbedDynamics;
import foreguard.runtime.internal.model.Horizon;
import foreguard.runtime.internal.model.InputBounds;
import foreguard.runtime.internal.model.ModelSamples;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.search.InputSet;
import foreguard.runtime.internal.search.InputSpace;
import foreguard.runtime.internal.storage.TableData;
import foreguard.runtime.internal.table.GridTable;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeDynamics;
import foreguard.runtime.internal.value.PlacedBarrier;
import foreguard.runtime.internal.value.ValueFunctions;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

/**
 * Changes a controller's input as little as is needed to keep every constraint. The filter of Wiltz
 * and Dimarogonas proposes an input, for each {@link Barrier} b and the look-ahead e:
 *
 * <pre>{@code
 * minimise    (u - baseline)' P (u - baseline)  over u in U
 * subject to  (b(t + e, x after e under u) - b(t, x)) / e >= -alpha(b(t, x)) + margin
 * }</pre>
 *
 * <p>That input is applied only if a {@link HeldPlan plan} follows it: inputs that, simulated from
 * the state, keep all constraints at once, also between samples, for about the table's horizon.
 * Otherwise it is moved towards the last plan's input. A status is safe only with a plan.
 *
 * <p>With a table made under disturbances, the conditions and the plans take the worst of them.
 *
 * <p>A filter belongs to one thread. A step takes no lock, allocates nothing and does bounded work.
 * Every plan is simulated afresh, so steps at unrelated states do no harm.
 */
public final class SafetyFilter {
  private final List<String> states;
  private final int inputs;
  private final Tuning tuning;
  private final double horizon;
  private final Optional<Disturbances> disturbances;
  private final Guard guard;
  private final HeldPlan plan;
  private final List<Barrier> barriers = new ArrayList<>();

  private SafetyFilter(
      List<String> states,
      int inputs,
      Tuning tuning,
      double horizon,
      Guard guard,
      Optional<Disturbances> disturbances) {
    this.disturbances = disturbances;
    this.states = states;
    this.inputs = inputs;
    this.tuning = tuning;
    this.horizon = horizon;
    this.guard = guard;
    plan = new HeldPlan(guard, states.size());
  }

  /**
   * Starts a filter for the system of a table: its states, inputs and dynamics. The filter guards
   * nothing until {@link #add} gives it a barrier.
   */
  public static Builder builder(BarrierTable table) {
    return new Builder(table);
  }

  /**
   * Adds a barrier, not yet placed or shifted. The table's states are matched to the filter's by
   * name, and may be fewer.
   */
  public Barrier add(BarrierTable table) {
    TableData data = GridTable.dataOf(table);
    if (!data.disturbances()
        .map(own -> disturbances.map(known -> known.covers(own)).orElse(false))
        .orElse(true)) {
      throw new InvalidInputException(
          "the table withstands disturbances that the filter does not play; build the filter from"
              + " this table, or from one whose disturbances include them");
    }
    double overstated = data.exposure().overstatement();
    if (tuning.plans() && overstated / Guard.RESERVES_OF_HEIGHT > tuning.reserve()) {
      throw new InvalidInputException(
          String.format(
              Locale.ROOT,
              "the table may overstate by %.3g between its nodes, which is more than the filter"
                  + " allows for; build the filter from this table, or raise the margin",
              overstated));
    }
    DoubleUnaryOperator alpha = tuning.alphaFor(data);
    var frame = new ObstacleFrame(table.grid().names(), states, data.geometry().pose());
    var placed =
        new PlacedBarrier(
            ValueFunctions.of(data, GridTable.of(table).height()), frame, new Shift(alpha));
    var condition = new BarrierCondition(placed, alpha, tuning);
    var barrier = new Barrier(table, placed, condition, states.size(), tuning.period());
    guard.add(placed, condition);
    barriers.add(barrier);
    return barrier;
  }

  /** Removes a barrier, and returns whether the filter had it. */
  public boolean remove(Barrier barrier) {
    int position = barriers.indexOf(barrier);
    if (position >= 0) {
      barriers.remove(position);
      guard.remove(position);
    }
    return position >= 0;
  }

  /** Returns a copy of the list of barriers, in the order in which they were added. */
  public List<Barrier> barriers() {
    return List.copyOf(barriers);
  }

  /**
   * Filters one input.
   *
   * @param baseline what the controller asks for; it may be outside U
   * @param input receives the input to apply, always inside U; it may be the array {@code baseline}
   */
  public FilterStatus step(double time, double[] state, double[] baseline, double[] input) {
    Require.length("state", state.length, states.size());
    Require.length("baseline", baseline.length, inputs);
    Require.length("input", input.length, inputs);
    return guard.step(time, state, baseline, input);
  }

  /** Returns a view of the plan behind the last step. */
  public HeldPlan plan() {
    return plan;
  }

  /** Forgets the plan and the inputs under way, as before the first step. The barriers stay. */
  public void reset() {
    guard.reset();
  }

  /** Returns the slope of alpha above zero, unless the filter was given an alpha. */
  public double slope() {
    return tuning.slope();
  }

  /** Returns the margin. */
  public double margin() {
    return tuning.margin();
  }

  /** Returns the look-ahead. */
  public double lookahead() {
    return tuning.lookahead();
  }

  /** Returns the time for which each input must be applied. */
  public double period() {
    return tuning.period();
  }

  /** Returns about how far ahead a plan reaches. */
  public double horizon() {
    return horizon;
  }

  /** Returns a sentence for each setting that cannot suit the barriers. */
  public List<String> warnings() {
    double height = barriers.stream().mapToDouble(Barrier::height).min().orElse(Double.NaN);
    double most = tuning.alpha().orElse(z -> tuning.slope() * z).applyAsDouble(height);
    List<String> warnings = new ArrayList<>();
    if (tuning.margin() > 0 && tuning.margin() >= most) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "the margin %.3g cannot be met: b is at most %.3g, where alpha is %.3g; lower the"
                  + " margin, or raise the slope",
              tuning.margin(),
              height,
              most));
    }
    if (disturbances.isPresent() && tuning.delay() > 0) {
      warnings.add(
          "the table withstands disturbances that are answered at once, so with a delay a safe"
              + " status is no promise; write the delay into the dynamics as a lag, or raise the"
              + " margin until verify holds");
    }
    return List.copyOf(warnings);
  }

  /** Returns the least value of an active barrier at the last step, or +infinity with none. */
  public double leastBarrierValue() {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < barriers.size(); i++) {
      if (barriers.get(i).isActive()) {
        least = Math.min(least, barriers.get(i).value());
      }
    }
    return least;
  }

  /** Returns the barrier that forced the last step's correction, or that was violated most. */
  public Optional<Barrier> bindingBarrier() {
    return guard.binding() < 0 ? Optional.empty() : barriers.get(guard.binding()).asOptional;
  }

  /** The settings of a table's filter. */
  public static final class Builder implements FilterBuilder<Builder> {
    private static final int MAX_SUBSTEPS = 1000;

    private final BarrierTable table;
    private final TuningBuilder draft = new TuningBuilder();
    private final List<ToDoubleFunction<double[]>> inputConstraints = new ArrayList<>();
    private Optional<Dynamics> dynamics = Optional.empty();
    private Optional<double[][]> bounds = Optional.empty();
    private List<String> stateOrder;
    private List<String> inputOrder;
    private int substeps;
    private boolean plans = true;

    private Builder(BarrierTable table) {
      this.table = table;
      stateOrder = table.grid().names();
      inputOrder = table.hasSystem() ? table.inputNames() : List.of();
    }

    /** Names the states in the order of the caller's arrays; the table's order by default. */
    public Builder stateOrder(String... names) {
      stateOrder = Require.orderOf("states", names, table.grid().names());
      return this;
    }

    /** Names the inputs in the order of the caller's arrays, weights, bounds and functions. */
    public Builder inputOrder(String... names) {
      inputOrder = Require.orderOf("inputs", names, table.inputNames());
      return this;
    }

    @Override
    public Builder slope(double slope) {
      draft.slope(slope);
      return this;
    }

    @Override
    public Builder alpha(DoubleUnaryOperator alpha) {
      draft.alpha(alpha);
      return this;
    }

    @Override
    public Builder margin(double margin) {
      draft.margin(margin);
      return this;
    }

    @Override
    public Builder lookahead(double lookahead) {
      draft.lookahead(lookahead);
      return this;
    }

    @Override
    public Builder period(double period) {
      draft.period(period);
      return this;
    }

    /**
     * Sets the number of Runge-Kutta steps in a prediction, up to 1000; by default, as many as the
     * dynamics need.
     */
    public Builder substeps(int substeps) {
      if (substeps < 1 || substeps > MAX_SUBSTEPS) {
        throw new InvalidInputException(
            "the filter's substeps are %s; give 1 to %s".formatted(substeps, MAX_SUBSTEPS));
      }
      this.substeps = substeps;
      return this;
    }

    /**
     * Sets whether a safe step needs a plan; it does by default. Without, it is the paper's filter.
     */
    public Builder plans(boolean plans) {
      this.plans = plans;
      return this;
    }

    @Override
    public Builder delay(double delay) {
      draft.delay(delay);
      return this;
    }

    @Override
    public Builder weights(double... weights) {
      draft.weights(weights);
      return this;
    }

    @Override
    public Builder norm(double[][] matrix) {
      draft.norm(matrix);
      return this;
    }

    /**
     * Sets the dynamics, in place of the table's. Its disturbances add to them what they add to f.
     */
    public Builder dynamics(Dynamics dynamics) {
      this.dynamics = Optional.of(dynamics);
      return this;
    }

    /** Sets the input bounds, in place of the table's. Narrower ones may leave no safe input. */
    public Builder inputBounds(double[] min, double[] max) {
      Require.length("list of upper bounds", max.length, min.length);
      for (int i = 0; i < min.length; i++) {
        Require.notNegative("range of input " + i, max[i] - min[i]);
      }
      bounds = Optional.of(new double[][] {min.clone(), max.clone()});
      return this;
    }

    /** Adds to the table's input constraints a function of the input that is at least 0 in U. */
    public Builder inputConstraint(ToDoubleFunction<double[]> slack) {
      inputConstraints.add(slack);
      return this;
    }

    /**
     * Returns a new filter with no barriers.
     *
     * @throws InvalidInputException if the settings do not fit the system, or U is empty
     */
    public SafetyFilter build() {
      InputSpace space = inputSpace();

      var inputSet = new InputSet(space, storedConstraints(), inputConstraints);
      Dynamics f = motion(space.dimension());
      Optional<Disturbances> disturbances = GridTable.dataOf(table).disturbances();
      Optional<Horizon> known = GridTable.dataOf(table).horizon();
      var scales =
          new DefaultTuning(
              GridTable.of(table).height(), known, GridTable.dataOf(table).exposure());
      Tuning tuning = draft.complete(scales, substeps, plans);
      Extent grid = GridTable.dataOf(table).extent();
      var trials =
          new ModelSamples(
              stateOrder.stream().map(s -> grid.axis(grid.names().indexOf(s))).toList(), space);
      Horizon horizon = known.orElseGet(() -> trials.guessHorizon(plans ? f : (x, u, rate) -> {}));
      double longest = substeps > 0 ? tuning.lookahead() / substeps : Double.POSITIVE_INFINITY;
      var pace = new PlanTiming(horizon, tuning.period(), longest, trials, f);
      var guard = new Guard(f, stateOrder.size(), inputSet, tuning, pace);
      return new SafetyFilter(
          stateOrder, space.dimension(), tuning, horizon.length(), guard, disturbances);
    }

    private Dynamics motion(int inputs) {
      if (GridTable.dataOf(table).disturbances().isEmpty()) {
        return dynamics.orElseGet(() -> new TapeDynamics(plant().dynamics()));
      }
      Require.length("list of bounds", inputs, table.inputNames().size());
      return new DisturbedDynamics(plant(), dynamics);
    }

    /** Returns the table's system, in the caller's order. */
    private ModelTapes plant() {
      return GridTable.of(table)
          .requireSystem()
          .reordered(
              stateOrder.stream().mapToInt(table.grid().names()::indexOf).toArray(),
              inputOrder.stream().mapToInt(table.inputNames()::indexOf).toArray());
    }

    private Optional<Tape> storedConstraints() {
      return GridTable.dataOf(table)
          .plant()
          .map(unused -> plant().inputConstraints())
          .filter(tape -> tape.outputCount() > 0);
    }

    private InputSpace inputSpace() {
      double[][] box = bounds.orElseGet(this::tableBounds);
      int inputs = box[0].length;
      if (table.hasSystem() && (dynamics.isEmpty() || storedConstraints().isPresent())) {
        Require.length("list of bounds", inputs, table.inputNames().size());
      }
      return new InputSpace(box[0], box[1], draft.normFor(inputs));
    }

    private double[][] tableBounds() {
      List<InputBounds> inputs = plant().inputs();
      return new double[][] {
        inputs.stream().mapToDouble(InputBounds::min).toArray(),
        inputs.stream().mapToDouble(InputBounds::max).toArray()
      };
    }
  }
}
