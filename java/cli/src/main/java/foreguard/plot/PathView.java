package foreguard.plot;

import foreguard.internal.chart.Contour;
import foreguard.internal.chart.Panel;
import foreguard.internal.chart.Style;
import foreguard.internal.output.Numbers;
import foreguard.simulation.Obstacle;
import foreguard.simulation.Run;
import java.awt.Color;
import java.awt.Stroke;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jfree.data.Range;

/** A run's path among its obstacles, beside the unfiltered path. */
final class PathView {
  static final double WIDTH = 760;
  private static final double LEAST_HEIGHT = 170;
  private static final double GREATEST_HEIGHT = 480;
  private static final double MARKER_SECONDS = 2;
  private static final double LABEL_GAP = 8;
  private static final int MOST_MARKERS = 200;
  private static final int SAMPLES = 260;
  private static final int FRAME_SAMPLES = 130;

  private final Run run;
  private final Scene scene;
  private final List<Obstacle> obstacles;
  private final Track filtered;
  private final Track unfiltered;
  private final Range xRange;
  private final Range yRange;
  private final double height;

  /** A run whose state overflows ends early, and then stays at its last point. */
  private static final class Track {
    final double[] xs;
    final double[] ys;

    Track(Scene scene, Run run) {
      xs = scene.xs(run);
      ys = scene.ys(run);
    }

    int clamp(int step) {
      return Math.min(step, xs.length - 1);
    }

    void line(Panel panel, int last, Color colour, Stroke stroke) {
      panel.line(Arrays.copyOf(xs, clamp(last) + 1), ys, colour, stroke);
    }

    void dot(Panel panel, int step, double size, Color colour) {
      panel.dot(xs[clamp(step)], ys[clamp(step)], size, colour);
    }
  }

  PathView(Run run, Run unfilteredRun) {
    this.run = run;
    scene = new Scene(run);
    obstacles = run.scenario().obstacles();
    filtered = new Track(scene, run);
    unfiltered = new Track(scene, unfilteredRun);
    DoubleSummaryStatistics xs = Arrays.stream(filtered.xs).summaryStatistics();
    DoubleSummaryStatistics ys = Arrays.stream(filtered.ys).summaryStatistics();
    obstacles.forEach(obstacle -> scene.include(obstacle, stepWhenLargest(obstacle), xs, ys));
    Range x = Panel.around(xs, scene.isOverTime() ? 0 : 0.03);
    Range y = Panel.around(ys, 0.08);
    if (scene.isToScale()) {
      double natural = WIDTH * y.getLength() / x.getLength();
      height = Math.round(Math.max(LEAST_HEIGHT, Math.min(GREATEST_HEIGHT, natural)));
      double unitsPerPoint = Math.max(x.getLength() / WIDTH, y.getLength() / height);
      xRange = stretch(x, unitsPerPoint * WIDTH);
      yRange = stretch(y, unitsPerPoint * height);
    } else {
      height = WIDTH / 2.5;
      xRange = x;
      yRange = y;
    }
  }

  double height() {
    return height;
  }

  Panel whole() {
    Panel panel = scene.panel(xRange, yRange);
    boolean changing = false;
    for (Obstacle obstacle : obstacles) {
      int closest = stepWhenClosest(obstacle);
      Contour region = addObstacle(panel, obstacle, closest, SAMPLES);
      int largest = stepWhenLargest(obstacle);
      if (!scene.isOverTime() && largest != argmin(k -> -shift(obstacle, k))) {
        changing = true;
        Contour outline = scene.forbidden(obstacle, largest, xRange, yRange, SAMPLES);
        panel.stroke(outline.edge(), Style.GREY, Style.DOTTED);
        labelWithTime(panel, region, closest);
      }
    }
    addPaths(panel, run.size() - 1);
    panel.keyRegion(changing ? "obstacle when closest" : "obstacle", Style.PALE);
    if (changing) {
      panel.keyLine("at its largest", Style.GREY, Style.DOTTED);
    }
    return panel;
  }

  Panel until(int step) {
    Panel panel = scene.panel(xRange, yRange);
    obstacles.forEach(obstacle -> addObstacle(panel, obstacle, step, FRAME_SAMPLES));
    addPaths(panel, step);
    panel.keyRegion("obstacle", Style.PALE);
    unfiltered.dot(panel, step, 10, Style.VERMILION);
    filtered.dot(panel, step, 12, Style.BLUE);
    return panel;
  }

  private Contour addObstacle(Panel panel, Obstacle obstacle, int step, int samples) {
    Contour region = scene.forbidden(obstacle, step, xRange, yRange, samples);
    panel.fill(region.region(), Style.PALE);
    panel.stroke(region.edge(), Style.GREY, Style.THIN);
    return region;
  }

  /** The label stands just outside the obstacle, on the side away from the path. */
  private void labelWithTime(Panel panel, Contour region, int step) {
    Rectangle2D box = region.region().getBounds2D();
    if (!box.isEmpty()) {
      double side = filtered.ys[step] > box.getCenterY() ? -1 : 1;
      String time = Numbers.brief(Math.round(run.time(step) * 10) / 10.0);
      double offset = box.getHeight() / 2 + LABEL_GAP * yRange.getLength() / height;
      panel.text(box.getCenterX(), box.getCenterY() + side * offset, time + " s");
    }
  }

  private void addPaths(Panel panel, int last) {
    unfiltered.line(panel, last, Style.VERMILION, Style.DASHED);
    filtered.line(panel, last, Style.BLUE, Style.SOLID);
    double seconds =
        Math.max(MARKER_SECONDS, Style.roundStep(Signals.duration(run) / MOST_MARKERS));
    double due = 0;
    for (int step = 0; step <= last; step++) {
      if (run.time(step) >= due - 1e-9) {
        filtered.dot(panel, step, 7.5, Style.BLUE);
        due = seconds * (Math.floor(run.time(step) / seconds + 1e-9) + 1);
      }
    }
    panel.keyLine("with the filter", Style.BLUE, Style.SOLID);
    panel.keyDot("every " + Numbers.brief(seconds) + " s", Style.BLUE);
    panel.keyLine("without", Style.VERMILION, Style.DASHED);
    if (!run.isSafe()) {
      double[] broken = new double[last + 1];
      Arrays.setAll(broken, step -> run.clearance(step) < 0 ? filtered.xs[step] : Double.NaN);
      panel.line(broken, filtered.ys, Style.INK, Style.BOLD);
      panel.keyLine("constraint broken", Style.INK, Style.BOLD);
    }
  }

  /** By h alone, so that a safe path never enters the obstacle as it was at that step. */
  private int stepWhenClosest(Obstacle obstacle) {
    var unshifted = new Obstacle(obstacle.at(), time -> 0);
    return argmin(step -> unshifted.clearance(run.table(), 0, run.state(step)));
  }

  private int stepWhenLargest(Obstacle obstacle) {
    return argmin(step -> shift(obstacle, step));
  }

  private double shift(Obstacle obstacle, int step) {
    return obstacle.shift().applyAsDouble(run.time(step));
  }

  private int argmin(IntToDoubleFunction valueAtStep) {
    double[] values = Signals.series(run, valueAtStep);
    int best = 0;
    for (int step = 1; step < values.length; step++) {
      best = values[step] < values[best] ? step : best;
    }
    return best;
  }

  private static Range stretch(Range range, double length) {
    return new Range(range.getCentralValue() - length / 2, range.getCentralValue() + length / 2);
  }
}
