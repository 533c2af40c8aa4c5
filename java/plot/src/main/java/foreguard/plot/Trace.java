package foreguard.plot;

import foreguard.internal.chart.Panel;
import foreguard.simulation.Run;
import java.awt.Color;
import java.awt.Stroke;
import java.awt.geom.Point2D;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.IntFunction;

/** A point of the plane for each step. One that ends early, by overflow, stays at its last. */
final class Trace {
  private final double[] xs;
  private final double[] ys;

  Trace(int size, IntFunction<Point2D> pointAtStep) {
    xs = new double[size];
    ys = new double[size];
    for (int step = 0; step < size; step++) {
      Point2D point = pointAtStep.apply(step);
      xs[step] = point.getX();
      ys[step] = point.getY();
    }
  }

  static Trace of(Scene scene, Run run) {
    return new Trace(run.size(), step -> scene.project(run.time(step), run.state(step)));
  }

  Point2D at(int step) {
    return new Point2D.Double(xs[clamp(step)], ys[clamp(step)]);
  }

  void include(DoubleSummaryStatistics across, DoubleSummaryStatistics up) {
    Arrays.stream(xs).forEach(across);
    Arrays.stream(ys).forEach(up);
  }

  void line(Panel panel, int last, Color colour, Stroke stroke) {
    panel.line(Arrays.copyOf(xs, clamp(last) + 1), ys, colour, stroke);
  }

  void dot(Panel panel, int step, double size, Color colour) {
    panel.dot(xs[clamp(step)], ys[clamp(step)], size, colour);
  }

  private int clamp(int step) {
    return Math.min(step, xs.length - 1);
  }
}
