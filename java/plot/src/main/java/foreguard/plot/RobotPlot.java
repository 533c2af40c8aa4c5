package foreguard.plot;

import foreguard.Problem;
import foreguard.internal.chart.Panel;
import foreguard.internal.chart.Panel.Scale;
import foreguard.internal.chart.Pen;
import foreguard.internal.chart.Style;
import foreguard.robot.Robot;
import foreguard.robot.Robot.Sphere;
import foreguard.runtime.InvalidInputException;
import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jfree.data.Range;

/** The picture of a robot and of the spheres that cover it. */
public final class RobotPlot {
  private static final double SIDE = 330;
  private static final List<String> AXES = List.of("x (m)", "y (m)", "z (m)");
  private static final Pen OUTLINE = Pen.solid(new Color(0x400072B2, true), 0.3f);
  private static final Color OBSTACLE = new Color(0x30D55E00, true);

  private RobotPlot() {}

  /** Draws the links over their spheres from the side, the front and above, at one scale. */
  public static Figure of(Robot robot, double... positions) {
    return draw(robot, positions, robot.spheres(positions), List.of());
  }

  /**
   * Draws a problem's robot among the boxes and spheres of its constraint, as they are at t = 0.
   *
   * @throws InvalidInputException if the problem has no robot
   */
  public static Figure of(Problem problem, double... positions) {
    Robot robot =
        Robot.of(problem)
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        problem.name() + ": has no robot to draw. Plot its table or a run."));
    return draw(robot, positions, robot.spheres(positions), PlacedSolid.of(problem, positions));
  }

  private static Figure draw(
      Robot robot, double[] positions, List<Sphere> spheres, List<PlacedSolid> solids) {
    if (spheres.isEmpty()) {
      throw new InvalidInputException(
          "no link of the robot has any geometry to draw. Give them <collision> elements.");
    }
    List<double[]> links =
        robot.links().stream().map(link -> robot.triangles(link, positions)).toList();
    List<Range> own = IntStream.range(0, 3).mapToObj(axis -> extent(spheres, axis)).toList();
    List<Range> extents =
        IntStream.range(0, 3)
            .mapToObj(axis -> widened(own.get(axis), longest(own), solids, axis))
            .toList();
    double half = 0.55 * longest(extents);
    List<Scale> scales =
        IntStream.range(0, 3)
            .mapToObj(
                axis ->
                    new Scale(
                        AXES.get(axis),
                        Range.shift(
                            new Range(-half, half), extents.get(axis).getCentralValue(), true),
                        SIDE))
            .toList();
    return new Figure(
        Panel.columns(
            robot.name() + ", covered by " + spheres.size() + " spheres",
            List.of(
                List.of(view(spheres, links, solids, scales, 0, 2)),
                List.of(view(spheres, links, solids, scales, 1, 2)),
                List.of(view(spheres, links, solids, scales, 0, 1)))));
  }

  private static double centre(Sphere sphere, int axis) {
    return axis == 0 ? sphere.x() : axis == 1 ? sphere.y() : sphere.z();
  }

  private static Range extent(List<Sphere> spheres, int axis) {
    return Panel.around(
        spheres.stream()
            .flatMapToDouble(
                s -> DoubleStream.of(centre(s, axis) - s.radius(), centre(s, axis) + s.radius())),
        0);
  }

  private static double longest(List<Range> extents) {
    return extents.stream().mapToDouble(Range::getLength).max().orElseThrow();
  }

  /** Takes in the sides of solids that are near, so that a wide floor does not shrink the robot. */
  private static Range widened(Range own, double size, List<PlacedSolid> solids, int axis) {
    return Panel.around(
        Stream.concat(Stream.of(own), solids.stream().map(solid -> solid.extent(axis)))
            .flatMapToDouble(range -> DoubleStream.of(range.getLowerBound(), range.getUpperBound()))
            .filter(side -> Math.abs(side - own.getCentralValue()) < size),
        0);
  }

  private static Panel view(
      List<Sphere> spheres,
      List<double[]> links,
      List<PlacedSolid> solids,
      List<Scale> scales,
      int across,
      int up) {
    var panel = new Panel(scales.get(across), scales.get(up));
    for (PlacedSolid solid : solids) {
      Shape outline = solid.outline(across, up);
      if (solid.isFence()) {
        panel.stroke(outline, Pen.dashed(Style.VERMILION), "fence");
      } else {
        panel.fill(outline, OBSTACLE, "obstacles");
        panel.stroke(outline, Pen.thin(Style.VERMILION), "");
      }
    }
    for (Sphere sphere : spheres) {
      double r = sphere.radius();
      var disc =
          new Ellipse2D.Double(centre(sphere, across) - r, centre(sphere, up) - r, 2 * r, 2 * r);
      panel.fill(disc, Style.SKY, "spheres");
      panel.stroke(disc, OUTLINE, "");
    }
    links.forEach(triangles -> panel.fill(silhouette(triangles, across, up), Style.PALE, "links"));
    return panel;
  }

  /** All triangles are wound one way, so that those behind do not cancel those in front. */
  private static Shape silhouette(double[] triangles, int across, int up) {
    var path = new Path2D.Double(Path2D.WIND_NON_ZERO);
    for (int at = 0; at < triangles.length; at += 9) {
      int x = at + across;
      int y = at + up;
      int side =
          Line2D.relativeCCW(
              triangles[x],
              triangles[y],
              triangles[x + 3],
              triangles[y + 3],
              triangles[x + 6],
              triangles[y + 6]);
      int second = side > 0 ? 3 : 6;
      path.moveTo(triangles[x], triangles[y]);
      path.lineTo(triangles[x + second], triangles[y + second]);
      path.lineTo(triangles[x + 9 - second], triangles[y + 9 - second]);
      path.closePath();
    }
    return path;
  }
}
