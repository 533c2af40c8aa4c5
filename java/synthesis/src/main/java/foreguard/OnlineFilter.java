package foreguard;

import foreguard.internal.online.OnlineGuard;
import foreguard.internal.online.OnlineSystem;
import foreguard.internal.problem.Problems;
import foreguard.runtime.FilterBuilder;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.HeldPlan;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.Require;
import foreguard.runtime.internal.access.PlanAccess;
import foreguard.runtime.internal.filter.Tuning;
import foreguard.runtime.internal.filter.TuningBuilder;
import foreguard.runtime.internal.search.InputSet;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * A safety filter that needs no table: it solves for H inside the control loop, from the last
 * period's witness. Its step and statuses are those of {@link foreguard.runtime.SafetyFilter}. A
 * status is safe only if the filter holds a {@link HeldPlan plan}: inputs that, simulated from the
 * state, keep h at all times and reach F. The solver only suggests them.
 *
 * <p>A step allocates nothing on the Java heap, and takes at most a {@link Builder#budget budget}
 * of iterations. Only the first step, and one at a state unrelated to the last, begins with a full
 * search, which takes as long as {@link Synthesis#solve}.
 *
 * <p>A filter holds native memory. Build, use and close it on one thread.
 */
public final class OnlineFilter implements AutoCloseable {
  private final Thread owner = Thread.currentThread();
  private final OnlineGuard online;
  private final Tuning tuning;
  private final HeldPlan plan;
  private final List<String> parameters;
  private final List<String> maps;
  private final int states;
  private final int inputs;
  private boolean closed;

  private OnlineFilter(Problem problem, OnlineGuard online, Tuning tuning) {
    Model model = problem.model();
    maps = problem.maps().stream().map(OccupancyMap::name).toList();
    this.online = online;
    this.tuning = tuning;
    parameters = List.copyOf(model.parameters().keySet());
    states = model.states().size();
    inputs = model.inputs().size();
    plan = PlanAccess.of(online.guard(), states);
  }

  /** Starts a filter for a problem, which needs no grid. */
  public static Builder builder(Problem problem) {
    Problems.access().requireUndisturbed(problem, "the online filter");
    return new Builder(problem);
  }

  /**
   * Filters one input. Arrays are in the order of the problem's states and inputs.
   *
   * @param time the {@code t} of h and F
   * @param baseline what the controller asks for; it may be outside U
   * @param input receives the input to apply, always inside U; it may be the array {@code baseline}
   * @throws IllegalStateException if the filter is closed, or belongs to another thread
   */
  public FilterStatus step(double time, double[] state, double[] baseline, double[] input) {
    requireUsable();
    Require.length("state", state.length, states);
    Require.length("baseline", baseline.length, inputs);
    Require.length("input", input.length, inputs);
    return online.step(time, state, baseline, input);
  }

  /** Sets a parameter for all later steps, whose plans take it as constant. Nothing is compiled. */
  public OnlineFilter set(String parameter, double value) {
    requireUsable();
    int position = parameters.indexOf(parameter);
    if (position < 0) {
      throw new InvalidInputException(
          "the problem has no parameter '%s'; use one of %s, or declare it under parameters"
              .formatted(parameter, parameters));
    }
    if (!Double.isFinite(value)) {
      throw new InvalidInputException(
          "the parameter %s is %s; give a finite number".formatted(parameter, value));
    }
    online.set(position, value);
    return this;
  }

  /**
   * Replaces the problem's map of the same name for all later steps. Its size, resolution and
   * origin may differ. Nothing is compiled, but the solver copies the map, in time linear in its
   * cells. The map itself may be made on another thread.
   */
  public OnlineFilter set(OccupancyMap map) {
    requireUsable();
    if (!maps.contains(map.name())) {
      throw new InvalidInputException(
          "the problem uses no map '%s'; give the new map one of the names %s"
              .formatted(map.name(), maps));
    }
    online.replace(map.distances);
    return this;
  }

  /**
   * Returns H at the last step's state, after any delay: -infinity if no witness reaches F, and NaN
   * if there was no such state. It is never saturated. See also {@link #isSolved}.
   */
  public double value() {
    return online.value();
  }

  /** Writes the derivatives of that value by the states; zeros if it is not finite. */
  public void gradient(double[] gradient) {
    Require.length("gradient", gradient.length, states);
    System.arraycopy(online.gradient(), 0, gradient, 0, states);
  }

  /**
   * Returns whether the value is that of a witness from that very state. If the budget ran out
   * first, it is a prediction by the gradient at an earlier state.
   */
  public boolean isSolved() {
    return online.isSolved();
  }

  /**
   * Returns whether H was below 0 at the last step, so that the filter is steering back. Its status
   * is safe as soon as a plan exists, which may be before H is back at 0.
   */
  public boolean isRecovering() {
    return online.value() < 0;
  }

  /** Returns how many iterations of its budget the last step took. */
  public int iterations() {
    return online.iterations();
  }

  /** Returns a view of the plan behind the last step. Its last entry is the plan's end. */
  public HeldPlan plan() {
    return plan;
  }

  /** Forgets the plan, the witnesses and the inputs under way. The parameters stay. */
  public void reset() {
    requireUsable();
    online.reset();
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

  /** Returns the problem's horizon, rounded up to steps of whole periods. */
  public double horizon() {
    return online.horizon();
  }

  /** Frees the native memory. A second call does nothing. */
  @Override
  public void close() {
    if (!closed) {
      requireUsable();
      closed = true;
      online.close();
    }
  }

  private void requireUsable() {
    if (closed) {
      throw new IllegalStateException("the online filter is closed; build another");
    }
    if (!owner.equals(Thread.currentThread())) {
      throw new IllegalStateException(
          "the online filter belongs to the thread '%s'; build it on the thread that steps it"
              .formatted(owner.getName()));
    }
  }

  /** The settings of an online filter. In their defaults, delta stands for the largest H. */
  public static final class Builder implements FilterBuilder<Builder> {
    private static final int USUAL_BUDGET = 20;
    private static final int LEAST_PERIODS_PER_HORIZON = 4;

    private final Problem problem;
    private final TuningBuilder draft = new TuningBuilder();
    private int budget = USUAL_BUDGET;

    private Builder(Problem problem) {
      this.problem = problem;
    }

    @Override
    public Builder period(double period) {
      draft.period(period);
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
     * Sets the most iterations of the solver in a step, 20 by default. More than 1,000 count as
     * 1,000. When they are spent, the filter follows the plan that it has, and the solver goes on
     * in the next step.
     */
    public Builder budget(int iterations) {
      if (iterations < 1) {
        throw new InvalidInputException(
            "the filter's budget is " + iterations + " iterations; give at least 1");
      }
      budget = iterations;
      return this;
    }

    /**
     * Compiles the problem, and returns a filter for the calling thread.
     *
     * @throws InvalidInputException if the settings do not fit the problem, or U is empty
     */
    public OnlineFilter build() {
      OnlineSystem system = OnlineSystem.of(problem);
      Tuning tuning = draft.complete(system.scales(), 0, true);
      if (tuning.period() * LEAST_PERIODS_PER_HORIZON > problem.horizon()) {
        throw new InvalidInputException(
            "the filter's period of %s is over a quarter of the horizon of %s; shorten it"
                .formatted(tuning.period(), problem.horizon()));
      }
      InputSet inputSet = system.inputSet(draft.normFor(problem.model().inputs().size()));
      return new OnlineFilter(problem, new OnlineGuard(system, inputSet, tuning, budget), tuning);
    }
  }
}
