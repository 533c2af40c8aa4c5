package foreguard.runtime.internal.cbf;

import foreguard.runtime.internal.constraint.Obstacle;
import foreguard.runtime.internal.fallback.Samples;
import foreguard.runtime.internal.search.Vectors;
import java.util.Arrays;
import java.util.Random;
import java.util.function.BiConsumer;

/**
 * The scale of each part of an h, from seeded samples, so that users need not weight them.
 *
 * @param sizes the largest value of each part
 * @param rates its fastest rate
 */
@SuppressWarnings("ArrayRecordComponent")
public record PartScales(double[] sizes, double[] rates) {
  private static final int SAMPLES = 128;

  /** By default, a part may fall at this many times its fastest rate over its size. */
  private static final double QUICK = 2;

  /** No default slope lets a part lose more than this share in a period. */
  private static final double MOST_DECAY = 0.25;

  /** A part has a unit of its own if it is this many times as large and as fast as another. */
  private static final double OTHER_UNIT = 4;

  /** Measures an obstacle that is not yet placed. */
  public static PartScales of(Obstacle obstacle, Samples samples, double period) {
    return of(
        obstacle.constraint().parts(),
        (state, values) -> obstacle.parts(state, 0, values),
        samples,
        period);
  }

  /** Measures a function that writes so many parts at a state. Rates are taken over a period. */
  public static PartScales of(
      int parts, BiConsumer<double[], double[]> function, Samples samples, double period) {
    double[] sizes = new double[parts];
    double[] depths = new double[parts];
    double[] rates = new double[parts];
    double[] now = new double[parts];
    double[] next = new double[parts];
    var random = new Random(1);
    for (int k = 0; k < SAMPLES; k++) {
      double[] state = samples.state(random);
      function.accept(state, now);
      Vectors.addMultiple(state, period, samples.rates(state, samples.input(random)));
      function.accept(state, next);
      for (int i = 0; i < parts; i++) {
        if (Double.isFinite(now[i] + next[i])) {
          sizes[i] = Math.max(sizes[i], now[i]);
          depths[i] = Math.max(depths[i], -now[i]);
          rates[i] = Math.max(rates[i], Math.abs(next[i] - now[i]) / period);
        }
      }
    }
    Arrays.setAll(sizes, i -> sizes[i] > 0 ? sizes[i] : depths[i] > 0 ? depths[i] : 1);

    return new PartScales(sizes, rates);
  }

  /**
   * Returns the slope of alpha for a part: the user's, or else some multiple of the default. A part
   * that the machine can use up in a moment, such as a steering angle, gets a steeper one.
   */
  public double slope(int part, double multiple, Tuning tuning) {
    double own = Math.max(multiple * tuning.slope(), QUICK * rates[part] / sizes[part]);
    return tuning.isSlopeGiven()
        ? tuning.slope()
        : Math.max(tuning.slope(), Math.min(own, MOST_DECAY / tuning.period()));
  }

  /**
   * Returns how many of a part's units count as one of h. That is 1 for parts that seem to share a
   * unit. A distant fence is large but no faster than a near wall, and a gap in centimetres is
   * both.
   */
  public double unit(int part) {
    double most = 0;
    for (int other = 0; other < sizes.length; other++) {
      double ratio = Math.min(sizes[part] / sizes[other], rates[part] / rates[other]);
      most = rates[other] > 0 ? Math.max(most, ratio) : most;
    }
    return most > OTHER_UNIT ? most / 2 : 1;
  }
}
