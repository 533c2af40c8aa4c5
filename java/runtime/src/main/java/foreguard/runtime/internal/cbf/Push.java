package foreguard.runtime.internal.cbf;

import foreguard.runtime.internal.algebra.Matrices;
import foreguard.runtime.internal.search.Vectors;
import java.util.Arrays;

/**
 * The rates that would bring a robot back to its levels, by damped least squares. Between two
 * planes that cannot both have their level, it aims for the middle.
 */
final class Push {
  private final double damping;
  private final double[][] normal;
  private final double[][] sums;
  private final double[] rates;

  /** Takes the size of a plane's slopes below which it hardly counts. */
  Push(int joints, double slight) {
    damping = slight * slight;
    normal = new double[joints][joints];
    sums = new double[joints][1];
    rates = new double[joints];
  }

  void clear() {
    for (int j = 0; j < rates.length; j++) {
      Arrays.fill(normal[j], 0);
      normal[j][j] = damping;
      sums[j][0] = 0;
    }
  }

  /** Adds a plane that lacks some amount, with its slopes by the rates. */
  void add(double lack, double[] slopes) {
    for (int j = 0; j < rates.length; j++) {
      Vectors.addMultiple(normal[j], slopes[j], slopes);
      sums[j][0] += slopes[j] * lack;
    }
  }

  /** Returns the rates, once after each {@link #clear}. */
  double[] solve() {
    Matrices.solveInPlace(normal, sums);
    for (int j = 0; j < rates.length; j++) {
      rates[j] = sums[j][0];
    }
    return rates;
  }
}
