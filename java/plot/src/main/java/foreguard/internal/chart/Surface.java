package foreguard.internal.chart;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.geom.Line2D;
import java.awt.geom.Point2D;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleFunction;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.data.Range;

/** A field as a shaded surface in a box, in parallel projection, painted from back to front. */
public final class Surface {
  private static final double AZIMUTH = Math.toRadians(35);
  private static final double BOX_HEIGHT = 0.3;
  private static final double WIDTH = 520;
  private static final double HEIGHT = 450;

  private final Field field;
  private final Bands bands;
  private final Range xRange;
  private final Range yRange;

  /** Takes the height's range and label from {@code bands}. */
  public Surface(Field field, Bands bands) {
    this.field = field;
    this.bands = bands;
    xRange = new Range(field.xs[0], field.xs[field.xs.length - 1]);
    yRange = new Range(field.ys[0], field.ys[field.ys.length - 1]);
  }

  /** Returns the picture. */
  public Canvas page(String title, String xLabel, String yLabel) {
    return new Canvas(title, 716, 540, graphics -> draw(graphics, xLabel, yLabel));
  }

  private void draw(Graphics2D graphics, String xLabel, String yLabel) {
    graphics.translate(0, 46);
    DoubleFunction<List<Point2D>> acrossX = s -> List.of(at(s, 0, 0), at(s, 1, 0), at(s, 1, 1));
    DoubleFunction<List<Point2D>> acrossY = s -> List.of(at(0, s, 0), at(1, s, 0), at(1, s, 1));
    DoubleFunction<List<Point2D>> acrossZ = s -> List.of(at(0, 1, s), at(1, 1, s), at(1, 0, s));
    drawAxis(graphics, xLabel, xRange, 0.7, 0.85, acrossX);
    drawAxis(graphics, yLabel, yRange, -1.1, 0.45, acrossY);
    drawAxis(graphics, bands.label, bands.range(), -1.2, -0.35, acrossZ);
    for (int i = field.xs.length - 2; i >= 0; i--) {
      for (int j = field.ys.length - 2; j >= 0; j--) {
        drawCell(graphics, field.cell(i, j));
      }
    }
    bands.drawBar(graphics, WIDTH + 16, HEIGHT);
  }

  /** Draws a grid line for each tick, and labels its first end in the direction (dx, dy). */
  private static void drawAxis(
      Graphics2D graphics,
      String label,
      Range range,
      double dx,
      double dy,
      DoubleFunction<List<Point2D>> gridLine) {
    NumberTickUnit unit = Style.axis(label, range, 6).getTickUnit();
    double firstTick = Math.ceil(range.getLowerBound() / unit.getSize() - 1e-9);
    for (int i = 0; (firstTick + i - 1e-9) * unit.getSize() <= range.getUpperBound(); i++) {
      double tick = (firstTick + i) * unit.getSize();
      List<Point2D> line = gridLine.apply(share(tick, range));
      Pen.thin(Style.PALE).draw(graphics, Contour.polyline(line));
      double x = line.get(0).getX() + 15 * dx;
      Style.write(graphics, unit.valueToString(tick), Style.SMALL, x, line.get(0).getY() + 15 * dy);
    }
    var axis = new Line2D.Double(gridLine.apply(0).get(0), gridLine.apply(1).get(0));
    Pen.thin(Style.INK).draw(graphics, axis);
    Point2D middle = gridLine.apply(0.5).get(0);
    Style.write(graphics, label, Style.TEXT, middle.getX() + 42 * dx, middle.getY() + 42 * dy);
  }

  private void drawCell(Graphics2D graphics, Field cell) {
    if (cell.hasHoles()) {
      return;
    }
    DoubleSummaryStatistics values = cell.statistics();
    int lowest = bands.indexOf(values.getMin());
    for (int band = lowest; band <= bands.indexOf(values.getMax()); band++) {
      double level = band == lowest ? values.getMin() : bands.lowerEdge(band);
      Shape part = new Contour(cell, level, this::project).region();
      Color colour = shade(bands.colour(band), cell);
      graphics.setColor(colour);
      graphics.fill(part);
      Pen.thin(colour).draw(graphics, part);
    }
    Pen.solid(Style.INK).draw(graphics, new Contour(cell, 0, this::project).edge());
  }

  /** Lambert's law, for a light above and to the left of the viewer. */
  private Color shade(Color colour, Field cell) {
    double[][] z = cell.samples;
    double scale = BOX_HEIGHT / bands.range().getLength();
    double slopeX = scale * (z[1][0] - z[0][0]) * (field.xs.length - 1);
    double slopeY = scale * (z[0][1] - z[0][0]) * (field.ys.length - 1);
    double cosine = (0.6 * slopeX + 0.8) / Math.sqrt(slopeX * slopeX + slopeY * slopeY + 1);
    return Bands.mix(Color.BLACK, colour, Math.min(1, 0.72 + 0.3 * Math.max(0, cosine)));
  }

  private Point2D project(double x, double y, double value) {
    return at(share(x, xRange), share(y, yRange), share(value, bands.range()));
  }

  private static double share(double value, Range range) {
    return (value - range.getLowerBound()) / range.getLength();
  }

  /** Projects a position in the box, whose coordinates run from 0 to 1. */
  private static Point2D at(double x, double y, double z) {
    double cos = Math.cos(AZIMUTH);
    double sin = Math.sin(AZIMUTH);
    double across = (x * cos + (1 - y) * sin) / (cos + sin);
    double depth = (x * sin + y * cos) / (cos + sin);
    double up = (1 - BOX_HEIGHT) * depth + BOX_HEIGHT * z;
    return new Point2D.Double(across * WIDTH, (1 - up) * HEIGHT);
  }
}
