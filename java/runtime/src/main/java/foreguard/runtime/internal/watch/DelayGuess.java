package foreguard.runtime.internal.watch;

import java.util.Arrays;
import java.util.stream.Stream;

/**
 * One guess of the delay, with a fit of each rate under it. It is judged by its <em>surprises</em>:
 * the changes of its errors. A wrong delay causes one whenever the input changes, while a wrong
 * model errs smoothly.
 */
final class DelayGuess {
  /** The share of a new error in their mean. */
  private static final double SMOOTHING = 0.4;

  private static final int LEAST_SAMPLES = 2;

  final double delay;
  final RateFit[] fits;

  /** The last step's errors and predicted motions, per unit of time. */
  final double[] errors;

  final double[] motions;

  /** Whether the inputs that acted in the last step are known, under this delay. */
  boolean isKnown;

  /** Minus twice the logarithm of the likelihood of its surprises, but for a constant. */
  double score;

  private final double[] means;
  private final double[] squares;
  private double weight;

  private int samples;

  DelayGuess(double delay, int states) {
    this.delay = delay;
    fits = Stream.generate(RateFit::new).limit(states).toArray(RateFit[]::new);
    errors = new double[states];
    motions = new double[states];
    means = new double[states];
    squares = new double[states];
  }

  void clear() {
    samples = 0;

    score = 0;
    weight = 0;
    Arrays.fill(means, 0);
    Arrays.fill(squares, 0);
    for (RateFit fit : fits) {
      fit.clear();
    }
  }

  /** Takes its errors into its score, and into its fits if they are its own. */
  void learn(StepAllowance step) {

    boolean counts = isKnown && !step.isStartUp;
    samples = Math.min(samples + (counts ? 1 : 0), LEAST_SAMPLES);
    weight = step.kept * weight + 1;
    score = 0;
    for (int i = 0; i < fits.length; i++) {
      double surprise = errors[i] - means[i];
      double floor = step.negligible[i] / step.gap;
      means[i] += SMOOTHING * surprise;
      squares[i] = step.kept * squares[i] + surprise * surprise;
      score += weight * Math.log(1 + squares[i] / (weight * floor * floor));
      if (counts) {
        fits[i].add(errors[i], motions[i], step, i);
      }
    }
  }

  /** Returns whether its fits have enough samples to mean anything. */
  boolean isBelieved() {
    return samples == LEAST_SAMPLES;
  }

  /** Returns whether the declared bounds account for every error so far. */
  boolean explainsAll() {
    boolean explains = true;
    for (RateFit fit : fits) {
      explains &= !fit.isUnexplained;
    }
    return explains;
  }
}
