package foreguard.internal.expr;

import foreguard.runtime.InvalidInputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * A convex shape whose own origin and angle are expressions.
 *
 * @param corners in its own axes, anticlockwise; none for a disc
 * @param radius 0 but for a disc
 */
public record Outline(Kind kind, Node x, Node y, Node angle, List<Point> corners, double radius) {
  private static final int MOST_CORNERS = 32;

  /** Each kind has its own formulas. A file spells it in lower case. */
  public enum Kind {
    DISC,
    RECTANGLE,
    POLYGON
  }

  /** A point or a direction in a shape's own axes. */
  public record Point(double x, double y) {
    double dot(Point other) {
      return x * other.x + y * other.y;
    }
  }

  /** Returns a disc about a centre. */
  public static Outline disc(Node x, Node y, double radius) {
    require(
        radius >= 0 && Double.isFinite(radius),
        "a disc's radius is negative or not finite; give 0 or more");
    return new Outline(Kind.DISC, x, y, Node.constant(0), List.of(), radius);
  }

  /** Returns a rectangle about a centre, whose length lies along its angle. */
  public static Outline rectangle(Node x, Node y, Node angle, double length, double width) {
    require(
        length > 0 && width > 0 && Double.isFinite(length + width),
        "a rectangle's length or width is not above 0; give finite sizes");
    double a = length / 2;
    double b = width / 2;
    var corners = List.of(new Point(a, b), new Point(-a, b), new Point(-a, -b), new Point(a, -b));
    return new Outline(Kind.RECTANGLE, x, y, angle, corners, 0);
  }

  /** Returns a convex polygon, from x and y of each corner in turn, either way round. */
  public static Outline polygon(Node x, Node y, Node angle, double... coordinates) {
    require(
        coordinates.length % 2 == 0
            && coordinates.length >= 6
            && coordinates.length <= 2 * MOST_CORNERS,
        "a polygon has %s coordinates; give x and y of 3 to %s corners"
            .formatted(coordinates.length, MOST_CORNERS));
    List<Point> corners = new ArrayList<>();
    for (int i = 0; i < coordinates.length; i += 2) {
      corners.add(new Point(coordinates[i], coordinates[i + 1]));
    }
    if (!isAnticlockwiseAndConvex(corners)) {
      Collections.reverse(corners);
    }
    require(
        isAnticlockwiseAndConvex(corners),
        "a polygon is not convex; give each corner once and in order, with no three in a line, or"
            + " take the min of the gaps of its convex parts");
    return new Outline(Kind.POLYGON, x, y, angle, List.copyOf(corners), 0);
  }

  private static boolean isAnticlockwiseAndConvex(List<Point> corners) {
    int count = corners.size();
    for (int i = 0; i < count; i++) {
      Point normal = normal(corners, i);
      for (int k = 2; k < count; k++) {
        if (!(normal.dot(corners.get((i + k) % count)) < normal.dot(corners.get(i)))) {
          return false;
        }
      }
    }
    return true;
  }

  /** Returns the outward unit normal of the edge that starts at a corner. */
  static Point normal(List<Point> corners, int edge) {
    Point from = corners.get(edge % corners.size());
    Point to = corners.get((edge + 1) % corners.size());
    double length = StrictMath.hypot(to.x - from.x, to.y - from.y);
    return new Point((to.y - from.y) / length, (from.x - to.x) / length);
  }

  private static void require(boolean condition, String causeAndFix) {
    if (!condition) {
      throw new InvalidInputException(causeAndFix);
    }
  }
}
