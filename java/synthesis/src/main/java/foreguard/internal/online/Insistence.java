package foreguard.internal.online;

import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.search.InputSpace;
import java.util.Arrays;

/**
 * Keeps a system from being held before something that it could pass. There the least correction is
 * to deny one input for ever, such as the drive, though a larger change of the others would let it
 * by. So that input's weight rises until they give way. This only shapes the proposal: no status
 * rests on it.
 */
final class Insistence {
  /** The system is judged this often in a horizon, by where it would be at the next look. */
  private static final int LOOKS = 20;

  /** It is held if it gets less than this share as far as the denied input would take it. */
  private static final double HELD = 0.75;

  /** A change of that input counts twice as much after each look, up to this many times. */
  private static final double MOST = 16;

  /** It gives up after so many looks, until the wanted input is next let through. */
  private static final int MOST_LOOKS = 10;

  /** Something can be passed if it ends within this many horizons. */
  private static final double REACH = 3;

  private static final int SAMPLES = 128;

  private final GivenTapes tapes;
  private final RungeKutta integrator;
  private final InputSpace space;
  private final PlanTiming pace;
  private final int periodsPerLook;

  /** The range of each position, and infinity for the other states. */
  private final double[] ranges;

  private final double[] probe;
  private final double[] rate;
  private final double[] granted;
  private int steps;
  private int looks;
  private int denied;
  private double factor = 1;

  Insistence(GivenTapes tapes, InputSpace space, PlanTiming pace, double period, double[] ranges) {
    this.tapes = tapes;
    this.space = space;
    this.pace = pace;
    this.ranges = ranges.clone();
    integrator = new RungeKutta(tapes, ranges.length);
    periodsPerLook = PlanTiming.count(pace.horizon() / LOOKS, period);
    probe = new double[ranges.length];
    rate = new double[ranges.length];
    granted = new double[space.dimension()];
  }

  /** Restores the user's norm, and starts to count anew. */
  void relent() {
    weigh(denied, 1);
    steps = 0;
    looks = 0;
  }

  /** Notes a safe step. */
  void watch(double[] state, double[] wanted, double[] input) {
    steps = (steps + 1) % periodsPerLook;
    looks = Arrays.equals(wanted, input) ? 0 : looks;
    if (steps > 0) {
      return;
    }
    for (int k = 0; k < input.length && looks < MOST_LOOKS; k++) {
      int j = (denied + k) % input.length;
      System.arraycopy(input, 0, granted, 0, granted.length);
      granted[j] = space.clamp(j, wanted[j]);
      if (!Arrays.equals(granted, input)
          && progress(state, input) < HELD * progress(state, granted)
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
    double time = pace.horizon() / LOOKS;
    integrator.advance(state, input, time, PlanTiming.count(time, pace.coarseStep()), probe);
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
    tapes.evaluate(probe, granted, rate);
    System.arraycopy(state, 0, probe, 0, probe.length);
    boolean entered = false;
    for (int k = 0; k < SAMPLES; k++) {
      for (int i = 0; i < ranges.length; i++) {
        probe[i] += Double.isFinite(ranges[i]) ? rate[i] * REACH * pace.horizon() / SAMPLES : 0;
      }
      double h = tapes.constraint(probe);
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
