package foreguard.plot;

import foreguard.Problem;
import foreguard.internal.expr.ArmGap;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Outside;
import foreguard.internal.expr.Solid;
import foreguard.internal.loop.Signal;
import foreguard.internal.problem.ModelDefinition;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jfree.data.Range;

/** A box or a sphere that a robot keeps clear of, or stays within if it is a fence. */
record PlacedSolid(List<Double> centre, Solid solid, boolean isFence) {
  /** Returns those of a problem at t = 0, with its first parameters and the robot at rest. */
  static List<PlacedSolid> of(Problem problem, double[] positions) {
    ModelDefinition model = problem.definition().model();
    Map<String, Double> values = new HashMap<>(Map.of(Signal.TIME.name(), 0.0));
    values.putAll(model.parameters());
    values.putAll(
        model.disturbanceBox().plus(model.uncertainty().constants().ranges()).midpoints());
    for (int i = 0; i < model.stateNames().size(); i++) {
      values.put(model.stateNames().get(i), i < positions.length ? positions[i] : 0);
    }
    List<PlacedSolid> all = new ArrayList<>();
    for (Node node : Nodes.gaps(List.of(problem.definition().constraint()))) {
      if (node.gap() instanceof ArmGap gap
          && (gap.other() instanceof Outside side ? side.fence() : gap.other())
              instanceof Solid solid) {
        List<Double> centre =
            node.operands().stream()
                .skip(positions.length)
                .map(coordinate -> Nodes.evaluate(coordinate, values))
                .toList();
        all.add(new PlacedSolid(centre, solid, gap.other() instanceof Outside));
      }
    }
    return all;
  }

  Range extent(int axis) {
    double half = solid.sides().get(axis) / 2 + solid.radius();
    return new Range(centre.get(axis) - half, centre.get(axis) + half);
  }

  /** Returns its shadow on the plane of two axes. */
  Shape outline(int across, int up) {
    Range x = extent(across);
    Range y = extent(up);
    var shape = solid.radius() > 0 ? new Ellipse2D.Double() : new Rectangle2D.Double();
    shape.setFrame(x.getLowerBound(), y.getLowerBound(), x.getLength(), y.getLength());
    return shape;
  }
}
