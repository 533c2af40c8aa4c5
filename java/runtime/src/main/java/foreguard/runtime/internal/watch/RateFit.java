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

  /** A gain is expected to be off by about this much, and is never corrected by over a factor 2. */
  private static final double USUAL_GAIN = 0.3;

  /**
   * A motion tells of the gain if it is this many times what noise can cause. Below that, a
   * controller that answers the noise would pass for a gain.
   */
  private static final double TELLING = 2;

  double gain;
  double bias;

  /** How far the gain may be off. */
  double gainDoubt;

  /** The peaks of what is left, which fade. */
  double noise;

  double rateError;

  /** The mean square of what is left of each error. */
  double meanSquare;

  /** By how much the errors of some run of steps add up to more than was allowed. */
  double excess;

  /** Whether that has ever been more than the declared noise accounts for. */
  boolean isUnexplained;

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

  void clear() {
    gain = bias = noise = rateError = meanSquare = excess = above = below = 0;
    error = motion = one = allowed = slow = slowAllowed = 0;
    zMotion = zOne = zError = oneMotion = oneOne = oneError = weight = 0;
    gainDoubt = USUAL_GAIN;
    isUnexplained = false;
  }

  /** Returns what the fit so far leaves of an error. */
  double miss(double newError, double newMotion) {
    return newError - gain * newMotion - bias;
  }

  /** Takes the error and the predicted motion of one step. */
  void add(double newError, double newMotion, StepAllowance step, int state) {
    double gap = step.gap;
    double allowance = step.allowed[state];
    above = Math.max(0, above + (newError - allowance) * gap);
    below = Math.max(0, below - (newError + allowance) * gap);
    excess = Math.max(above, below);
    isUnexplained |= excess > 2 * step.declaredNoise[state] + step.negligible[state];

    double errorBefore = error;
    double motionBefore = motion;
    double oneBefore = one;
    error += FAST * (newError - error);
    motion += FAST * (newMotion - motion);
    one += FAST * (1 - one);
    if (step.fitsGain[state]) {
      double jitter =
          Math.abs(
                  miss(newError, newMotion)
                      - (errorBefore - gain * motionBefore - bias * oneBefore))
              * gap
              / 2;
      double known =
          Math.max(step.declaredNoise[state], weight < 1 / FAST ? Math.max(noise, jitter) : noise);
      fit(2 * FAST * (known + step.negligible[state]) / gap, step.kept, step.fitsBias[state]);
    }

    double left = miss(newError, newMotion);
    double leftBefore = errorBefore - gain * motionBefore - bias * oneBefore;
    weight = step.kept * weight + 1;
    meanSquare += (left * left - meanSquare) / weight;
    noise =
        Math.max(step.kept * noise, (Math.abs(left - leftBefore) - allowance - allowed) * gap / 2);
    allowed += FAST * (allowance - allowed);
    slow += SLOW * (left - slow);
    slowAllowed += SLOW * (allowance - slowAllowed);
    double swing = 2 * Math.max(noise, step.declaredNoise[state]) / gap;
    double lasting =
        Math.max(
            Math.abs(error - gain * motion - bias * one) - allowed - FAST * swing,
            Math.abs(slow) - slowAllowed - SLOW * swing);
    rateError = Math.max(step.kept * rateError, lasting);
  }

  /** Solves for the gain and the bias, given the most that noise adds to the smoothed error. */
  private void fit(double blur, double kept, boolean hasBias) {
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
    gain = Math.abs(found) > gainDoubt ? Math.max(-0.5, Math.min(1, found)) : 0;
    bias = share * (oneError - gain * oneMotion);
  }
}
