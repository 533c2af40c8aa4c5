package foreguard.runtime.internal.watch;

/**
 * What one state's errors of prediction show, under one guess of the delay. It fits {@code error =
 * gain motion + bias} by least squares, and bounds what is left in two parts: noise, which a later
 * measurement takes back, and an error of the rate, which lasts.
 *
 * <p>Errors and motions are per unit of time. Both are smoothed before the fit, in which the noise
 * of successive errors cancels.
 */
final class RateFit {
  /** The share of a new sample in the smoothed signals, and in a slower mean of what is left. */
  private static final double FAST = 0.25;

  private static final double SLOW = 0.05;

  /**
   * A gain is expected to be off by about this much, and is never corrected by over some factor.
   */
  private static final double USUAL_GAIN = 0.3;

  /** A motion has varied once it has changed by about this share of its usual size. */
  private static final double VARIED = 0.2;

  /** A correction counts if it is this many times what noise could feign. */
  private static final double SIGNIFICANT = 1.5;

  private static final double MOST_FACTOR = 4;
  private static final double HEADROOM = 1.25;

  /** The noise is known from so many samples on, to within a factor. */
  private static final int SAMPLES_OF_NOISE = 8;

  private static final double DOUBT_OF_NOISE = 1.5;

  /**
   * A motion tells of the gain if it is this many times what noise can cause. Below that, a
   * controller that answers the noise would pass for a gain.
   */
  private static final double TELLING = 2;

  double gain;
  double bias;

  /** How far the gain may be off for want of motion. */
  double gainDoubt;

  /** Their means over a longer time. What is far from them is not yet borne out. */
  double usualGain;

  double usualBias;

  /** It falls from 1 to 0 over the same time. */
  double novelty;

  /** The peaks of what is left, which fade. */
  double noise;

  double rateError;

  /** Whether the errors of some run of steps have ever been more than all that is declared. */
  boolean isUnexplained;

  /** Whether they have been so even if the noise is all that has been seen. */
  boolean outlastsNoise;

  /** The largest sums of the errors beyond their allowance, over runs of steps up to the last. */
  private double above;

  private double below;

  /** The smoothed error, motion, constant and allowance, and the slow mean with its allowance. */
  private double error;

  private double motion;
  private double one;
  private double allowed;
  private double slow;
  private double slowAllowed;

  /** Fading sums of products of those. The instrument z is the motion where it is telling. */
  private double zMotion;

  private double zOne;
  private double zError;
  private double oneMotion;
  private double oneOne;
  private double oneError;
  private double weight;
  private int samples;

  /** The most that noise adds to the smoothed error. */
  private double blur;

  void clear() {
    gain = bias = usualGain = usualBias = noise = rateError = above = below = 0;
    error = motion = one = allowed = slow = slowAllowed = 0;
    zMotion = zOne = zError = oneMotion = oneOne = oneError = weight = 0;
    samples = 0;
    gainDoubt = USUAL_GAIN;
    novelty = 1;
    isUnexplained = false;
    outlastsNoise = false;
  }

  /** Returns what the fit so far leaves of an error. */
  private double miss(double someError, double itsMotion, double itsOne) {
    return someError - gain * itsMotion - bias * itsOne;
  }

