package foreguard.runtime.internal.elementary;

/**
 * A sine and a cosine, to within 3e-16. They are the largest cost in predicting a vehicle's motion,
 * so one reduction of the angle can serve both.
 */
public final class SinCos {
  /** Up to here, a multiple of the leading part of pi / 2 is exact. */
  private static final double LARGEST_ANGLE = 1e5;

  /**
   * Pi / 2 in three parts: its first 24 bits, the rest of its double, and what the double lacks.
   */
  private static final double LEADING = (float) (Math.PI / 2);

  private static final double MIDDLE = Math.PI / 2 - LEADING;
  private static final double TRAILING = 6.123233995736766e-17;

  private SinCos() {}

  /** Returns the sine. */
  public static double sin(double angle) {
    return Math.abs(angle) <= LARGEST_ANGLE ? wave(angle, 0) : Math.sin(angle);
  }

  /** Returns the cosine. */
  public static double cos(double angle) {
    return Math.abs(angle) <= LARGEST_ANGLE ? wave(angle, 1) : Math.cos(angle);
  }

  /** Writes both. */
  public static void store(double angle, double[] slots, int sineSlot, int cosineSlot) {
    if (!(Math.abs(angle) <= LARGEST_ANGLE)) {
      slots[sineSlot] = Math.sin(angle);
      slots[cosineSlot] = Math.cos(angle);
      return;
    }
    double quarters = Math.rint(angle * (2 / Math.PI));
    double r = rest(angle, quarters);
    double sine = sineSeries(r);
    double cosine = cosineSeries(r);
    int quadrant = (int) quarters;
    boolean swap = (quadrant & 1) != 0;
    slots[sineSlot] = (swap ? cosine : sine) * (1 - (quadrant & 2));
    slots[cosineSlot] = (swap ? sine : cosine) * (1 - ((quadrant + 1) & 2));
  }

  private static double wave(double angle, int quartersAhead) {
    double quarters = Math.rint(angle * (2 / Math.PI));
    double r = rest(angle, quarters);
    int quadrant = (int) quarters + quartersAhead;
    return ((quadrant & 1) != 0 ? cosineSeries(r) : sineSeries(r)) * (1 - (quadrant & 2));
  }

  private static double rest(double angle, double quarters) {
    return angle - quarters * LEADING - quarters * MIDDLE - quarters * TRAILING;
  }

  /** The Taylor series for |r| <= pi / 4, in two halves that the processor can overlap. */
  private static double sineSeries(double r) {
    double z = r * r;
    double w = z * z;
    double tail =
        (-1. / 6 + w * (-1. / 5040 + w * (-1. / 39916800 + w * (-1. / 1307674368000L))))
            + z * (1. / 120 + w * (1. / 362880 + w * (1. / 6227020800L)));
    return r + r * z * tail;
  }

  private static double cosineSeries(double r) {
    double z = r * r;
    double w = z * z;
    double tail =
        (-1. / 2 + w * (-1. / 720 + w * (-1. / 3628800 + w * (-1. / 87178291200L))))
            + z * (1. / 24 + w * (1. / 40320 + w * (1. / 479001600 + w * (1. / 20922789888000L))));
    return 1 + z * tail;
  }
}
