package foreguard.plot;

import foreguard.internal.chart.Panel;
import foreguard.internal.chart.Panel.Scale;
import foreguard.internal.chart.Pen;
import foreguard.internal.chart.PointLabels;
import foreguard.internal.chart.Style;
import foreguard.internal.output.Numbers;
import foreguard.simulation.Run;
import java.awt.Color;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jfree.data.Range;

/** A run's path among its obstacles, beside the unfiltered path and the filter's plans. */
final class PathView {
  private static final double WIDTH = Signals.WIDTH;
  private static final Range HEIGHTS = new Range(170, 480);
  private static final double MARKER_SECONDS = 2;
  private static final int MOST_MARKERS = 200;
  private static final int MARKERS_OF_A_SHORT_RUN = 10;
  private static final int MOST_PLANS = 3;
  private static final int MOST_APPROACHES = 12;
  private static final int AVOIDED_POINTS = 1000;
  private static final int TRACK_POINTS = 400;

  /** The picture holds the sensors' points within so many of the robot's lengths. */
  private static final double BODIES_AROUND = 5;

  private final Run run;
  private final RunPlane plane;
  private final List<ObstacleView> obstacles;
  private final List<ObstacleView> moving;
  private final List<Point2D> filtered;
  private final List<Point2D> unfiltered;
  private final FallbackMarks fallback;
  private final double markerSeconds;
  private final List<Integer> markers = new ArrayList<>();
  private final Scale across;
  private final Scale up;

  PathView(Run run, Run unfilteredRun) {
    this.run = run;
    plane = new RunPlane(run);
    obstacles = ObstacleView.all(plane, unfilteredRun);
    moving = obstacles.stream().filter(obstacle -> obstacle.hasTrack).toList();
    filtered = plane.path(run);
    unfiltered = plane.path(unfilteredRun);
    fallback = new FallbackMarks(run);
    double duration = Signals.duration(run);
    markerSeconds =
        duration > 0 && duration < MARKER_SECONDS
            ? Style.roundStep(duration / MARKERS_OF_A_SHORT_RUN)
            : Math.max(MARKER_SECONDS, Style.roundStep(duration / MOST_MARKERS));
    double due = 0;
    for (int step = 0; step < run.size(); step++) {
      if (run.time(step) >= due - 1e-9 * markerSeconds) {
        markers.add(step);
        due = markerSeconds * (Math.floor(run.time(step) / markerSeconds + 1e-9) + 1);
      }
    }
    List<Rectangle2D> bounds = bounds();
    var xs = bounds.stream().flatMapToDouble(box -> DoubleStream.of(box.getMinX(), box.getMaxX()));
    var ys = bounds.stream().flatMapToDouble(box -> DoubleStream.of(box.getMinY(), box.getMaxY()));
    Range x = Panel.around(xs, plane.overTime ? 0 : 0.03);
    Range y = Panel.around(ys, 0.08);
    double height = WIDTH / 2.5;
    if (plane.toScale) {
      height = (double) Math.round(HEIGHTS.constrain(WIDTH * y.getLength() / x.getLength()));
      double unitsPerPoint = Math.max(x.getLength() / WIDTH, y.getLength() / height);
      x = stretch(x, unitsPerPoint * WIDTH);
      y = stretch(y, unitsPerPoint * height);
    }
    across = new Scale(plane.xLabel, x, WIDTH);
    up = new Scale(plane.yLabel, y, height);
  }

  /** Boxes round all that the picture must hold. */
  private List<Rectangle2D> bounds() {
    var boxes = new ArrayList<Rectangle2D>();
    filtered.forEach(at -> boxes.add(new Rectangle2D.Double(at.getX(), at.getY(), 0, 0)));
    if (!plane.shapes.robot().isEmpty()) {
      markers.forEach(step -> boxes.add(plane.shapes.robotAt(run.state(step)).getBounds2D()));
      Rectangle2D body = plane.shapes.robotAt(run.state(0)).getBounds2D();
      double near = BODIES_AROUND * Math.max(body.getWidth(), body.getHeight());
      markers.forEach(step -> boxes.addAll(plane.sensed.bounds(step, filtered.get(step), near)));
    }
    int stepsAround = markers.size() > 1 ? markers.get(1) : run.size();
    obstacles.forEach(obstacle -> boxes.addAll(obstacle.bounds(stepsAround)));
    return boxes;
  }

  private static Range stretch(Range range, double length) {
    return new Range(range.getCentralValue() - length / 2, range.getCentralValue() + length / 2);
  }

  Panel whole() {
    var panel = new Panel(across, up);
    var labels = new PointLabels(panel);
    obstacles.forEach(obstacle -> obstacle.drawStill(panel));
    obstacles.forEach(obstacle -> obstacle.drawShapes(panel, obstacle.closest));
    plane.sensed.draw(panel, obstacles.get(0).closest, " when closest");
    List<ObstacleView> tightestFirst =
        obstacles.stream()
            .sorted(Comparator.comparingDouble(obstacle -> run.clearance(obstacle.closest)))
            .limit(MOST_APPROACHES)
            .toList();
    addPaths(panel, run.size() - 1);
    if (plane.sensed.isEmpty()) {
      tightestFirst.stream()
          .limit(MOST_PLANS)
          .filter(obstacle -> run.plan(obstacle.closest).length > 0)
          .forEach(one -> addPlan(panel, one.closest, Pen.thin(Style.GREEN), "plan when closest"));
    } else {
      // Such a robot is often closest at rest, where its plan shows nothing.
      markers.forEach(step -> addPlan(panel, step, Pen.solid(Style.GREEN), "plan"));
    }
    markers.forEach(step -> addRobot(panel, step, Style.BLUE));
    for (int rank = 0; rank < tightestFirst.size(); rank++) {
      if (rank < MOST_PLANS || tightestFirst.get(rank).isTimed()) {
        addApproach(panel, tightestFirst.get(rank), labels);
      }
    }
    if (!moving.isEmpty()) {
      ObstacleView first = moving.get(0);
      markers.forEach(k -> labels.add(seconds(run.time(k)), filtered.get(k), first.middle(k)));
    }
    for (ObstacleView obstacle : moving) {
      markers.forEach(k -> labels.add(seconds(run.time(k)), obstacle.middle(k), filtered.get(k)));
    }
    labels.drawAvoiding(thinned(run.size() - 1, AVOIDED_POINTS, filtered::get));
    return panel;
  }

