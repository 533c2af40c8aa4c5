package foreguard.plot;

import foreguard.internal.chart.Panel;
import foreguard.internal.chart.Style;
import foreguard.internal.output.Numbers;
import foreguard.simulation.Run;
import java.awt.Stroke;
import java.awt.geom.Point2D;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** A run's path among its obstacles, beside the unfiltered path and the filter's plans. */
final class PathView {
  private static final double MARKER_SECONDS = 2;
  private static final int MOST_MARKERS = 200;
  private static final int MARKERS_OF_A_SHORT_RUN = 10;
  private static final int MOST_PLANS = 3;
  private static final int MOST_APPROACHES = 12;
  private static final int AVOIDED_POINTS = 1000;

  private final Run run;
  private final Scene scene;
  private final List<ObstacleView> obstacles;
  private final BodyView bodies;
  private final Trace filtered;
  private final Trace unfiltered;
  private final double markerSeconds;
  private final List<Integer> markers = new ArrayList<>();
  private final Window window;

  PathView(Run run, Run unfilteredRun) {
    this.run = run;
    scene = new Scene(run);
    obstacles =
        Encounter.all(run, scene).stream()
            .map(encounter -> new ObstacleView(run, unfilteredRun, scene, encounter))
            .toList();
    bodies = new BodyView(run, scene);
    filtered = Trace.of(scene, run);
    unfiltered = Trace.of(scene, unfilteredRun);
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
    var xs = new DoubleSummaryStatistics();
    var ys = new DoubleSummaryStatistics();
    filtered.include(xs, ys);
    markers.forEach(step -> bodies.include(step, xs, ys));
    int stepsAround = markers.size() > 1 ? markers.get(1) : run.size();
    obstacles.forEach(obstacle -> obstacle.include(stepsAround, xs, ys));
    window = Window.around(scene, xs, ys);
  }

  double height() {
    return window.height();
  }

  Panel whole() {
    Panel panel = scene.panel(window.x(), window.y());
    var labels = new TimeLabels(window);
    obstacles.stream()
        .map(obstacle -> obstacle.fillStill(panel, window))
        .toList()
        .forEach(Runnable::run);
    obstacles.forEach(obstacle -> obstacle.addShapes(panel, bodies, obstacle.closest()));
    List<ObstacleView> tightestFirst =
        obstacles.stream()
            .sorted(Comparator.comparingDouble(obstacle -> run.clearance(obstacle.closest())))
            .limit(MOST_APPROACHES)
            .toList();
    tightestFirst.stream()
        .limit(MOST_PLANS)
        .forEach(obstacle -> addPlan(panel, obstacle.closest(), Style.THIN, "plan when closest"));
    addPaths(panel, run.size() - 1);
    markers.forEach(step -> bodies.addRobot(panel, window, step, Style.BLUE));
    for (int rank = 0; rank < tightestFirst.size(); rank++) {
      if (rank < MOST_PLANS || tightestFirst.get(rank).isTimed()) {
        addApproach(panel, tightestFirst.get(rank), labels);
      }
    }
    List<ObstacleView> moving = obstacles.stream().filter(ObstacleView::hasTrack).toList();
    if (!moving.isEmpty()) {
      markers.forEach(
          step -> labels.add(filtered.at(step), run.time(step), moving.get(0).middle(step)));
    }
    for (ObstacleView obstacle : moving) {
      markers.forEach(step -> labels.add(obstacle.middle(step), run.time(step), filtered.at(step)));
    }
    for (int step = 0; step < run.size(); step += 1 + run.size() / AVOIDED_POINTS) {
      labels.avoid(filtered.at(step));
    }
    labels.draw(panel);
    return panel;
  }

  Panel until(int step) {
    Panel panel = scene.panel(window.x(), window.y());
    obstacles.stream()
        .map(obstacle -> obstacle.fillAt(panel, window, step))
        .toList()
        .forEach(Runnable::run);
    obstacles.forEach(obstacle -> obstacle.addShapes(panel, bodies, step));
    addPaths(panel, step);
    bodies.addRobot(panel, window, step, Style.BLUE);
    // The key is in every frame or in none, so that the legend stands still.
    if (markers.stream().anyMatch(marker -> run.plan(marker).length > 0)) {
      panel.keyLine("plan", Style.GREEN, Style.SOLID);
    }
    addPlan(panel, step, Style.SOLID, "plan");
    unfiltered.dot(panel, step, 10, Style.VERMILION);
    filtered.dot(panel, step, 12, Style.BLUE);
    return panel;
  }

  /** Against time, a plan is an upright bar over the values that it visits. */
  private void addPlan(Panel panel, int step, Stroke stroke, String key) {
    double[][] plan = run.plan(step);
    if (plan.length > 0) {
      new Trace(plan.length, i -> scene.project(run.time(step), plan[i]))
          .line(panel, plan.length, Style.GREEN, stroke);
      panel.keyLine(key, Style.GREEN, stroke);
    }
  }

  private void addApproach(Panel panel, ObstacleView obstacle, TimeLabels labels) {
    int step = obstacle.closest();
    double unit = Math.pow(10, Math.min(-1, Math.floor(Math.log10(Signals.duration(run))) - 2));
    double time = Math.round(run.time(step) / unit) * unit;
    var ends = new Trace(2, end -> end == 0 ? filtered.at(step) : obstacle.middle(step));
    if (obstacle.hasTrack()) {
      ends.line(panel, 1, Style.INK, Style.DOTTED);
      ends.dot(panel, 1, 8, Style.INK);
      labels.add(ends.at(1), time, ends.at(0));
    }
    bodies.addRobot(panel, window, step, Style.INK);
    ends.dot(panel, 0, 8, Style.INK);
    labels.add(ends.at(0), time, ends.at(1));
    panel.keyDot("closest approach", Style.INK);
  }

  private void addPaths(Panel panel, int last) {
    List<Integer> passed = markers.stream().filter(step -> step <= last).toList();
    obstacles.stream()
        .filter(ObstacleView::hasTrack)
        .forEach(one -> one.addTrack(panel, last, passed));
    unfiltered.line(panel, last, Style.VERMILION, Style.DASHED);
    filtered.line(panel, last, Style.BLUE, Style.SOLID);
    passed.forEach(step -> filtered.dot(panel, step, 7.5, Style.BLUE));
    panel.keyLine("with the filter", Style.BLUE, Style.SOLID);
    panel.keyDot("every " + Numbers.brief(markerSeconds) + " s", Style.BLUE);
    panel.keyLine("without", Style.VERMILION, Style.DASHED);
    if (!run.isSafe()) {
      var gap = new Point2D.Double(Double.NaN, Double.NaN);
      new Trace(last + 1, step -> run.clearance(step) < 0 ? filtered.at(step) : gap)
          .line(panel, last, Style.INK, Style.BOLD);
      panel.keyLine("constraint broken", Style.INK, Style.BOLD);
    }
  }
}
