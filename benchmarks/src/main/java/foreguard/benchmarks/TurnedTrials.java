package foreguard.benchmarks;

import foreguard.simulation.Run;
import foreguard.simulation.Scenario;
import foreguard.simulation.Simulation;
import java.awt.geom.AffineTransform;
import java.awt.geom.Area;
import java.awt.geom.Line2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Runs the turned shelf's scenario at random angles, at rest and turning, as CSV. The gap between
 * the two rectangles comes from the JDK's geometry, at every step.
 */
public final class TurnedTrials {
  private static final Path WORLD = Path.of("examples", "world");
  private static final Rectangle2D ROBOT = new Rectangle2D.Double(-0.5, -0.3, 1, 0.6);
  private static final Rectangle2D SHELF = new Rectangle2D.Double(-1.2, -0.5, 2.4, 1);
  private static final double FASTEST = 0.5;

  private TurnedTrials() {}

  /** Takes the number of runs at rest, and the number that turn. */
  public static void main(String[] arguments) throws IOException {
    if (arguments.length != 2) {
      throw new IllegalArgumentException("usage: TurnedTrials AT_REST TURNING");
    }
    int atRest = Integer.parseInt(arguments[0]);
    Path folder = Files.createDirectories(Path.of("benchmarks", "target"));
    Tables.of(WORLD.resolve("shelf.yaml")).save(folder.resolve("shelf.npz"));
    String text =
        Files.readString(WORLD.resolve("turned-run.yaml"))
            .replace("problem: shelf.yaml", "table: shelf.npz");
    var random = new Random(1);
    System.out.println("angle,rate,least_gap,least_gap_unfiltered,steps_not_safe,final_x");
    for (int n = 0; n < atRest + Integer.parseInt(arguments[1]); n++) {
      double angle = random.nextDouble(-Math.PI, Math.PI);
      double rate = n < atRest ? 0 : random.nextDouble(-FASTEST, FASTEST);
      String turn = "turn: %s + %s*t".formatted(angle, rate);
      var simulation = Simulation.of(Scenario.parse(text.replace("turn: 45*deg", turn), folder));
      Run run = simulation.run();
      System.out.printf(
          Locale.ROOT,
          "%.4f,%.4f,%.4f,%.4f,%s,%.2f%n",
          angle,
          rate,
          leastGap(run, angle, rate),
          leastGap(simulation.runUnfiltered(), angle, rate),
          IntStream.range(0, run.size()).filter(step -> !run.status(step).isSafe()).count(),
          run.state(run.size() - 1)[0]);
    }
  }

  /** Returns -1 if the rectangles ever overlap. */
  private static double leastGap(Run run, double angle, double rate) {
    double least = Double.POSITIVE_INFINITY;
    for (int step = 0; step < run.size(); step++) {
      double[] state = run.state(step);
      var robot = AffineTransform.getTranslateInstance(state[0], state[1]);
      robot.rotate(state[2]);
      var shelf = AffineTransform.getRotateInstance(angle + rate * run.time(step));
      var shared = new Area(robot.createTransformedShape(ROBOT));
      shared.intersect(new Area(shelf.createTransformedShape(SHELF)));
      if (!shared.isEmpty()) {
        return -1;
      }
      Point2D[] one = corners(ROBOT, robot);
      Point2D[] other = corners(SHELF, shelf);
      least = Math.min(least, Math.min(fromCorners(one, other), fromCorners(other, one)));
    }
    return least;
  }

  private static Point2D[] corners(Rectangle2D box, AffineTransform place) {
    Point2D[] corners = {
      new Point2D.Double(box.getMinX(), box.getMinY()),
      new Point2D.Double(box.getMaxX(), box.getMinY()),
      new Point2D.Double(box.getMaxX(), box.getMaxY()),
      new Point2D.Double(box.getMinX(), box.getMaxY())
    };
    place.transform(corners, 0, corners, 0, corners.length);
    return corners;
  }

  private static double fromCorners(Point2D[] corners, Point2D[] polygon) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < polygon.length; i++) {
      var edge = new Line2D.Double(polygon[i], polygon[(i + 1) % polygon.length]);
      for (Point2D corner : corners) {
        least = Math.min(least, edge.ptSegDist(corner));
      }
    }
    return least;
  }
}
