package foreguard.runtime.internal.backup;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.search.InputSet;
import foreguard.runtime.internal.search.InputSpace;
import java.util.Arrays;

/**
 * Keeps corrections from jumping. The barrier conditions are a matter of comfort, and only the plan
 * is one of safety. So a correction may grow over several steps, for as long as a plan follows.
 */
final class Smoothing {
  /** In a step, an input may change by this share of its range more than the baseline does. */
  private static final double MOST_CHANGE = 0.2;

  /**
   * For some steps after a jolt was wanted, an input goes only this share of the way in each, or by
   * the least change. That averages an input which would chatter.
   */
  private static final double AVERAGING = 0.3;

  private static final double LEAST_CHANGE = 0.03;
  private static final int ROUGH_STEPS = 8;

  /** Under noise, a correction is always let go of at that share, or else by this least change. */
  private static final double LEAST_RELEASE = 0.005;

  /** A change of the correction counts this many times as much as the correction itself. */
  private static final double STEADINESS = 4;

  private final InputSet inputSet;
  private final InputSpace space;

  /** The baseline within the bounds, in this step and the last. */
  private final double[] asked;

  private final double[] lastAsked;
  private final double[] lastGiven;
  private final double[] steady;

  private boolean continues;

  private int roughFor;
  private boolean isNoisy;

  Smoothing(Predictor predictor) {
    inputSet = predictor.inputSet();
    space = inputSet.space();
    asked = predictor.newInput();
    lastAsked = predictor.newInput();
    lastGiven = predictor.newInput();
    steady = predictor.newInput();
  }

  /**
   * Starts a step, which may or may not follow on from the last.
   *
   * @param noisy whether each new measurement would move a correction
   */
  void begin(double[] baseline, boolean follows, boolean noisy) {
    isNoisy = noisy;
    continues = follows;
    roughFor = follows ? Math.max(0, roughFor - 1) : 0;
    for (int i = 0; i < asked.length; i++) {
      asked[i] = space.clamp(i, baseline[i]);
      // The last correction, less what the baseline has given up by itself since then.
      double moved = lastGiven[i] + asked[i] - lastAsked[i];
      double low = Math.min(lastGiven[i], moved);
      double high = Math.max(lastGiven[i], moved);
      steady[i] = continues ? space.clamp(i, Math.max(low, Math.min(high, asked[i]))) : asked[i];
    }
  }

  /** Learns that the baseline has passed, so that only a jolt is still worth spreading. */
  void release() {
    isNoisy = false;
  }

  /** Moves a wanted input to where it would cost least if nothing stood in its way. */
  void steady(double[] wanted) {
    for (int i = 0; i < wanted.length; i++) {
      wanted[i] = (wanted[i] + STEADINESS * steady[i]) / (1 + STEADINESS);
    }
  }

  /** Returns the baseline within the bounds. Do not change it. */
  double[] asked() {
    return asked;
  }

  /** Returns whether this step follows on from the last. */
  boolean continues() {
    return continues;
  }

  /** Returns the last step's input, or the baseline if there was none. Do not change it. */
  double[] guess() {
    return continues ? lastGiven : asked;
  }

  /** Returns how much an input intervenes: by its correction, and by the change in that. */
  double cost(double[] input) {
    return space.squaredDistance(input, asked) + STEADINESS * space.squaredDistance(input, steady);
  }

  /**
   * If an input would be a jolt, writes the nearest one of U that is not, and returns true.
   *
   * @param firmness how many times the usual change is allowed
   */
  boolean soften(double[] input, double firmness, double[] softer) {
    double share = 1;
    for (int i = 0; continues && i < input.length; i++) {
      double change = Math.abs(input[i] - lastGiven[i]);
      double asks = Math.abs(asked[i] - lastAsked[i]);
      double most = MOST_CHANGE * space.width(i);
      roughFor = change > asks + most ? ROUGH_STEPS : roughFor;
      boolean releases = isNoisy && (input[i] - lastGiven[i]) * (lastAsked[i] - lastGiven[i]) > 0;
      double least = (isNoisy ? LEAST_RELEASE : LEAST_CHANGE) * space.width(i);
      double own =
          roughFor > 0 || releases ? Math.min(most, Math.max(least, AVERAGING * change)) : most;
      double allowed = asks + firmness * own;
      softer[i] =
          change > allowed
              ? lastGiven[i] + Math.copySign(allowed, input[i] - lastGiven[i])
              : input[i];
      share = change > allowed ? Math.min(share, allowed / change) : share;
    }
    if (share < 1 && !inputSet.contains(softer)) {
      for (int i = 0; i < input.length; i++) {
        softer[i] = lastGiven[i] + share * (input[i] - lastGiven[i]);
      }
    }
    return share < 1;
  }

  /** Ends a step with the input that it gives. */
  void end(double[] input) {
    copy(asked, lastAsked);
    copy(input, lastGiven);
  }

  /** Returns whether the last step changed the baseline, but for keeping it within the bounds. */
  boolean corrects() {
    return !Arrays.equals(lastGiven, lastAsked);
  }
}
