package foreguard;

import foreguard.internal.assumption.NoTerminalSet;
import foreguard.internal.online.CompiledFilter;
import foreguard.internal.online.DeclaredClouds;
import foreguard.internal.online.ExclusiveUse;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.runtime.FilterBuilder;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.HeldPlan;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.PlantEstimate;
import foreguard.runtime.SteppedFilter;
import foreguard.runtime.internal.cbf.Tuning;
import foreguard.runtime.internal.filter.PlanView;
import foreguard.runtime.internal.filter.Rehearsal;
import foreguard.runtime.internal.filter.Require;
import foreguard.runtime.internal.online.Guide;
import foreguard.runtime.internal.online.OnlineState;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;

/**
 * A safety filter that needs no table: it solves for H inside the control loop, from the last
 * period's witness. Its step and statuses are those of {@link foreguard.runtime.SafetyFilter}. A
 * status is safe only if the filter holds a {@link HeldPlan plan}: inputs that, simulated from the
 * state, keep h at all times and reach F or a steady motion. The solver and the fallback only
 * suggest them.
 *
 * <p>A step allocates nothing on the Java heap. It runs the solver only when cheaper plans do not
 * serve, and then within a {@link Builder#budget budget} of iterations. That holds for the first
 * step too: a search that would take over a few milliseconds goes on in the next steps.
 *
 * <p>With {@link Builder#solver solver(false)} the plans are the fallback's alone, and no native
 * code is loaded.
 *
 * <p>A filter with the solver holds native memory. Any thread may use or close it, but only one at
 * a time. The exception is {@link #set(Cloud)}.
 */
public final class OnlineFilter implements SteppedFilter, AutoCloseable {
  private final Problem problem;
  private final CompiledFilter compiled;
  private final Guide guide;
  private final OnlineState online;
  private final Tuning tuning;
  private final HeldPlan plan;
  private final List<String> parameters;
  private final List<String> maps;
  private final int states;
  private final int inputs;

  private final ExclusiveUse use = new ExclusiveUse();

  private OnlineFilter(Problem problem, CompiledFilter compiled) {
    this.problem = problem;
    this.compiled = compiled;
    Model model = problem.model();
    maps = problem.maps().stream().map(OccupancyMap::name).toList();
    parameters = List.copyOf(model.parameters().keySet());
    states = model.states().size();
    inputs = model.inputs().size();
    tuning = compiled.design().filter().tuning();
    online = compiled.open();
    guide = online.guide();
    plan = new PlanView(guide.filterState(), states, true);
  }

  /** Starts a filter for a problem, which needs no grid. */
  public static Builder builder(Problem problem) {
    return new Builder(problem);
  }

  /**
   * Returns a filter with the same settings, for another machine or thread. Nothing is compiled
   * again. It starts with the problem's own parameters and maps, and must be closed too.
   */
  public OnlineFilter copy() {
    return new OnlineFilter(problem, compiled);
  }

  /**
   * Filters one input. Arrays are in the order of the problem's states and inputs.
   *
   * @param time the {@code t} of h and F
   * @param baseline what the controller asks for; it may be outside U
   * @param input receives the input to apply, always inside U; it may be the array {@code baseline}
   * @throws IllegalStateException if the filter is closed, or is in the middle of another call
   */
  @Override
  public FilterStatus step(double time, double[] state, double[] baseline, double[] input) {
    Require.length("state", state.length, states);
    Require.length("baseline", baseline.length, inputs);
    Require.length("input", input.length, inputs);
    use.claimOpen();
    try {
      return online.step(time, state, baseline, input);
    } finally {
      use.release();
    }
  }

  /**
   * Sets a parameter for all later steps, whose plans take it as constant. Nothing is compiled,
   * unless it makes f too fast for the solver's substeps. The next step then compiles finer ones.
   */
  public OnlineFilter set(String parameter, double value) {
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
    use.claimOpen();
    try {
      online.set(position, value);
    } finally {
      use.release();
    }
    return this;
  }

  /**
   * Replaces the problem's map of the same name for all later steps. Its size, resolution and
   * origin may differ. Nothing is compiled, but the solver copies the map, in time linear in its
   * cells. The map itself may be made on another thread.
   */
  public OnlineFilter set(OccupancyMap map) {
    if (!maps.contains(map.name())) {
      throw new InvalidInputException(
          "the problem uses no map '%s'; give the new map one of the names %s"
              .formatted(map.name(), maps));
    }
    use.claimOpen();
    try {
      online.replace(map.distances);
    } finally {
      use.release();
    }
    return this;
  }

