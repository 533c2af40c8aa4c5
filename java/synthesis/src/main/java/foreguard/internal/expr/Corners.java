package foreguard.internal.expr;

import foreguard.runtime.InvalidInputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** The geometry of a polygon, given as its corners in order. Their numbers wrap round. */
final class Corners {
  /** An angle below this is straight. */
  private static final double STRAIGHT = 1e-10;

  private Corners() {}

  /** Returns an outline anticlockwise, with no corner repeated or straight. It must be simple. */
  static List<Point> simple(List<Point> given) {
    List<Point> corners = withoutStraight(given);
    if (corners.size() < 3) {
      throw new InvalidInputException(
          "a polygon has no area; give at least 3 corners that are not in a line");
    }
    for (int i = 0; i < corners.size(); i++) {
      for (int j = i + 2; j < corners.size() - (i == 0 ? 1 : 0); j++) {
        if (meet(at(corners, i), at(corners, i + 1), at(corners, j), at(corners, j + 1))) {
          throw new InvalidInputException(
              ("a polygon crosses or touches itself, at the edges that start at its corners %s and"
                      + " %s; give the corners in order round the outline")
                  .formatted(given.indexOf(corners.get(i)) + 1, given.indexOf(corners.get(j)) + 1));
        }
      }
    }
    Point first = corners.get(0);
    double area = 0;
    for (int i = 1; i < corners.size(); i++) {
      area += at(corners, i).minus(first).cross(at(corners, i + 1).minus(first));
    }
    if (area < 0) {
      Collections.reverse(corners);
    }
    return List.copyOf(corners);
  }

  /** Drops each corner that lies on the way between its neighbours. */
  static List<Point> withoutStraight(List<Point> given) {
    List<Point> corners = new ArrayList<>(given);
    for (int i = 0; i < corners.size() && corners.size() > 2; i++) {
      Point before = at(corners, i - 1);
      Point after = at(corners, i + 1);
      if (isOn(before, after, corners.get(i))
          || (corners.size() == 3 && side(before, after, corners.get(i)) == 0)) {
        corners.remove(i);
        i = -1;
      }
    }
    return corners;
  }

  static Point at(List<Point> corners, int number) {
    return corners.get(Math.floorMod(number, corners.size()));
  }

  /** Returns the outward unit normal of the edge that starts at a corner. */
  static Point normal(List<Point> corners, int edge) {
    return normal(at(corners, edge), at(corners, edge + 1));
  }

  /** Returns the unit normal to the right of the way between two points. */
  static Point normal(Point from, Point to) {
    Point way = to.minus(from).unit();
    return new Point(way.y(), -way.x());
  }

  /** Returns 1 if a point is left of the line from a to b, -1 if it is right, and 0 if on it. */
  static int side(Point a, Point b, Point point) {
    double cross = b.minus(a).cross(point.minus(a));
    double rounding = STRAIGHT * b.minus(a).length() * point.minus(a).length();
    return cross > rounding ? 1 : cross < -rounding ? -1 : 0;
  }

  static boolean isConvex(List<Point> corners) {
    return IntStream.range(0, corners.size())
        .allMatch(i -> side(at(corners, i - 1), at(corners, i), at(corners, i + 1)) >= 0);
  }

  private static boolean meet(Point a, Point b, Point p, Point q) {
    return (side(a, b, p) * side(a, b, q) < 0 && side(p, q, a) * side(p, q, b) < 0)
        || isOn(a, b, p)
        || isOn(a, b, q)
        || isOn(p, q, a)
        || isOn(p, q, b);
  }

  private static boolean isOn(Point a, Point b, Point point) {
    return side(a, b, point) == 0 && a.minus(point).dot(b.minus(point)) <= 0;
  }
}
