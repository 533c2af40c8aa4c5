package foreguard.plot;

import foreguard.Problem;
import foreguard.internal.chart.Panel;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Operator;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.internal.measured.Cells;
import foreguard.runtime.internal.measured.DistanceMap;
import foreguard.runtime.internal.measured.MapFrame;
import foreguard.runtime.internal.table.GridTable;
import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.NoninvertibleTransformException;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.Set;

/** The cells of the maps that a constraint reads in the plane of a picture. */
final class MapView {
  private static final Color NOT_FREE = new Color(0x4A5560);

  private final List<DistanceMap> maps;

  private MapView(List<DistanceMap> maps) {
    this.maps = maps;
  }

  static MapView of(Problem problem, List<String> plane) {
    return new MapView(
        Nodes.postOrder(List.of(problem.definition().constraint())).stream()
            .filter(node -> node.operator() == Operator.CALL && node.operands().size() == 2)
            .filter(call -> plane.size() == 2)
            .filter(call -> follows(call.operand(0), plane.get(0), plane))
            .filter(call -> follows(call.operand(1), plane.get(1), plane))
            .map(call -> (DistanceMap) call.function())
            .distinct()
            .toList());
  }

  static MapView of(BarrierTable table, List<String> plane) {
    boolean calls =
        GridTable.dataOf(table).plant().filter(p -> !p.constraint().calls().isEmpty()).isPresent();
    return calls ? of(Problem.parse(table.problem()), plane) : new MapView(List.of());
  }

  /** Whether an argument is a state, plus terms that move with the robot, as a footprint's do. */
  private static boolean follows(Node argument, String state, List<String> plane) {
    Node rest = argument;
    while (rest.operator() == Operator.ADD || rest.operator() == Operator.SUB) {
      if (isOffset(rest.operand(1), plane)) {
        rest = rest.operand(0);
      } else if (rest.operator() == Operator.ADD && isOffset(rest.operand(0), plane)) {
        rest = rest.operand(1);
      } else {
        return false;
      }
    }
    return rest.isVariable() && rest.name().equals(state);
  }

  private static boolean isOffset(Node term, List<String> plane) {
    Set<String> variables = Nodes.variables(List.of(term));
    return !variables.isEmpty() && plane.stream().noneMatch(variables::contains);
  }

  boolean isEmpty() {
    return maps.isEmpty();
  }

  /** Fills all that is not free in a panel, once it is moved by a placement. */
  void draw(Panel panel, AffineTransform placement) {
    Rectangle2D window = panel.window();
    for (DistanceMap map : maps) {
      MapFrame frame = map.frame();
      var toWorld = new AffineTransform(placement);
      toWorld.translate(frame.x(), frame.y());
      toWorld.rotate(frame.yaw());
      toWorld.scale(frame.resolution(), frame.resolution());
      try {
        Rectangle2D seen = toWorld.createInverse().createTransformedShape(window).getBounds2D();
        panel.fill(toWorld.createTransformedShape(notFree(map.cells(), seen)), NOT_FREE);
      } catch (NoninvertibleTransformException e) {
        throw new IllegalStateException("a map's cells have a size above 0", e);
      }
      panel.keyRegion("map, not free", NOT_FREE);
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
