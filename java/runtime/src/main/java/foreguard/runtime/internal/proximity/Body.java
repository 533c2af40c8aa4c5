package foreguard.runtime.internal.proximity;

import java.util.Arrays;
import java.util.Objects;

/**
 * A shape in its own axes, which nobody may change: a polygon, or all within a radius of a box
 * about the origin. A body in the plane turns, and counts at every height. A body in space does not
 * turn.
 */
public final class Body {
  final boolean inSpace;

  /** Half the sides of the box. A polygon has none. */
  public final double a, b, c;

  public final double radius;

  /** The x and y of a polygon's corners, with the first again at the end; empty for a box. */
  public final double[] corners;

  /** How far from the origin a turn moves anything. */
  public final double arm;

  private Body(boolean inSpace, double a, double b, double c, double radius, double[] corners) {
    this.inSpace = inSpace;
    this.a = a;
    this.b = b;
    this.c = c;
    this.radius = radius;
    this.corners = corners;
    double farthest = StrictMath.hypot(a, b);
    for (int k = 0; k < corners.length; k += 2) {
      farthest = Math.max(farthest, StrictMath.hypot(corners[k], corners[k + 1]));
    }
    arm = farthest;
  }

  /** Returns a rectangle from its whole sides, or a disc. */
  public static Body inPlane(double length, double width, double radius) {
    return new Body(false, length / 2, width / 2, 0, radius, new double[0]);
  }

  /** Returns a box from its whole sides, or a sphere. */
  public static Body inSpace(double length, double width, double height, double radius) {
    return new Body(true, length / 2, width / 2, height / 2, radius, new double[0]);
  }

  /** Returns a polygon that does not cross itself, from x and y of each corner in turn. */
  public static Body polygon(double... coordinates) {
    double[] closed = Arrays.copyOf(coordinates, coordinates.length + 2);
    System.arraycopy(coordinates, 0, closed, coordinates.length, 2);
    return new Body(false, 0, 0, 0, 0, closed);
  }

  /** Returns whether the third number of its pose is a height, and not an angle. */
  public boolean isInSpace() {
    return inSpace;
  }

  boolean isPolygon() {
    return corners.length > 0;
  }

  /** Returns whether it is a box, or a polygon whose four edges lie along its axes. */
  boolean fillsItsBox() {
    boolean fills = corners.length <= 10;
    for (int k = 0; k + 2 < corners.length; k += 2) {
      fills &= corners[k] == corners[k + 2] || corners[k + 1] == corners[k + 3];
    }
    return fills;
  }

  /** Returns the signed distance from a point in the plane. */
  public double distance(double x, double y) {
    if (!isPolygon()) {
      return beyond(Math.abs(x) - a, Math.abs(y) - b, -Double.MAX_VALUE) - radius;
    }
    double least = Double.POSITIVE_INFINITY;
    boolean inside = false;
    for (int k = 0; k + 2 < corners.length; k += 2) {
      double dx = corners[k + 2] - corners[k];
      double dy = corners[k + 3] - corners[k + 1];
      double u = x - corners[k];
      double v = y - corners[k + 1];
      inside ^= (corners[k + 1] > y) != (corners[k + 3] > y) && (u * dy < v * dx) == (dy > 0);
      double square = squareToEdge(k, x, y);
      least = square < least ? square : least;
    }
    return inside ? -Math.sqrt(least) : Math.sqrt(least);
  }

  /** Returns the squared distance from a point to the edge that starts at a coordinate. */
  double squareToEdge(int edge, double x, double y) {
    double dx = corners[edge + 2] - corners[edge];
    double dy = corners[edge + 3] - corners[edge + 1];
    double u = x - corners[edge];
    double v = y - corners[edge + 1];
    double share = share(u, v, dx, dy);
    return (u - share * dx) * (u - share * dx) + (v - share * dy) * (v - share * dy);
  }

  /** Returns how far along the segment from the origin to (dx, dy) it is nearest to a point. */
  static double share(double x, double y, double dx, double dy) {
    double share = (x * dx + y * dy) / (dx * dx + dy * dy);
    return share < 0 ? 0 : share > 1 ? 1 : share;
  }

  /** Returns the signed distance to a box, from how far a point is beyond each pair of faces. */
  static double beyond(double x, double y, double z) {
    double u = x + Math.abs(x);
    double v = y + Math.abs(y);
    double w = z + Math.abs(z);
    double square = u * u + v * v + w * w;
    return square > 0 ? Math.sqrt(square) / 2 : Math.max(x, Math.max(y, z));
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Body that
        && inSpace == that.inSpace
        && a == that.a
        && b == that.b
        && c == that.c
        && radius == that.radius
        && Arrays.equals(corners, that.corners);
  }

  @Override
  public int hashCode() {
    return Objects.hash(inSpace, a + 0.0, b + 0.0, c + 0.0, radius + 0.0, Arrays.hashCode(corners));
  }
}
