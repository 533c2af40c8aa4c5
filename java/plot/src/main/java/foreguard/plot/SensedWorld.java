package foreguard.plot;

import foreguard.internal.chart.Panel;
import foreguard.internal.chart.Pen;
import foreguard.internal.chart.Style;
import foreguard.internal.loop.CloudSensor;
import foreguard.internal.loop.Laser;
import foreguard.internal.loop.Tracker;
import foreguard.simulation.Run;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The world that a run's sensors see, and the points that they gave the filter. */
final class SensedWorld {
  private static final int TRACK_POINTS = 200;

  private final Run run;
  private final List<CloudSensor> sensors;
  private final ConstraintShapes world;

  SensedWorld(Run run, List<CloudSensor> sensors) {
    this.run = run;
    this.sensors = sensors;
    world =
        ConstraintShapes.inTime(sensors.stream().flatMap(each -> each.world().stream()).toList());
  }

  boolean isEmpty() {
    return sensors.isEmpty();
  }

  /** What a picture must hold of a step: the points within a distance of the robot. */
  List<Rectangle2D> bounds(int step, Point2D robot, double distance) {
    return sensors.stream()
        .flatMap(sensor -> points(sensor, step).stream())
        .filter(point -> point.distance(robot) <= distance)
        .<Rectangle2D>map(point -> new Rectangle2D.Double(point.getX(), point.getY(), 0, 0))
        .toList();
  }

  /** Draws the world as it is at a step, and the newest points. Their labels end as given. */
  void draw(Panel panel, int step, String when) {
    world.drawMaps(panel, new AffineTransform());
    if (!world.obstacle().isEmpty()) {
      Shape shapes = world.obstacleAt(new double[] {run.time(step)});
      panel.fill(shapes, Style.GREY, "true shapes" + when);
    }
    for (CloudSensor sensor : sensors) {
      boolean scans = sensor.device() instanceof Laser;
      panel.specks(
          points(sensor, step),
          scans ? 2.6 : 5,
          scans ? Style.ORANGE : Style.SKY,
          sensor.cloud() + when);
    }
  }

  /** Draws the way of each tracked ball, up to a step. */
  void drawTracks(Panel panel, int last) {
    for (CloudSensor sensor : sensors) {
      if (sensor.device() instanceof Tracker tracker) {
        for (Tracker.Target target : tracker.targets()) {
          List<Point2D> track =
              IntStream.rangeClosed(0, TRACK_POINTS)
                  .mapToDouble(i -> run.time(last) * i / TRACK_POINTS)
                  .<Point2D>mapToObj(
                      t ->
                          new Point2D.Double(
                              target.centre().get(0).at(t), target.centre().get(1).at(t)))
                  .toList();
          panel.line(track, Pen.dotted(Style.GREY), "");
        }
      }
    }
  }

  private List<Point2D> points(CloudSensor sensor, int step) {
    return Arrays.stream(run.points(sensor.cloud(), step))
        .<Point2D>map(point -> new Point2D.Double(point[0], point[1]))
        .toList();
  }
}
