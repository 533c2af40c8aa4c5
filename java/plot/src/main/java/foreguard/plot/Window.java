package foreguard.plot;

import foreguard.internal.chart.Contour;
import foreguard.internal.chart.Panel;
import java.awt.geom.Point2D;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleBinaryOperator;
import org.jfree.data.Range;

/** The part of the plane that a picture shows, and its height on the page. */
record Window(Range x, Range y, double height) {
  static final double WIDTH = 760;
  private static final double LEAST_HEIGHT = 170;
  private static final double GREATEST_HEIGHT = 480;

  /** Holds these extents, to scale if the scene is. */
  static Window around(Scene scene, DoubleSummaryStatistics xs, DoubleSummaryStatistics ys) {
    Range x = Panel.around(xs, scene.isOverTime() ? 0 : 0.03);
    Range y = Panel.around(ys, 0.08);
    if (!scene.isToScale()) {
      return new Window(x, y, WIDTH / 2.5);
    }
    double natural = WIDTH * y.getLength() / x.getLength();
    double height = Math.round(Math.max(LEAST_HEIGHT, Math.min(GREATEST_HEIGHT, natural)));
    double unitsPerPoint = Math.max(x.getLength() / WIDTH, y.getLength() / height);
    return new Window(
        stretch(x, unitsPerPoint * WIDTH), stretch(y, unitsPerPoint * height), height);
  }

  Contour forbidden(DoubleBinaryOperator depth, int samples) {
    return Scene.forbidden(depth, x, y, samples);
  }

  /** Returns a place in points, from the lower left corner. */
  Point2D toPage(Point2D at) {
    return new Point2D.Double(
        (at.getX() - x.getLowerBound()) / x.getLength() * WIDTH,
        (at.getY() - y.getLowerBound()) / y.getLength() * height);
  }

  Point2D fromPage(double across, double up) {
    return new Point2D.Double(
        x.getLowerBound() + across / WIDTH * x.getLength(),
        y.getLowerBound() + up / height * y.getLength());
  }

  private static Range stretch(Range range, double length) {
    return new Range(range.getCentralValue() - length / 2, range.getCentralValue() + length / 2);
  }
}
