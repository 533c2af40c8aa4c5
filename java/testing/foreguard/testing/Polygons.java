package foreguard.testing;

/** Plain geometry, which shares nothing with the product's formulas. A corner is {x, y}. */
public final class Polygons {
  private Polygons() {}

  /** Returns the corners of a polygon that is turned and then moved. */
  public static double[][] placed(double x, double y, double angle, double... own) {
    double[][] corners = new double[own.length / 2][];
    for (int i = 0; i < corners.length; i++) {
      double radius = Math.hypot(own[2 * i], own[2 * i + 1]);
      double bearing = Math.atan2(own[2 * i + 1], own[2 * i]) + angle;
      corners[i] = new double[] {x + radius * Math.cos(bearing), y + radius * Math.sin(bearing)};
    }
    return corners;
  }

  /** Returns the corners of a rectangle. */
  public static double[][] rectangle(
      double x, double y, double angle, double length, double width) {
    double a = length / 2;
    double b = width / 2;
    return placed(x, y, angle, a, b, -a, b, -a, -b, a, -b);
  }

  /** Returns the distance from a point to a polygon's edge, negative inside. */
  public static double distance(double[] point, double[][] polygon) {
    double least = Double.POSITIVE_INFINITY;
    boolean inside = false;
    for (int i = 0; i < polygon.length; i++) {
      double[] a = polygon[i];
      double[] b = polygon[(i + 1) % polygon.length];
      double dx = b[0] - a[0];
      double dy = b[1] - a[1];
      double along = ((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy);
      double share = Math.max(0, Math.min(1, along));
      least =
          Math.min(least, Math.hypot(a[0] + share * dx - point[0], a[1] + share * dy - point[1]));
      inside ^=
          (a[1] > point[1]) != (b[1] > point[1]) && point[0] < a[0] + (point[1] - a[1]) / dy * dx;
    }
    return inside ? -least : least;
  }

  /** Returns the distance between two polygons, or a negative number if they overlap. */
  public static double distance(double[][] one, double[][] other) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < one.length; i++) {
      for (int j = 0; j < other.length; j++) {
        double[] a = one[(i + 1) % one.length];
        double[] b = other[(j + 1) % other.length];
        if (separates(one[i], a, other[j], b) && separates(other[j], b, one[i], a)) {
          least = Math.min(least, -Double.MIN_NORMAL);
        }
      }
      least = Math.min(least, distance(one[i], other));
    }
    for (double[] corner : other) {
      least = Math.min(least, distance(corner, one));
    }
    return least;
  }

  private static boolean separates(double[] a, double[] b, double[] p, double[] q) {
    return side(a, b, p) * side(a, b, q) < 0;
  }

  private static double side(double[] a, double[] b, double[] p) {
    return (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0]);
  }
}
