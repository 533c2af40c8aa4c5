package foreguard.plot;

import foreguard.Model;
import foreguard.internal.chart.Panel;
import foreguard.internal.chart.Style;
import foreguard.internal.expr.Nodes;
import foreguard.internal.online.OnlineSystem;
import foreguard.runtime.Axis;
import foreguard.runtime.internal.geometry.Extent;
import foreguard.runtime.internal.geometry.PoseStates;
import foreguard.runtime.internal.table.GridTable;
import foreguard.simulation.Obstacle;
import foreguard.simulation.Run;
import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;

/** The robot's heading and footprint, and the obstacles' own shapes, in the picture of a path. */
final class BodyView {
  /** The arrow's length and that of its barbs, in points. */
  private static final double ARROW = 18;

  private static final double BARB = 5;

  private final Run run;
  private final Scene scene;
  private final Bodies bodies;
  private final Optional<Integer> heading;

  BodyView(Run run, Scene scene) {
    this.run = run;
    this.scene = scene;
    List<String> states = run.scenario().problem().model().stateNames();
    bodies = new Bodies(run.scenario().problem(), states, scene.plane());
    heading = heading(run, scene.plane()).map(states::indexOf);
  }

  /** That of the pose, or else the only angle that steers both states of the plane. */
  private static Optional<String> heading(Run run, List<String> plane) {
    Optional<PoseStates> pose =
        run.scenario().isOnline()
            ? Optional.empty()
            : GridTable.dataOf(run.table()).geometry().pose();
    if (pose.isPresent() || plane.isEmpty()) {
      return pose.filter(p -> p.pairs().subList(0, 2).equals(plane)).flatMap(PoseStates::heading);
    }
    Model model = run.scenario().problem().model();
    Extent grid = OnlineSystem.extentOf(model.definition());
    List<String> names = grid.names();
    List<String> angles =
        names.stream()
            .filter(name -> !plane.contains(name) && isAngle(grid.axis(names.indexOf(name))))
            .filter(
                name ->
                    plane.stream()
                        .map(position -> model.definition().rates().get(names.indexOf(position)))
                        .allMatch(rate -> Nodes.variables(List.of(rate)).contains(name)))
            .toList();
    return angles.size() == 1 ? Optional.of(angles.get(0)) : Optional.empty();
  }

  private static boolean isAngle(Axis axis) {
    return axis.isPeriodic() && Math.abs(axis.max() - axis.min() - 2 * Math.PI) < 1e-3;
  }

  /** Widens the extents by the footprint at a step. */
  void include(int step, DoubleSummaryStatistics xs, DoubleSummaryStatistics ys) {
    if (bodies.hasRobot()) {
      Rectangle2D box = footprint(step).getBounds2D();
      List.of(box.getMinX(), box.getMaxX()).forEach(xs::accept);
      List.of(box.getMinY(), box.getMaxY()).forEach(ys::accept);
    }
  }

  /** Draws an obstacle's own maps and shapes, as they are at a step. */
  void addObstacle(Panel panel, Obstacle obstacle, int step) {
    if (!scene.map.isEmpty()) {
      scene.map.draw(panel, scene.toWorld(obstacle));
    }
    if (bodies.hasObstacle()) {
      Shape own = bodies.obstacle(scene.frame(obstacle).toLocal(run.state(step), 0));
      panel.fill(scene.toWorld(obstacle).createTransformedShape(own), Style.GREY);
      panel.keyRegion("obstacle's shape", Style.GREY);
    }
  }

  /** Draws the robot as it is at a step. */
  void addRobot(Panel panel, Window window, int step, Color colour) {
    if (bodies.hasRobot()) {
      panel.stroke(footprint(step), colour, Style.THIN);
    }
    if (heading.isPresent()) {
      double[] state = run.state(step);
      Point2D from = scene.project(0, state);
      panel.stroke(arrow(window, from, state[heading.get()]), Style.INK, Style.THIN);
      panel.keyLine("heading", Style.INK, Style.THIN);
    }
  }

  private Shape footprint(int step) {
    return bodies.robot(run.state(step));
  }

  private static Shape arrow(Window window, Point2D from, double angle) {
    Point2D tail = window.toPage(from);
    Point2D ahead =
        window.toPage(
            new Point2D.Double(from.getX() + Math.cos(angle), from.getY() + Math.sin(angle)));
    double onPage = Math.atan2(ahead.getY() - tail.getY(), ahead.getX() - tail.getX());
    double x = tail.getX() + ARROW * Math.cos(onPage);
    double y = tail.getY() + ARROW * Math.sin(onPage);
    Point2D tip = window.fromPage(x, y);
    var path = new Path2D.Double();
    for (Point2D end :
        List.of(
            from,
            window.fromPage(x - BARB * Math.cos(onPage + 0.5), y - BARB * Math.sin(onPage + 0.5)),
            window.fromPage(
                x - BARB * Math.cos(onPage - 0.5), y - BARB * Math.sin(onPage - 0.5)))) {
      path.moveTo(end.getX(), end.getY());
      path.lineTo(tip.getX(), tip.getY());
    }
    return path;
  }
}
