package foreguard.runtime.internal.watch;

import java.util.stream.Stream;

/** One guess of the delay, with a fit of each rate under it. */
final class DelayGuess {
  final double delay;
  final RateFit[] fits;

  /** The last step's errors and predicted motions, per unit of time. */
  final double[] errors;

  final double[] motions;

  /** Whether the inputs that acted in the last step are known, under this delay. */
  boolean isKnown;

  int samples;

  /** A fading sum of its misfits: minus twice the logarithm of its likelihood. */
  double score;

  DelayGuess(double delay, int states) {
    this.delay = delay;
    fits = Stream.generate(RateFit::new).limit(states).toArray(RateFit[]::new);
    errors = new double[states];
    motions = new double[states];
  }

  void clear() {
    samples = 0;
    score = 0;
    for (RateFit fit : fits) {
      fit.clear();
    }
  }

  /**
   * Returns how badly it foresaw the last step, given each error's usual square. Outliers count
   * little.
   */
  double misfit(double[] usual) {
    double product = 1;
    for (int i = 0; i < fits.length; i++) {
      double miss = fits[i].miss(errors[i], motions[i]);
      product *= 1 + Math.min(1e6, miss * miss / usual[i]);
    }
    return Math.log(Math.min(product, Double.MAX_VALUE));
  }

  void learn(StepAllowance step) {
    samples++;
    for (int i = 0; i < fits.length; i++) {
      fits[i].add(errors[i], motions[i], step, i);
    }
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
