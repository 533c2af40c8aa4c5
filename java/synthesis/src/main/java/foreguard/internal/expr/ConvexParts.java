package foreguard.internal.expr;

import static foreguard.internal.expr.Corners.at;
import static foreguard.internal.expr.Corners.side;

import foreguard.runtime.InvalidInputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Convex polygons whose union is a simple polygon, or the pockets between it and its hull. Parts
 * are mirrored along with the polygon about its own axes, so that a gap keeps those symmetries.
 */
final class ConvexParts {
  private ConvexParts() {}

  /** Returns the parts of a polygon. */
  static List<List<Point>> of(List<Point> corners) {
    return mirrored(corners, cut(corners));
  }

  /** Returns the parts of what is within a polygon's hull, but not within the polygon. */
  static List<List<Point>> ofPockets(List<Point> corners) {
    List<Point> hull = hull(corners);
    List<List<Point>> parts = new ArrayList<>();
    for (int k = 0; k < hull.size(); k++) {
      List<Point> pocket = path(corners, at(hull, k), at(hull, k + 1));
      if (pocket.size() > 2) {
        Collections.reverse(pocket);
        parts.addAll(cut(pocket));
      }
    }
    return mirrored(corners, parts);
  }

  /** Returns the corners that lie on a polygon's hull, in order. */
  static List<Point> hull(List<Point> corners) {
    Point first =
        Collections.min(
            corners, Comparator.comparingDouble(Point::x).thenComparingDouble(Point::y));
    List<Point> hull = new ArrayList<>(List.of(first));
    for (int k = 1; k < corners.size(); k++) {
      Point last = at(hull, -1);
      Point next = at(corners, corners.indexOf(first) + k);
      if (corners.stream().allMatch(corner -> side(last, next, corner) >= 0)) {
        hull.add(next);
      }
    }
    return hull;
  }

  /** Clips ears, and joins the triangles while they stay convex (Hertel and Mehlhorn). */
  private static List<List<Point>> cut(List<Point> corners) {
    if (Corners.isConvex(corners)) {
      return List.of(corners);
    }
    List<List<Point>> parts = new ArrayList<>();
    List<Point> rest = new ArrayList<>(corners);
    while (rest.size() > 2) {
      int ear = ear(rest);
      List<Point> part = List.of(at(rest, ear - 1), at(rest, ear), at(rest, ear + 1));
      for (int k = parts.size() - 1; k >= 0; k--) {
        List<Point> both = joined(part, parts.get(k));
        if (!both.isEmpty() && Corners.isConvex(both)) {
          part = both;
          parts.remove(k);
        }
      }
      parts.add(part);
      rest.remove(ear);
    }
    return parts.stream().map(Corners::withoutStraight).toList();
  }

  /** Returns the corner with the shortest diagonal that cuts off only it. */
  private static int ear(List<Point> corners) {
    return IntStream.range(0, corners.size())
        .filter(k -> isEar(corners, at(corners, k - 1), at(corners, k), at(corners, k + 1)))
        .boxed()
        .min(Comparator.comparingDouble(k -> at(corners, k + 1).minus(at(corners, k - 1)).length()))
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "a polygon all but touches itself; move its corners apart, or give fewer"));
  }

  private static boolean isEar(List<Point> corners, Point a, Point b, Point c) {
    return side(a, b, c) > 0
        && corners.stream()
            .filter(p -> !List.of(a, b, c).contains(p))
            .noneMatch(p -> side(a, b, p) >= 0 && side(b, c, p) >= 0 && side(c, a, p) >= 0);
  }

  /** Returns the union of two parts that share an edge, or else no corners. */
  private static List<Point> joined(List<Point> one, List<Point> other) {
    for (int k = 0; k < one.size(); k++) {
      Point from = at(one, k);
      Point to = at(one, k + 1);
      if (other.contains(to) && at(other, other.indexOf(to) + 1).equals(from)) {
        List<Point> both = path(one, to, at(one, k - 1));
        both.addAll(path(other, from, at(other, other.indexOf(to) - 1)));
        return both;
      }
    }
    return List.of();
  }

  private static List<Point> path(List<Point> corners, Point from, Point to) {
    List<Point> turned = new ArrayList<>(corners);
    Collections.rotate(turned, -corners.indexOf(from));
    return new ArrayList<>(turned.subList(0, turned.indexOf(to) + 1));
  }

  private static List<List<Point>> mirrored(List<Point> corners, List<List<Point>> parts) {
    List<List<Point>> all = new ArrayList<>(parts);
    Set<Set<Point>> known = new HashSet<>(parts.stream().map(Set::copyOf).toList());
    for (Point signs : List.of(new Point(1, -1), new Point(-1, 1), new Point(-1, -1))) {
      List<Point> image = scaled(corners, signs);
      if (image.contains(corners.get(0))
          && path(image, corners.get(0), at(image, image.indexOf(corners.get(0)) - 1))
              .equals(corners)) {
        parts.stream()
            .map(part -> scaled(part, signs))
            .filter(part -> known.add(Set.copyOf(part)))
            .forEach(all::add);
      }
    }
    return all;
  }

  private static List<Point> scaled(List<Point> corners, Point signs) {
    List<Point> image = new ArrayList<>();
    corners.forEach(p -> image.add(new Point(signs.x() * p.x(), signs.y() * p.y())));
    if (signs.x() != signs.y()) {
      Collections.reverse(image);
    }
    return image;
  }
}
