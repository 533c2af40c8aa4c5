package foreguard.runtime;

import foreguard.runtime.internal.elementary.Exponential;
import java.util.function.DoubleUnaryOperator;

/**
 * Choices of alpha in the barrier condition b' >= -alpha(b). Above zero, alpha bounds how fast the
 * system may approach the edge of the safe set; below, it says how fast the system must return.
 */
public final class Alpha {
  private Alpha() {}

  /** Returns alpha(z) = slope z. */
  public static DoubleUnaryOperator linear(double slope) {
    Numbers.positive("slope", slope);
    return z -> slope * z;
  }

  /**
   * Returns the alpha of Wiltz and Dimarogonas: slope z for z >= 0, and 2 gamma (sigmoid(slope z /
   * 4) - 1/2) below. It never asks for a faster return than gamma, which a table promises.
   */
  public static DoubleUnaryOperator saturating(double slope, double gamma) {
    Numbers.positive("slope", slope);
    Numbers.notNegative("gamma", gamma);
    return z -> z >= 0 ? slope * z : 2 * gamma * (1 / (1 + Exponential.of(-slope * z / 4)) - 0.5);
  }
}