  Panel until(int step) {
    var panel = new Panel(across, up);
    obstacles.forEach(obstacle -> obstacle.drawAt(panel, step));
    obstacles.forEach(obstacle -> obstacle.drawShapes(panel, step));
    plane.sensed.draw(panel, step, "");
    addPaths(panel, step);
    addRobot(panel, step, Style.BLUE);
    // The key is in every frame or in none, so that the legend stands still.
    boolean plans = markers.stream().anyMatch(marker -> run.plan(marker).length > 0);
    addPlan(panel, step, Pen.solid(Style.GREEN), plans ? "plan" : "");
    panel.dot(unfiltered.get(unfilteredStep(step)), 10, Style.VERMILION, "");
    fallback.halo(panel, filtered.get(step), step);
    panel.dot(filtered.get(step), 12, Style.BLUE, "");
    return panel;
  }

  /** An unfiltered run that ends early, by overflow, stays at its last point. */
  private int unfilteredStep(int step) {
    return Math.min(step, unfiltered.size() - 1);
  }

  /**
   * Against time, a plan is an upright bar over the values that it visits. Any outline is dotted
   * where the plan ends.
   */
  private void addPlan(Panel panel, int step, Pen pen, String label) {
    double[][] plan = run.plan(step);
    panel.line(
        Arrays.stream(plan).map(knot -> plane.project(run.time(step), knot)).toList(), pen, label);
    if (plan.length > 0) {
      panel.stroke(plane.shapes.robotAt(plan[plan.length - 1]), Pen.dotted(Style.GREEN), "");
    }
  }

  private void addRobot(Panel panel, int step, Color colour) {
    double[] state = run.state(step);
    panel.stroke(plane.shapes.robotAt(state), Pen.thin(colour), "");
    plane.heading.ifPresent(
        angle -> panel.arrow(filtered.get(step), state[angle], Pen.thin(Style.INK), "heading"));
  }

  private void addApproach(Panel panel, ObstacleView obstacle, PointLabels labels) {
    double unit = Math.pow(10, Math.min(-1, Math.floor(Math.log10(Signals.duration(run))) - 2));
    String time = seconds(Math.round(run.time(obstacle.closest) / unit) * unit);
    Point2D robot = filtered.get(obstacle.closest);
    Point2D middle = obstacle.middle(obstacle.closest);
    if (obstacle.hasTrack) {
      panel.line(List.of(robot, middle), Pen.dotted(Style.INK), "");
      panel.dot(middle, 8, Style.INK, "");
      labels.add(time, middle, robot);
    }
    addRobot(panel, obstacle.closest, Style.INK);
    panel.dot(robot, 8, Style.INK, "closest approach");
    labels.add(time, robot, middle);
  }

  private void addPaths(Panel panel, int last) {
    List<Integer> passed = markers.stream().filter(step -> step <= last).toList();
    for (ObstacleView obstacle : moving) {
      List<Point2D> track = thinned(last, TRACK_POINTS, obstacle::middle);
      panel.line(track, Pen.solid(Style.ORANGE), "obstacle's track");
      passed.forEach(step -> panel.dot(obstacle.middle(step), 7.5, Style.ORANGE, ""));
    }
    plane.sensed.drawTracks(panel, last);
    fallback.underlay(panel, filtered, last);
    List<Point2D> astray = unfiltered.subList(0, unfilteredStep(last) + 1);
    panel.line(astray, Pen.dashed(Style.VERMILION), "without the filter");
    panel.line(filtered.subList(0, last + 1), Pen.solid(Style.BLUE), "with the filter");
    String every = "every " + seconds(markerSeconds);
    passed.forEach(step -> panel.dot(filtered.get(step), 7.5, Style.BLUE, every));
    if (!run.isSafe()) {
      Point2D gap = new Point2D.Double(Double.NaN, Double.NaN);
      var broken =
          IntStream.rangeClosed(0, last)
              .mapToObj(k -> run.clearance(k) < 0 ? filtered.get(k) : gap);
      panel.line(broken.toList(), Pen.solid(Style.INK, 3.5f), "constraint broken");
    }
  }

  /** The points at evenly spread steps, from the first to the last. */
  private static List<Point2D> thinned(int last, int most, IntFunction<Point2D> pointAtStep) {
    int gaps = Math.min(most, last + 1);
    return IntStream.rangeClosed(0, gaps)
        .mapToObj(i -> pointAtStep.apply((int) ((long) last * i / gaps)))
        .toList();
  }

  private static String seconds(double time) {
    return Numbers.brief(time) + " s";
  }
}
