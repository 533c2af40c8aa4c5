package foreguard.runtime.internal.elementary;

/**
 * The inverse trigonometric functions, to within a few units in the last place, and the same on
 * every JVM.
 */
public final class Arctangent {
  /** The arctangents of 0, 1/8 and so on. */
  private static final double[] EIGHTHS = {
    0.0,
    0.12435499454676144,
    0.24497866312686414,
    0.35877067027057225,
    0.4636476090008061,
    0.5585993153435624,
    0.6435011087932844,
    0.7188299996216245,
    0.7853981633974483
  };

  private Arctangent() {}

  /** Returns the angle of the point (x, y). */
  public static double of(double y, double x) {
    boolean steep = Math.abs(y) > Math.abs(x);
    double ratio = Math.abs(steep ? x / y : y / x);
    if (Double.isNaN(ratio)) {
      return Math.atan2(y, x);
    }
    int nearest = (int) (8 * ratio + 0.5);
    double r = (ratio - nearest / 8.0) / (1 + ratio * (nearest / 8.0));
    double z = r * r;
    // The Taylor series, for |r| <= 1/16.
    double tail = -1. / 3 + z * (1. / 5 + z * (-1. / 7 + z * (1. / 9 + z * (-1. / 11 + z / 13))));
    double angle = EIGHTHS[nearest] + (r + r * z * tail);
    angle = steep ? Math.PI / 2 - angle : angle;
    return Math.copySign(x < 0 ? Math.PI - angle : angle, y);
  }

  /** Returns the other side of a right triangle whose hypotenuse is 1. */
  public static double side(double known) {
    return Math.sqrt((1 - known) * (1 + known));
  }
}