  /**
   * Hands over the newest points of one of the problem's clouds, for all later steps. Any thread
   * may call this at any time, even during a step, and neither waits for the other. A cloud that is
   * older than the one in use is ignored. Only the points are guarded, and not the space that the
   * sensor has not seen.
   *
   * @see FilterStatus#STALE_CLOUD
   */
  public OnlineFilter set(Cloud cloud) {
    use.requireOpen();
    online
        .feed(cloud.name())
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "the problem uses no cloud '%s'; use one of %s, or declare it under clouds and measure a gap to it"
                        .formatted(
                            cloud.name(),
                            problem.clouds().stream().map(CloudSource::name).toList())))
        .offer(cloud.points);
    return this;
  }

  /** Returns what will keep its statuses from being safe, as far as the problem shows that. */
  public List<String> warnings() {
    return Stream.concat(
            DeclaredClouds.warnings(compiled.design()).stream(),
            problem.definition().robotWarning().stream())
        .toList();
  }

  /**
   * Returns H at the last step's state, after any delay: -infinity if no witness reaches F, and NaN
   * if there was no such state. It is never saturated, nor above the clearance that its witness
   * keeps. It is -infinity too while a cloud is stale. See also {@link #isSolved}.
   *
   * <p>It is solved for only when it is asked for, and changes no later step. The first call, and
   * one at a state unrelated to the last, takes as long as {@link Synthesis#solve}.
   *
   * <p>Without the solver it is the fallback's barrier: the least h on the fallback's way to a
   * steady motion, or -infinity if that motion does not stay clear.
   */
  public double value() {
    use.claim();
    try {
      return online.value();
    } finally {
      use.release();
    }
  }

  /** Writes the derivatives of that value by the states; zeros if it is not finite. */
  public void gradient(double[] gradient) {
    Require.length("gradient", gradient.length, states);
    use.claim();
    try {
      System.arraycopy(guide.gradient(), 0, gradient, 0, states);
      if (online.isBlind()) {
        Arrays.fill(gradient, 0);
      }
    } finally {
      use.release();
    }
  }

  /**
   * Returns whether the value is that of a witness from that very state. If the budget ran out
   * first, it is a prediction by the gradient at an earlier state.
   */
  public boolean isSolved() {
    use.claim();
    try {
      return guide.isSolved();
    } finally {
      use.release();
    }
  }

  /**
   * Returns whether H was below 0 at the last step. The status is safe as soon as a plan exists,
   * which may be before H is back at 0.
   */
  public boolean isRecovering() {
    return value() < 0;
  }

  /** Returns how many iterations of its budget the last step took. */
  public int iterations() {
    return guide.iterations();
  }

  /** Returns a view of the plan behind the last step. Its last entry is the plan's end. */
  public HeldPlan plan() {
    return plan;
  }

  /**
   * Returns whether the fallback acted in the last step: whether the baseline was changed so that
   * the fallback stays possible, or was replaced by the fallback's input.
   */
  public boolean fallbackActs() {
    return guide.filterState().fallbackActs();
  }

  /** Returns a view of how the plant differs from the model. */
  @Override
  public PlantEstimate estimate() {
    return guide.filterState().estimate();
  }

  /**
   * Forgets the plan, the witnesses, the estimate, the clouds and the inputs under way. The
   * parameters and the maps stay.
   */
  @Override
  public void reset() {
    use.claimOpen();
    try {
      online.reset();
    } finally {
      use.release();
    }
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
    return compiled.design().horizon();
  }

  /** Frees the native memory. A second call does nothing. */
  @Override
  public void close() {
    use.claim();
    try {
      if (use.close()) {
        guide.close();
      }
    } finally {
      use.release();
    }
  }

  /** The settings of an online filter. In their defaults, delta stands for the largest H. */
  public static final class Builder extends FilterBuilder<Builder> {
    /** After so many steps, the JVM has compiled most of a step well. */
    private static final int REHEARSED = 4000;

    private final Problem problem;

    private int rehearsed = REHEARSED;
    private OptionalInt budget = OptionalInt.empty();
    private boolean solves;

    private Builder(Problem problem) {
      this.problem = problem;
      solves = !NoTerminalSet.isIn(problem.definition());
    }

    /**
     * Sets the most iterations of the solver in a step. The default is 20, or fewer if those would
     * take over about 4 ms. More than 1,000 count as 1,000. When they are spent, the filter follows
     * the plan that it has, and the solver goes on in the next step. A search from nothing may
     * always take those 4 ms.
     */
    public Builder budget(int iterations) {
      if (iterations < 1) {
        throw new InvalidInputException(
            "the filter's budget is " + iterations + " iterations; give at least 1");
      }
      budget = OptionalInt.of(iterations);
      return this;
    }

    /**
     * Sets whether the solver suggests plans, as it does by default. Without it the filter uses the
     * fallback's plans alone. It then needs a fallback but no terminal set, and runs wherever Java
     * does. It is as safe, but allows only states from which the fallback keeps the constraint.
     *
     * <p>A problem with {@code terminal: none} has no solver by default. That key also keeps the
     * solver out of reading a problem, and lets one be read for which no F can be derived.
     */
    public Builder solver(boolean use) {
      solves = use;
      return this;
    }

    /**
     * Shortens the rehearsal, for a loop that does not run in real time.
     *
     * @hidden
     */
    @Internal
    @SuppressWarnings("InvalidBlockTag")
    public Builder simulated() {
      rehearsed = 0;
      return this;
    }

    /**
     * Compiles the problem, and returns a filter that is ready for a real-time loop. The first such
     * filter in a JVM rehearses its step for up to a second.
     *
     * @throws InvalidInputException if the settings do not fit the problem, or U is empty
     */
    public OnlineFilter build() {
      ProblemDefinition definition = problem.definition();
      CompiledFilter compiled =
          solves
              ? CompiledFilter.withSolver(definition, settings(), budget)
              : CompiledFilter.withoutSolver(definition, settings());
      boolean isRobot = definition.model().robot().isPresent();
      if (Rehearsal.isDue(List.of(solves, problem.clouds().isEmpty(), isRobot, rehearsed))) {
        compiled.rehearse(problem.model().states().size(), rehearsed);
      }
      return new OnlineFilter(problem, compiled);
    }
  }
}
