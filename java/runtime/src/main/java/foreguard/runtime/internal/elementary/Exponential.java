package foreguard.runtime.internal.elementary;

/** The exponential, to within two units in the last place, and the same on every JVM. */
public final class Exponential {
  private static final double LN_2 = 0.6931471805599453;

  /** ln 2 in two parts: its first 24 bits, whose multiples are exact, and the rest. */
  private static final double LEADING = (float) LN_2;

  private static final double TRAILING = (LN_2 - LEADING) + 2.3190468138462996e-17;

  private Exponential() {}

  /** Returns e^x. */
  public static double of(double x) {
    if (!(Math.abs(x) <= 700)) {
      return Math.exp(x);
    }
    double doublings = Math.rint(x * (1 / LN_2));
    double r = x - doublings * LEADING - doublings * TRAILING;
    double z = r * r;
    // The Taylor series for |r| <= ln 2 / 2, in two halves that the processor can overlap.
    double even =
        1. / 2
            + z
                * (1. / 24
                    + z
                        * (1. / 720
                            + z * (1. / 40320 + z * (1. / 3628800 + z * (1. / 479001600)))));
    double odd =
        1. / 6
            + z
                * (1. / 120
                    + z
                        * (1. / 5040
                            + z * (1. / 362880 + z * (1. / 39916800 + z * (1. / 6227020800L)))));
    return (1 + (r + z * (even + r * odd)))
        * Double.longBitsToDouble(((long) doublings + 1023) << 52);
  }
}
