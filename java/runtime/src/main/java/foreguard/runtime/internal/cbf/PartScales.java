package foreguard.runtime.internal.cbf;

import foreguard.runtime.internal.constraint.Obstacle;
import foreguard.runtime.internal.fallback.Samples;
import foreguard.runtime.internal.search.Vectors;
import java.util.Arrays;
import java.util.Random;

/**
 * The scale of each part of an h, from seeded samples, so that users need not weight them.
 *
 * @param sizes the largest value of each part
 * @param quickness its fastest rate, over its size
 */
public record PartScales(double[] sizes, double[] quickness) {
  private static final int SAMPLES = 128;

  /** By default, a part may fall at this many times its quickness. */
  private static final double QUICK = 2;

  /** No default slope lets a part lose more than this share in a period. */
  private static final double MOST_DECAY = 0.25;

  /** Measures an obstacle that is not yet placed. */
  public static PartScales of(Obstacle obstacle, Samples samples, double period) {
    int parts = obstacle.constraint().parts();
    double[] sizes = new double[parts];
    double[] depths = new double[parts];
    double[] rates = new double[parts];
    double[] now = new double[parts];
    double[] next = new double[parts];
    var random = new Random(1);
    for (int k = 0; k < SAMPLES; k++) {
      double[] state = samples.state(random);
      obstacle.parts(state, 0, now);
      Vectors.addMultiple(state, period, samples.rates(state, samples.input(random)));
      obstacle.parts(state, 0, next);
      for (int i = 0; i < parts; i++) {
        if (Double.isFinite(now[i] + next[i])) {
          sizes[i] = Math.max(sizes[i], now[i]);
          depths[i] = Math.max(depths[i], -now[i]);
          rates[i] = Math.max(rates[i], Math.abs(next[i] - now[i]) / period);
        }
      }
    }
    Arrays.setAll(sizes, i -> sizes[i] > 0 ? sizes[i] : depths[i] > 0 ? depths[i] : 1);
    Arrays.setAll(rates, i -> rates[i] / sizes[i]);
    return new PartScales(sizes, rates);
  }

  /**
   * Returns the slope of alpha for a part: the user's, or else some multiple of the default. A part
   * that the machine can use up in a moment, such as a steering angle, gets a steeper one.
   */
  public double slope(int part, double multiple, Tuning tuning) {
    double own = Math.max(multiple * tuning.slope(), QUICK * quickness[part]);
    return tuning.isSlopeGiven()
        ? tuning.slope()
        : Math.max(tuning.slope(), Math.min(own, MOST_DECAY / tuning.period()));
  }
}
