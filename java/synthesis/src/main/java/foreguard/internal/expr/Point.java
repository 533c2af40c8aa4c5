package foreguard.internal.expr;

/** A point or a direction in a shape's own axes. */
public record Point(double x, double y) {
  /** Makes negative zero zero, so that equal points are equal. */
  public Point {
    x += 0.0;
    y += 0.0;
  }

  double dot(Point other) {
    return x * other.x + y * other.y;
  }

  double cross(Point other) {
    return x * other.y - y * other.x;
  }

  double length() {
    return Math.sqrt(dot(this));
  }

  Point minus(Point other) {
    return new Point(x - other.x, y - other.y);
  }

  /** Returns this point, moved by a multiple of a direction. */
  Point plus(double factor, Point way) {
    return new Point(x + factor * way.x, y + factor * way.y);
  }

  Point unit() {
    double length = StrictMath.hypot(x, y);
    return new Point(x / length, y / length);
  }
}
