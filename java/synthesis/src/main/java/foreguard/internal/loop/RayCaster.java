package foreguard.internal.loop;

import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Outline;
import foreguard.internal.expr.Outside;
import foreguard.internal.expr.Point;
import foreguard.internal.expr.Region;
import foreguard.internal.expr.Walls;
import foreguard.runtime.internal.measured.DistanceMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Finds where rays first meet maps and shapes in the plane, as those are at one time. */
final class RayCaster {
  private static final double MISS = Double.POSITIVE_INFINITY;

  private record Placed(Outline shape, double x, double y, double cos, double sin) {}

  private final List<DistanceMap> maps = new ArrayList<>();
  private final List<Placed> shapes = new ArrayList<>();

  RayCaster(List<Region> world, double time) {
    for (Region part : world) {
      if (part instanceof Walls walls) {
        maps.add(walls.map());
      } else {
        var shape = (Outline) (part instanceof Outside outside ? outside.fence() : part);
        double angle = at(shape.angle(), time);
        shapes.add(
            new Placed(
                shape, at(shape.x(), time), at(shape.y(), time), Math.cos(angle), Math.sin(angle)));
      }
    }
  }

  private static double at(Node formula, double time) {
    return Nodes.evaluate(formula, Map.of(Signal.TIME.name(), time));
  }

  /** Returns how far a ray goes, or some greater distance if that is beyond the range. */
  double cast(double x, double y, double angle, double range) {
    double dx = Math.cos(angle);
    double dy = Math.sin(angle);
    double nearest = MISS;
    for (Placed at : shapes) {
      Point from = turnedBack(x - at.x, y - at.y, at.cos, at.sin);
      Point way = turnedBack(dx, dy, at.cos, at.sin);
      List<Point> corners = at.shape.corners();
      nearest =
          Math.min(
              nearest,
              corners.isEmpty()
                  ? toCircle(from, way, at.shape.radius())
                  : toEdges(from, way, corners));
    }
    for (DistanceMap map : maps) {
      double cell = map.frame().resolution();
      var from = new Point(map.column(x, y), map.row(x, y));
      Point way = turnedBack(dx, dy, cell * map.cos(), cell * map.sin());
      nearest = Math.min(nearest, cell * toWall(from, way, map, range / cell));
    }
    return nearest;
  }

  private static Point turnedBack(double x, double y, double cos, double sin) {
    return new Point(cos * x + sin * y, cos * y - sin * x);
  }

  private static double toCircle(Point from, Point way, double radius) {
    double along = -(from.x() * way.x() + from.y() * way.y());
    double aside = from.x() * way.y() - from.y() * way.x();
    double half = Math.sqrt(radius * radius - aside * aside);
    return along - half >= 0 ? along - half : along + half >= 0 ? along + half : MISS;
  }

  /** An edge is crossed if its ends lie on two sides of the ray, so none slips through a corner. */
  private static double toEdges(Point from, Point way, List<Point> corners) {
    double nearest = MISS;
    Point last = corners.get(corners.size() - 1);
    Point a = turnedBack(last.x() - from.x(), last.y() - from.y(), way.x(), way.y());
    for (Point corner : corners) {
      Point b = turnedBack(corner.x() - from.x(), corner.y() - from.y(), way.x(), way.y());
      if ((a.y() > 0) != (b.y() > 0)) {
        double along = a.x() + (b.x() - a.x()) * a.y() / (a.y() - b.y());
        nearest = along >= 0 ? Math.min(nearest, along) : nearest;
      }
      a = b;
    }
    return nearest;
  }

  /** Walks from cell to cell, in the map's own axes and units. No cell beyond the map is free. */
  private static double toWall(Point from, Point way, DistanceMap map, double range) {
    int column = (int) Math.floor(from.x());
    int row = (int) Math.floor(from.y());
    double gone = 0;
    while (map.cells().isFree(column, row)) {
      double toColumn = toSide(from.x(), way.x(), column);
      double toRow = toSide(from.y(), way.y(), row);
      gone = Math.min(toColumn, toRow);
      if (!(gone <= range)) {
        return MISS;
      }
      if (toColumn < toRow) {
        column += way.x() > 0 ? 1 : -1;
      } else {
        row += way.y() > 0 ? 1 : -1;
      }
    }
    return gone;
  }

  private static double toSide(double from, double way, int cell) {
    return way == 0 ? MISS : (cell + (way > 0 ? 1 : 0) - from) / way;
  }
}