  /** Takes the error and the predicted motion of one step. */
  void add(double newError, double newMotion, StepAllowance step, int state) {
    double gap = step.gap;
    double allowance = Math.max(step.above[state], step.below[state]);
    above = Math.max(0, above + (newError - step.above[state]) * gap);
    below = Math.max(0, below - (newError + step.below[state]) * gap);
    double excess = Math.max(above, below) - step.negligible[state];
    isUnexplained |= excess > 2 * step.declaredNoise[state];
    if (++samples == SAMPLES_OF_NOISE && isUnexplained) {
      // The first errors may be those of an unknown input, under a longer delay.
      above = below = excess = 0;
    }
    samples = Math.min(samples, SAMPLES_OF_NOISE + 1);
    outlastsNoise |=
        samples > SAMPLES_OF_NOISE
            && excess > 2 * Math.max(step.declaredNoise[state], DOUBT_OF_NOISE * noise);

    double errorBefore = error;
    double motionBefore = motion;
    double oneBefore = one;
    error += FAST * (newError - error);
    motion += FAST * (newMotion - motion);
    one += FAST * (1 - one);
    // A rate with declared bounds is corrected only once it has left them.
    if (!step.isBounded[state] || outlastsNoise) {
      double jitter =
          Math.abs(miss(newError, newMotion, 1) - miss(errorBefore, motionBefore, oneBefore))
              * gap
              / 2;
      double known =
          Math.max(
              step.declaredNoise[state], samples * FAST <= 1 ? Math.max(noise, jitter) : noise);
      blur = 2 * FAST * (known + step.negligible[state]) / gap;
      fit(step.kept, step.fitsBias[state]);
    }

    double left = miss(newError, newMotion, 1);
    double leftBefore = miss(errorBefore, motionBefore, oneBefore);

    novelty -= step.settling * novelty;
    usualGain += step.settling * (gain - usualGain);
    usualBias += step.settling * (bias - usualBias);

    noise =
        raised(step.kept * noise, (Math.abs(left - leftBefore) - allowance - allowed) * gap / 2);
    allowed += FAST * (allowance - allowed);
    slow += SLOW * (left - slow);
    slowAllowed += SLOW * (allowance - slowAllowed);
    double swing = 2 * Math.max(noise, step.declaredNoise[state]) / gap;
    double lasting =
        Math.max(
            Math.abs(miss(error, motion, one)) - allowed - FAST * swing,
            Math.abs(slow) - slowAllowed - SLOW * swing);
    rateError = raised(step.kept * rateError, lasting);
  }

  /** Returns the mean of the motions that were fitted. */
  double meanMotion() {
    return oneOne > 0 ? oneMotion / oneOne : 0;
  }

  /**
   * Returns a share that falls from 1 as the motion varies by enough to tell a gain from a bias.
   */
  double ambiguity(double usualRate) {
    double variation = Math.max(0, zMotion - zOne * meanMotion());
    double enough =
        blur * blur / (USUAL_GAIN * USUAL_GAIN) + VARIED * VARIED * usualRate * usualRate;
    return enough / (enough + variation);
  }

  /** A new peak gets some headroom, since the next may be higher still. */
  private static double raised(double peak, double seen) {
    return seen > peak ? HEADROOM * seen : peak;
  }

  /** Solves for the gain and the bias. */
  private void fit(double kept, boolean hasBias) {
    double z = Math.abs(motion) > TELLING * blur ? motion : 0;
    zMotion = kept * zMotion + z * motion;
    zOne = kept * zOne + z * one;
    zError = kept * zError + z * error;
    oneMotion = kept * oneMotion + one * motion;
    oneOne = kept * oneOne + one * one;
    oneError = kept * oneError + one * error;
    double share = hasBias ? 1 / (oneOne + FAST) : 0;
    double information =
        Math.max(0, zMotion - share * zOne * oneMotion) + blur * blur / (USUAL_GAIN * USUAL_GAIN);
    double found = (zError - share * zOne * oneError) / information;
    gainDoubt = blur / Math.sqrt(information);

    gain =
        Math.abs(found) > SIGNIFICANT * gainDoubt
            ? Math.max(1 / MOST_FACTOR, Math.min(MOST_FACTOR, 1 + found)) - 1
            : 0;
    bias = share * (oneError - gain * oneMotion);
    // The noise of all errors sums to that of the first and the last measurement.
    weight = kept * weight + 1;
    bias = Math.abs(bias) > SIGNIFICANT * blur / (FAST * weight) ? bias : 0;
  }
}
