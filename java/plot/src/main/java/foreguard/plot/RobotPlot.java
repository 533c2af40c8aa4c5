package foreguard.plot;

import foreguard.internal.chart.Panel;
import foreguard.internal.chart.Panel.Scale;
import foreguard.internal.chart.Pen;
import foreguard.internal.chart.Style;
import foreguard.robot.Robot;
import foreguard.robot.Robot.Sphere;
import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jfree.data.Range;

/** The picture of a robot and of the spheres that cover it. */
public final class RobotPlot {
  private static final double SIDE = 330;
  private static final List<String> AXES = List.of("x (m)", "y (m)", "z (m)");
  private static final Pen OUTLINE = Pen.solid(new Color(0x400072B2, true), 0.3f);

  private RobotPlot() {}

  /** Draws the links over their spheres from the side, the front and above, at one scale. */
  public static Figure of(Robot robot, double... positions) {
    List<Sphere> spheres = robot.spheres(positions);
    List<double[]> links =
        robot.links().stream().map(link -> robot.triangles(link, positions)).toList();
    List<Range> extents = IntStream.range(0, 3).mapToObj(axis -> extent(spheres, axis)).toList();
    double half = extents.stream().mapToDouble(Range::getLength).max().orElseThrow() / 2;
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
                List.of(view(spheres, links, scales, 0, 2)),
                List.of(view(spheres, links, scales, 1, 2)),
                List.of(view(spheres, links, scales, 0, 1)))));
  }

  private static double centre(Sphere sphere, int axis) {
    return axis == 0 ? sphere.x() : axis == 1 ? sphere.y() : sphere.z();
  }

  private static Range extent(List<Sphere> spheres, int axis) {
    return Panel.around(
        spheres.stream()
            .flatMapToDouble(
                s -> DoubleStream.of(centre(s, axis) - s.radius(), centre(s, axis) + s.radius())),
        0.05);
  }

  private static Panel view(
      List<Sphere> spheres, List<double[]> links, List<Scale> scales, int across, int up) {
    var panel = new Panel(scales.get(across), scales.get(up));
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
