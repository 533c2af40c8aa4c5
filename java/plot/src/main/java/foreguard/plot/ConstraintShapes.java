package foreguard.plot;

import foreguard.Problem;
import foreguard.internal.chart.Contour;
import foreguard.internal.chart.Panel;
import foreguard.internal.expr.MapGap;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Operator;
import foreguard.internal.expr.Outline;
import foreguard.internal.expr.Outside;
import foreguard.internal.expr.Region;
import foreguard.internal.expr.Walls;
import foreguard.internal.loop.Signal;
import foreguard.runtime.internal.measured.Cells;
import foreguard.runtime.internal.measured.DistanceMap;
import foreguard.runtime.internal.measured.MapFrame;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Area;
import java.awt.geom.Ellipse2D;
import java.awt.geom.NoninvertibleTransformException;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The shapes and maps that a problem's constraint names, in the plane of two of its states.
 *
 * @param robot the shapes whose x and y follow these states
 * @param obstacle those that stand still; none without a robot, since they lie in another plane
 * @param fences those shapes whose outside is forbidden
 */
record ConstraintShapes(
    List<String> states,
    List<Outline> robot,
    List<Outline> obstacle,
    List<Region> fences,
    List<DistanceMap> maps) {
  static final ConstraintShapes NONE =
      new ConstraintShapes(List.of(), List.of(), List.of(), List.of(), List.of());
  private static final Color NOT_FREE = new Color(0x4A5560);

  static ConstraintShapes of(Problem problem, String x, String y) {
    List<String> states = problem.model().stateNames();
    List<Region> sides =
        problem.definition().gaps().stream()
            .flatMap(gap -> Stream.of(gap.first(), gap.second()))
            .toList();
    List<Outline> all =
        outlines(sides)
            .filter(shape -> states.containsAll(variables(shape.x(), shape.y(), shape.angle())))
            .distinct()
            .toList();
    List<Outline> robot =
        all.stream()
            .filter(shape -> variables(shape.x()).contains(x) && variables(shape.y()).contains(y))
            .toList();
    List<Outline> obstacle =
        all.stream()
            .filter(shape -> !robot.isEmpty() && variables(shape.x(), shape.y()).isEmpty())
            .toList();
    List<DistanceMap> maps =
        Nodes.postOrder(List.of(problem.definition().constraint())).stream()
            .filter(ConstraintShapes::readsMap)
            .filter(call -> follows(call.operand(0), x, y) && follows(call.operand(1), y, x))
            .map(ConstraintShapes::mapOf)
            .distinct()
            .toList();
    return new ConstraintShapes(states, robot, obstacle, fences(sides), maps);
  }

  /** Returns a world whose shapes are all obstacles, and whose only state is the time. */
  static ConstraintShapes inTime(List<Region> world) {
    List<DistanceMap> maps =
        world.stream().filter(Walls.class::isInstance).map(part -> ((Walls) part).map()).toList();
    return new ConstraintShapes(
        List.of(Signal.TIME.name()), List.of(), outlines(world).toList(), fences(world), maps);
  }

  private static List<Region> fences(List<Region> regions) {
    return regions.stream()
        .filter(Outside.class::isInstance)
        .map(side -> ((Outside) side).fence())
        .toList();
  }

  private static Stream<Outline> outlines(List<Region> regions) {
    return Stream.concat(regions.stream(), fences(regions).stream())
        .filter(Outline.class::isInstance)
        .map(Outline.class::cast);
  }

  private static boolean readsMap(Node node) {
    return node.operator() == Operator.GAP
        ? node.gap() instanceof MapGap
        : node.operator() == Operator.CALL && node.operands().size() == 2;
  }

  private static DistanceMap mapOf(Node node) {
    return node.operator() == Operator.GAP
        ? ((MapGap) node.gap()).map()
        : (DistanceMap) node.function();
  }

  /** Whether an argument is a state, plus terms that move with the robot, as a footprint's do. */
  private static boolean follows(Node sum, String state, String other) {
    if (sum.operator() != Operator.ADD && sum.operator() != Operator.SUB) {
      return sum.isVariable() && sum.name().equals(state);
    }
    int offset =
        sum.operator() == Operator.ADD && variables(sum.operand(1)).contains(state) ? 0 : 1;
    Set<String> variables = variables(sum.operand(offset));
    return !(variables.isEmpty() || variables.contains(state) || variables.contains(other))
        && follows(sum.operand(1 - offset), state, other);
  }

  private static Set<String> variables(Node... expressions) {
    return Nodes.variables(List.of(expressions));
  }

  Shape robotAt(double[] state) {
    return trace(robot, state);
  }

  Shape obstacleAt(double[] state) {
    return trace(obstacle, state);
  }

  private Shape trace(List<Outline> shapes, double[] state) {
    Map<String, Double> values = new HashMap<>();
    states.forEach(name -> values.put(name, state[values.size()]));
    var all = new Path2D.Double();
    for (Outline shape : shapes) {
      var place =
          AffineTransform.getTranslateInstance(
              Nodes.evaluate(shape.x(), values), Nodes.evaluate(shape.y(), values));
      place.rotate(Nodes.evaluate(shape.angle(), values));
      double r = shape.radius();
      var corners = shape.corners().stream().map(c -> new Point2D.Double(c.x(), c.y())).toList();
      Shape own =
          corners.isEmpty()
              ? new Ellipse2D.Double(-r, -r, 2 * r, 2 * r)
              : Contour.polyline(corners);
      all.append(place.createTransformedShape(fences.contains(shape) ? band(own) : own), false);
      all.closePath();
    }
    return all;
  }

  /** Returns a narrow band round the outside of a fence. */
  private static Shape band(Shape fence) {
    var closed = new Area(fence);
    Rectangle2D box = fence.getBounds2D();
    var pen = new BasicStroke((float) (Math.max(box.getWidth(), box.getHeight()) / 30));
    var band = new Area(pen.createStrokedShape(closed));
    band.subtract(closed);
    return band;
  }

  /** Fills all that is not free in a panel, once the maps are moved by a placement. */
  void drawMaps(Panel panel, AffineTransform placement) {
    for (DistanceMap map : maps) {
      MapFrame frame = map.frame();
      var toWorld = new AffineTransform(placement);
      toWorld.translate(frame.x(), frame.y());
      toWorld.rotate(frame.yaw());
      toWorld.scale(frame.resolution(), frame.resolution());
      try {
        Shape seen = toWorld.createInverse().createTransformedShape(panel.window());
        Shape notFree = notFree(map.cells(), seen.getBounds2D());
        panel.fill(toWorld.createTransformedShape(notFree), NOT_FREE, "map, not free");
      } catch (NoninvertibleTransformException e) {
        throw new IllegalStateException("a map's cells have a size above 0", e);
      }
    }
  }

  /** The part that is seen, with a hole for each run of free cells. */
  private static Shape notFree(Cells cells, Rectangle2D seen) {
    var path = new Path2D.Double(Path2D.WIND_EVEN_ODD);
    path.append(seen, false);
    int top = (int) Math.min(cells.height(), Math.ceil(seen.getMaxY()));
    int right = (int) Math.min(cells.width(), Math.ceil(seen.getMaxX()));
    for (int row = (int) Math.max(0, seen.getMinY()); row < top; row++) {
      for (int column = (int) Math.max(0, seen.getMinX()); column < right; column++) {
        int first = column;
        while (column < right && cells.isFree(column, row)) {
          column++;
        }
        if (column > first) {
          path.append(new Rectangle2D.Double(first, row, column - first, 1), false);
        }
      }
    }
    return path;
  }
}
