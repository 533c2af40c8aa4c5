package foreguard.internal.robot.solid;

/** An affine map, as the images of the three axes and of the origin. Most are rigid. */
public record Transform(Vec x, Vec y, Vec z, Vec origin) {
  public static final Transform IDENTITY = shift(Vec.ZERO);

  public static Transform shift(Vec by) {
    return new Transform(Vec.X, Vec.Y, Vec.Z, by);
  }

  public static Transform scale(Vec by) {
    return new Transform(Vec.X.times(by.x()), Vec.Y.times(by.y()), Vec.Z.times(by.z()), Vec.ZERO);
  }

  /** Returns the rotation about a unit axis. It has the same bits on every machine. */
  public static Transform turn(Vec axis, double angle) {
    double cos = StrictMath.cos(angle);
    double sin = StrictMath.sin(angle);
    return new Transform(
        turned(Vec.X, axis, cos, sin),
        turned(Vec.Y, axis, cos, sin),
        turned(Vec.Z, axis, cos, sin),
        Vec.ZERO);
  }

  private static Vec turned(Vec v, Vec axis, double cos, double sin) {
    Vec along = axis.times(axis.dot(v));
    return along.plus(v.minus(along).times(cos)).plus(axis.cross(v).times(sin));
  }

  public Vec direction(Vec v) {
    return x.times(v.x()).plus(y.times(v.y())).plus(z.times(v.z()));
  }

  public Vec point(Vec p) {
    return direction(p).plus(origin);
  }

  /** Returns the map that applies {@code inner} and then this. */
  public Transform times(Transform inner) {
    return new Transform(
        direction(inner.x), direction(inner.y), direction(inner.z), point(inner.origin));
  }

  /** Returns the inverse of a rigid map. */
  public Transform inverse() {
    return new Transform(
        new Vec(x.x(), y.x(), z.x()),
        new Vec(x.y(), y.y(), z.y()),
        new Vec(x.z(), y.z(), z.z()),
        new Vec(-x.dot(origin), -y.dot(origin), -z.dot(origin)));
  }

  /** Returns the 3 by 4 matrix, row by row. */
  public double[] rows() {
    return new double[] {
      x.x(),
      y.x(),
      z.x(),
      origin.x(),
      x.y(),
      y.y(),
      z.y(),
      origin.y(),
      x.z(),
      y.z(),
      z.z(),
      origin.z()
    };
  }

  /** Reads a 3 by 4 matrix, row by row. */
  public static Transform ofRows(double[] m) {
    return new Transform(
        new Vec(m[0], m[4], m[8]),
        new Vec(m[1], m[5], m[9]),
        new Vec(m[2], m[6], m[10]),
        new Vec(m[3], m[7], m[11]));
  }
}
