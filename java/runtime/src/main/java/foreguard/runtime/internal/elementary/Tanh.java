package foreguard.runtime.internal.elementary;

/**
 * The hyperbolic tangent, to a relative 1e-15. Tyres and drives saturate by it, and Java 17's is a
 * native call that takes most of the time of such a model.
 */
public final class Tanh {
  /** Below this the series is exact to rounding, and above it the exponential does not cancel. */
  private static final double SMALL = 0.25;

  private Tanh() {}

  /** Returns tanh x. */
  public static double of(double x) {
    if (Math.abs(x) < SMALL) {
      // Lambert's continued fraction, x / (1 + z / (3 + z / (5 + ... z / 13))), as one quotient.
      double z = x * x;
      return x
          * (135135 + z * (17325 + z * (378 + z)))
          / (135135 + z * (62370 + z * (3150 + z * 28)));
    }
    return Math.copySign(1 - 2 / (Exponential.of(2 * Math.abs(x)) + 1), x);
  }
}
