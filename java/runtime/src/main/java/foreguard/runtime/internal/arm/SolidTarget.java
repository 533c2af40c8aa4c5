package foreguard.runtime.internal.arm;

/**
 * All within a radius of a box along the world's axes, or else all that is not. Its pose is its
 * centre.
 */
final class SolidTarget implements Target {
  private final double[] sides;
  private final double radius;

  /** 1 for an obstacle, and -1 for a fence. */
  private final int sign;

  private final double[] centre = new double[3];
  private final double[] spreads = new double[3];

  SolidTarget(double[] sides, double radius, boolean isFence) {
    this.sides = sides.clone();
    this.radius = radius;
    sign = isFence ? -1 : 1;
  }

  @Override
  public void place(double[] low, double[] high, int first) {
    for (int i = 0; i < 3; i++) {
      centre[i] = (low[first + i] + high[first + i]) / 2;
      spreads[i] = (high[first + i] - low[first + i]) / 2;
    }
  }

  @Override
  public double distance(double[] point, double limit) {
    double x = beyond(point, 0);
    double y = beyond(point, 1);
    double z = beyond(point, 2);
    double u = x > 0 ? x : 0;
    double v = y > 0 ? y : 0;
    double w = z > 0 ? z : 0;
    double square = u * u + v * v + w * w;
    return sign * ((square > 0 ? Math.sqrt(square) : Math.max(x, Math.max(y, z))) - radius);
  }

  /** Returns how far a point is beyond a pair of faces, at the pose that is worst for it. */
  private double beyond(double[] point, int axis) {
    return Math.abs(point[axis] - centre[axis]) - sides[axis] / 2 - sign * spreads[axis];
  }

  @Override
  public double spread() {
    return 2 * (spreads[0] + spreads[1] + spreads[2]);
  }

  @Override
  public boolean away(double[] point, double[] direction) {
    double most = Math.max(beyond(point, 0), Math.max(beyond(point, 1), beyond(point, 2)));
    for (int i = 0; i < 3; i++) {
      double share = most > 0 ? Math.max(0, beyond(point, i)) : beyond(point, i) == most ? 1 : 0;
      direction[i] = sign * Math.copySign(share, point[i] - centre[i]);
    }
    return true;
  }

  @Override
  public void slopes(double[] direction, double[] slopes, int first) {
    for (int i = 0; i < 3; i++) {
      slopes[first + i] = -direction[i];
    }
  }
}
