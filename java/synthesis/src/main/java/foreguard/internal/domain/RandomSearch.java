package foreguard.internal.domain;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;

/** A random search of a box, whose step grows with success and shrinks with failure. */
public final class RandomSearch {
  private RandomSearch() {}

  /** Returns the few cheapest of some points, the cheapest first. Equal ones keep their order. */
  public static List<double[]> cheapest(
      List<double[]> points, ToDoubleFunction<double[]> cost, int count) {
    List<double[]> best = new ArrayList<>();
    double[] costs = new double[count + 1];
    for (double[] point : points) {
      double value = cost.applyAsDouble(point);
      int at = Math.min(best.size(), count);
      for (; at > 0 && Double.compare(value, costs[at - 1]) < 0; at--) {
        costs[at] = costs[at - 1];
      }
      costs[at] = value;
      if (at < count) {
        best.add(at, point);
      }
    }
    return best.subList(0, Math.min(best.size(), count));
  }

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
