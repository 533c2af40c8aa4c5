package foreguard.internal.domain;

import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;

/** A random search of a box, whose step grows with success and shrinks with failure. */
public final class RandomSearch {
  private RandomSearch() {}

  /** Returns the cheapest point found in some trials from a start. A cost of NaN is never taken. */
  public static double[] of(
      Domain box,
      double[] start,
      ToDoubleFunction<double[]> cost,
      int trials,
      RandomGenerator random) {
    double[] best = start;
    double least = cost.applyAsDouble(start);
    double share = 0.1;
    for (int i = 0; i < trials; i++) {
      double[] trial = box.near(best, share, random);
      double value = cost.applyAsDouble(trial);
      share = Math.min(1, share * (value < least ? 1.5 : 0.95));
      if (value < least) {
        best = trial;
        least = value;
      }
    }
    return best;
  }
}
