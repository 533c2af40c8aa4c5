package foreguard.internal.expr;

import foreguard.runtime.internal.proximity.Body;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Covers a shape with discs that reach at most a given excess beyond it. Each is a largest disc
 * within the shape, grown by the excess, and the next goes where the shape is least covered. That
 * is at a corner of the discs' power diagram, so the cover is proved and not sampled. Places that
 * tie get their discs together, which keeps the shape's symmetries.
 *
 * <p>A map reads low where two walls are equally far, and in a tight place the centre of a largest
 * disc is just there. So for a map, each disc is made smaller until its centre is a cell aside.
 */
final class DiscCover {
  /** A shape that needs more gets twice the excess. */
  private static final int MOST_DISCS = 256;

  /** Lengths that differ by less than this share of the excess are the same. */
  private static final double TIE = 1e-6;

  /** In cells. The centre of so small a disc is read exactly near contact, wherever it is. */
  private static final double SMALL = 0.4;

  /** A disc in the shape's own axes. */
  record Disc(Point centre, double radius) {
    /** Returns a point's power, which is above 0 outside. */
    double power(Point point) {
      return point.minus(centre).dot(point.minus(centre)) - radius * radius;
    }
  }

  /** A convex piece of the shape, on which no disc has less power than this one. */
  private record Piece(List<Point> corners, Disc disc) {
    double worst() {
      return corners.stream().mapToDouble(disc::power).max().orElse(0);
    }
  }

  private final List<Point> corners;
  private final Body body;
  private final double excess;
  private final double cell;
  private final double size;
  private final List<Disc> discs = new ArrayList<>();
  private List<Piece> uncovered;

  private DiscCover(Outline shape, double excess, double cell) {
    this.cell = cell;
    this.excess = excess;
    corners = shape.corners();
    body = shape.body();
    size = size(shape);
    List<Disc> first = new ArrayList<>();
    for (int k = 0; k < corners.size(); k++) {
      Point before = Corners.normal(corners, k - 1);
      Point after = Corners.normal(corners, k);
      if (before.cross(after) > 0) {
        first.add(inward(corners.get(k), before.plus(1, after).unit(), excess * (1 - TIE)));
      }
    }
    uncovered =
        shape.parts().stream().map(part -> new Piece(part.corners(), first.get(0))).toList();
    discs.add(first.get(0));
    first.forEach(this::add);
  }

  /** Returns the discs, the largest first. With cells of size 0 they are fewest. */
  static List<Disc> of(Outline shape, double excess, double cell) {
    if (shape.corners().isEmpty()) {
      return List.of(new Disc(new Point(0, 0), shape.radius()));
    }
    var cover = new DiscCover(shape, excess, cell);
    for (int round = 0; round < MOST_DISCS && cover.discs.size() <= MOST_DISCS; round++) {
      if (cover.uncovered.isEmpty()) {
        return cover.discs.stream().sorted(Comparator.comparingDouble(d -> -d.radius)).toList();
      }
      cover.leastCovered().forEach(point -> cover.add(cover.through(point)));
    }
    return of(shape, 2 * excess, cell);
  }

  /** Returns the greatest distance between two corners. */
  static double size(Outline shape) {
    return shape.corners().stream()
        .flatMapToDouble(a -> shape.corners().stream().mapToDouble(b -> a.minus(b).length()))
        .max()
        .orElse(2 * shape.radius());
  }

  private List<Point> leastCovered() {
    double worst = uncovered.stream().mapToDouble(Piece::worst).max().orElseThrow();
    return uncovered.stream()
        .flatMap(p -> p.corners.stream().filter(c -> p.disc.power(c) >= worst * (1 - 1e-4)))
        .toList();
  }

  /** Returns the disc that holds a point and touches the outline where that is nearest. */
  private Disc through(Point point) {
    Point foot = corners.get(0);
    Point outward = Corners.normal(corners, 0);
    for (int k = 0; k < corners.size(); k++) {
      Point edge = Corners.at(corners, k + 1).minus(corners.get(k));
      double share = point.minus(corners.get(k)).dot(edge) / edge.dot(edge);
      Point near = corners.get(k).plus(Math.max(0, Math.min(1, share)), edge);
      if (near.minus(point).length() < foot.minus(point).length()) {
        foot = near;
        outward = Corners.normal(corners, k);
      }
    }
    boolean isOnEdge = foot.minus(point).length() < TIE * excess;
    return inward(foot, isOnEdge ? outward : foot.minus(point).unit(), TIE * TIE * size);
  }

  /** Moves in from the outline, for as long as the start is within a slack of the inner disc. */
  private Disc inward(Point start, Point outward, double slack) {
    double low = 0;
    for (double step = size / 2; step > TIE * TIE * size; step /= 2) {
      if (low + step - depth(start.plus(-low - step, outward)) <= slack) {
        low += step;
      }
    }
    double way = Math.max(Math.max(low - cell, low / 2), Math.min(low, SMALL * cell));
    Point centre = start.plus(-way, outward);
    return new Disc(centre, depth(centre) + excess);
  }

  private double depth(Point point) {
    return -body.distance(point.x(), point.y());
  }

  private void add(Disc disc) {
    if (discs.stream().anyMatch(old -> old.centre.minus(disc.centre).length() < 1e-3 * excess)) {
      return;
    }
    discs.add(disc);
    List<Piece> pieces = new ArrayList<>();
    for (Piece piece : uncovered) {
      pieces.add(new Piece(clip(piece.corners, piece.disc, disc), piece.disc));
      pieces.add(new Piece(clip(piece.corners, disc, piece.disc), disc));
    }
    uncovered = pieces.stream().filter(piece -> piece.worst() > 0).toList();
  }

  /** Returns the part of a convex polygon on which one disc has no more power than another. */
  private static List<Point> clip(List<Point> polygon, Disc one, Disc other) {
    List<Point> kept = new ArrayList<>();
    for (int k = 0; k < polygon.size(); k++) {
      Point from = polygon.get(k);
      Point to = Corners.at(polygon, k + 1);
      double start = one.power(from) - other.power(from);
      double end = one.power(to) - other.power(to);
      if (start <= 0) {
        kept.add(from);
      }
      if ((start <= 0) != (end <= 0)) {
        kept.add(from.plus(start / (start - end), to.minus(from)));
      }
    }
    return kept;
  }
}
