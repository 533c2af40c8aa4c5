package foreguard.runtime.internal;

/**
 * A sine and a cosine from one reduction of the angle, to within 3e-16. They are the largest cost
 * in predicting a vehicle's motion, and the library would reduce the angle twice.
 */
final class SinCos {
  /** Up to here, a multiple of the leading part of pi / 2 is exact. */
  private static final double LARGEST_ANGLE = 1e5;

  /**
   * Pi / 2 in three parts: its first 24 bits, the rest of its double, and what the double lacks.
   */
  private static final double LEADING = (float) (Math.PI / 2);

  private static final double MIDDLE = Math.PI / 2 - LEADING;
  private static final double TRAILING = Math.cos(Math.PI / 2);

  private SinCos() {}

  static void store(double angle, double[] slots, int sineSlot, int cosineSlot) {
    if (!(Math.abs(angle) <= LARGEST_ANGLE)) {
      slots[sineSlot] = Math.sin(angle);
      slots[cosineSlot] = Math.cos(angle);
      return;
    }
    double quarters = Math.rint(angle * (2 / Math.PI));
    double r = angle - quarters * LEADING - quarters * MIDDLE - quarters * TRAILING;
    double z = r * r;
    double w = z * z;
    // Taylor series for |r| <= pi / 4, each in two halves that the processor can overlap.
    double sineTail =
        (-1. / 6 + w * (-1. / 5040 + w * (-1. / 39916800 + w * (-1. / 1307674368000L))))
            + z * (1. / 120 + w * (1. / 362880 + w * (1. / 6227020800L)));
    double cosineTail =
        (-1. / 2 + w * (-1. / 720 + w * (-1. / 3628800 + w * (-1. / 87178291200L))))
            + z * (1. / 24 + w * (1. / 40320 + w * (1. / 479001600 + w * (1. / 20922789888000L))));
    double sine = r + r * z * sineTail;
    double cosine = 1 + z * cosineTail;
    int quadrant = (int) quarters;
    boolean swap = (quadrant & 1) != 0;
    slots[sineSlot] = (swap ? cosine : sine) * (1 - (quadrant & 2));
    slots[cosineSlot] = (swap ? sine : cosine) * (1 - ((quadrant + 1) & 2));
  }
}
