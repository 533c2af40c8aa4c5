package foreguard.plot;

import foreguard.Problem;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Outline;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The shapes that a problem's constraint names, in the plane of two of its states. The robot's are
 * those whose x and y follow these states. If there is none, the shapes lie in another plane.
 */
final class Bodies {
  private final List<String> states;
  private final List<Outline> robot;
  private final List<Outline> fixed;

  Bodies(Problem problem, List<String> states, List<String> plane) {
    this.states = states;
    List<Outline> all =
        problem.definition().gaps().stream()
            .flatMap(gap -> Stream.of(gap.first(), gap.second()))
            .filter(shape -> states.containsAll(variables(shape.x(), shape.y(), shape.angle())))
            .distinct()
            .toList();
    robot =
        all.stream()
            .filter(shape -> plane.size() == 2)
            .filter(shape -> variables(shape.x()).contains(plane.get(0)))
            .filter(shape -> variables(shape.y()).contains(plane.get(1)))
            .toList();
    fixed =
        all.stream()
            .filter(shape -> !robot.isEmpty() && variables(shape.x(), shape.y()).isEmpty())
            .toList();
  }

  /** Those of a table's slice. A table can be drawn without them, if its problem cannot be read. */
  static Optional<Bodies> of(BarrierTable table, Slice slice) {
    if (!slice.isPlane()) {
      return Optional.empty();
    }
    try {
      List<String> plane = List.of(slice.name(0), slice.name(1));
      return Optional.of(new Bodies(Problem.parse(table.problem()), table.grid().names(), plane));
    } catch (InvalidInputException unreadable) {
      return Optional.empty();
    }
  }

  boolean hasRobot() {
    return !robot.isEmpty();
  }

  boolean hasObstacle() {
    return !fixed.isEmpty();
  }

  Shape robot(double[] state) {
    return trace(robot, state);
  }

  Shape obstacle(double[] state) {
    return trace(fixed, state);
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
      all.append(place.createTransformedShape(own(shape)), false);
    }
    return all;
  }

  private static Shape own(Outline shape) {
    if (shape.corners().isEmpty()) {
      double r = shape.radius();
      return new Ellipse2D.Double(-r, -r, 2 * r, 2 * r);
    }
    var path = new Path2D.Double();
    path.moveTo(shape.corners().get(0).x(), shape.corners().get(0).y());
    shape.corners().forEach(corner -> path.lineTo(corner.x(), corner.y()));
    path.closePath();
    return path;
  }

  private static Set<String> variables(Node... expressions) {
    return Nodes.variables(List.of(expressions));
  }
}
