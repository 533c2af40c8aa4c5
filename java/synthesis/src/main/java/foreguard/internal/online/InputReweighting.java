package foreguard.internal.online;

import foreguard.runtime.Dynamics;
import foreguard.runtime.internal.backup.DeadlockResolution;
import foreguard.runtime.internal.constraint.Constraint;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.online.LiveProblem;
import foreguard.runtime.internal.search.InputSpace;
import foreguard.runtime.internal.verifier.Plan;
import java.util.Arrays;

/**
 * Keeps a system from being held before something that it could pass. There the least correction is
 * to deny one input for ever, such as the drive, though a larger change of the others would let it
 * by. So that input's weight rises until they give way.
 */
final class InputReweighting implements DeadlockResolution {
  /** The system is judged this often in a horizon, by where it would be at the next look. */
  private static final int LOOKS = 20;

  /** It is held if it gets less than this share as far as the denied input would take it. */
  private static final double HELD = 0.75;

  /**
   * A change of that input counts twice as much after each look, up to this many times. Its weight
   * is the square.
   */
  private static final double MOST = 16;

  /** It gives up after so many looks, until the baseline is next let through. */
  private static final int MOST_LOOKS = 10;

  /** Something can be passed if it ends within this many horizons. */
  private static final double REACH = 3;

  private static final int SAMPLES = 128;

  private final Predictor predictor;
  private final Constraint constraint;
  private final Dynamics dynamics;
  private final InputSpace space;
  private final PlanTiming timing;
  private final int periodsPerLook;

  /** The range of each position, and infinity for the other states. */
  private final double[] ranges;

  private final double[] probe;
  private final double[] rate;
  private final double[] applied;
  private final double[] granted;
  private int steps;
  private int looks;
  private int denied;
  private double factor = 1;

  InputReweighting(LiveProblem problem, double[] ranges) {
    constraint = problem.h;
    dynamics = problem.f;
    predictor = problem.predictor;
    space = predictor.inputSet().space();
    timing = predictor.timing();
    this.ranges = ranges.clone();
    periodsPerLook = PlanTiming.count(timing.horizon() / LOOKS, timing.period());
    probe = new double[ranges.length];
    rate = new double[ranges.length];
    granted = new double[space.dimension()];
    applied = new double[granted.length];
  }

  /** Restores the user's norm, and starts to count anew. */
  @Override
  public void reset() {
    weigh(denied, 1);
    steps = 0;
    looks = 0;
  }

  @Override
  public void observe(boolean safe, double[] state, double[] baseline, Plan plan, int binding) {
    // Under the fallback, the runtime looks for a detour.
    if (!safe || plan.isFallback()) {
      reset();
      return;
    }
    plan.copyInput(0, applied);
    steps = (steps + 1) % periodsPerLook;
    looks = Arrays.equals(baseline, applied) ? 0 : looks;
    if (steps > 0) {
      return;
    }
    for (int k = 0; k < applied.length && looks < MOST_LOOKS; k++) {
      int j = (denied + k) % applied.length;
      System.arraycopy(applied, 0, granted, 0, granted.length);
      granted[j] = space.clamp(j, baseline[j]);
      if (!Arrays.equals(granted, applied)
          && progress(state, applied) < HELD * progress(state, granted)
          && comesThrough(state)) {
        weigh(j, j == denied ? Math.min(MOST, 2 * factor) : 2);
        looks++;
        return;
      }
    }
    weigh(denied, Math.max(1, factor / 2));
  }

  /**
   * Returns how far an input moves the positions until the next look, and leaves the probe there.
   */
  private double progress(double[] state, double[] input) {
    predictor.predict(state, input, timing.horizon() / LOOKS, probe);
    double squared = 0;
    for (int i = 0; i < ranges.length; i++) {
      double share = (probe[i] - state[i]) / ranges[i];
      squared += share * share;
    }
    return Math.sqrt(squared);
  }

  /**
   * Returns whether a straight line the probe's way leads into something and out, as at no wall.
   */
  private boolean comesThrough(double[] state) {
    dynamics.evaluate(probe, granted, rate);
    System.arraycopy(state, 0, probe, 0, probe.length);
    boolean entered = false;
    for (int k = 0; k < SAMPLES; k++) {
      for (int i = 0; i < ranges.length; i++) {
        probe[i] += Double.isFinite(ranges[i]) ? rate[i] * REACH * timing.horizon() / SAMPLES : 0;
      }
      double h = constraint.value(probe);
      if (entered && h > 0) {
        return true;
      }
      entered |= h < 0;
    }
    return false;
  }

  private void weigh(int input, double by) {
    space.scale(denied, 1 / factor);
    space.scale(input, by);
    denied = input;
    factor = by;
  }
}
