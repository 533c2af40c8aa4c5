package foreguard.runtime.internal.model;

import foreguard.runtime.Dynamics;
import java.util.Arrays;

/**
 * The times of a plan. Its inputs change only at whole periods, so that a loop can follow it
 * exactly. It is simulated at the table's own RK4 step, or a finer one where the dynamics need it.
 */
public final class PlanTiming {
  private static final int MOST_KNOTS = 100;
  private static final int LEAST_KNOTS = 4;
  private static final int MOST_HALVINGS = 10;

  /** A step is fine enough if halving it moves no state by this share of its range. */
  private static final double ACCURACY = 1e-4;

  /** It may miss that at one sample in this many, as at a kink of f. */
  private static final int ONE_IN = 8;

  private final Horizon horizon;
  private final double period;
  private final double longestStep;
  private final ModelSamples trials;
  private final RungeKutta integrator;
  private final double[] once;
  private final double[] twice;
  private double coarseStep = Double.NaN;

  /** Makes a pace whose RK4 steps are never longer than a limit. */
  public PlanTiming(
      Horizon horizon, double period, double longestStep, ModelSamples trials, Dynamics f) {
    this.horizon = horizon;
    this.period = period;
    this.longestStep = longestStep;
    this.trials = trials;
    once = new double[trials.widths.length];
    twice = new double[once.length];
    integrator = new RungeKutta(f, once.length);
  }

  /** Returns how many steps of at most some length a duration takes. */
  public static int count(double duration, double step) {
    return (int) Math.max(1, Math.min(1 << 20, Math.ceil(duration / step - 1e-9)));
  }

  /** Returns about how long a plan is. */
  public double horizon() {
    return horizon.length();
  }

  public double period() {
    return period;
  }

  /** Returns about how long each input of a plan is held. */
  public double knot() {
    return Math.max(horizon.step(), horizon() / MOST_KNOTS);
  }

  /** Returns the number of periods for which each input of a plan is held. */
  public int span() {

    return (int) Math.max(1, Math.min(1e9, Math.floor(knot() / period + 0.25)));
  }

  /** Returns the number of a plan's inputs, after the one for the present period. */
  public int knots() {
    return Math.max(LEAST_KNOTS, Math.min(4 * MOST_KNOTS, count(horizon(), span() * period)));
  }

  /** Returns the RK4 step of the simulations on which a status rests. */
  public double fineStep() {
    return Math.min(coarseStep(), horizon.step() / horizon.substeps());
  }

  /** Returns the RK4 step of predictions that only choose an input. The first call measures it. */
  public double coarseStep() {
    if (Double.isNaN(coarseStep)) {
      coarseStep = Math.min(longestStep, measure());
    }
    return coarseStep;
  }

  private double measure() {
    for (int halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
      double step = Math.scalb(horizon.step(), -halvings);
      int misses = 0;
      for (int i = 0; i < ModelSamples.COUNT; i++) {
        misses += isAccurate(trials.states[i], trials.inputs[i], step) ? 0 : 1;
      }
      if (misses * ONE_IN <= ModelSamples.COUNT) {
        return step;
      }
    }
    // The error does not come from the step: f is noisy, or undefined on much of the grid.
    return horizon.step() / horizon.substeps();
  }

  private boolean isAccurate(double[] state, double[] input, double step) {
    integrator.advance(state, input, step, 1, once);
    integrator.advance(state, input, step, 2, twice);
    return trials.distance(once, twice) <= ACCURACY;
  }

  /** Returns whether two states are too far apart for one to be the other, badly predicted. */
  public boolean areUnrelated(double[] one, double[] other) {
    return !(trials.distance(one, other) <= 0.1) && !Arrays.equals(one, other);
  }
}
