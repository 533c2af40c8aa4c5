package foreguard.internal.chart;

import foreguard.internal.output.Printable;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.text.TextUtils;
import org.jfree.chart.ui.TextAnchor;
import org.jfree.data.Range;

/** A field as a shaded surface in a box, in parallel projection, painted from back to front. */
public final class Surface implements Drawing {
  private static final double AZIMUTH = Math.toRadians(35);
  private static final double BOX_HEIGHT = 0.3;

  private final Field field;
  private final Bands bands;
  private final String xLabel;
  private final String yLabel;
  private final Rectangle2D area = new Rectangle2D.Double();

  /** A position in the box, each coordinate from 0 to 1. */
  private record Spot(double x, double y, double z) {}

  /** Takes the height's range and label from {@code bands}. */
  public Surface(Field field, Bands bands, String xLabel, String yLabel) {
    this.field = field;
    this.bands = bands;
    this.xLabel = xLabel;
    this.yLabel = yLabel;
  }

  @Override
  public void draw(Graphics2D graphics, Rectangle2D target) {
    area.setRect(target);
    drawAxis(graphics, xLabel, field.xRange(), 0.7, 0.85, s -> wall(s, 0, 0, s, 1, 0, s, 1, 1));
    drawAxis(graphics, yLabel, field.yRange(), -1.1, 0.45, s -> wall(0, s, 0, 1, s, 0, 1, s, 1));
    drawAxis(
        graphics, bands.label(), bands.range(), -1.2, -0.35, s -> wall(0, 1, s, 1, 1, s, 1, 0, s));
    for (int i = field.columns() - 2; i >= 0; i--) {
      for (int j = field.rows() - 2; j >= 0; j--) {
        drawCell(graphics, List.of(spot(i, j), spot(i + 1, j), spot(i + 1, j + 1), spot(i, j + 1)));
      }
    }
    area.add(area.getMaxX() + 16, area.getY());
    bands.drawBeside(graphics, area);
  }

  private static List<Spot> wall(double... xyz) {
    var spots = new ArrayList<Spot>();
    for (int i = 0; i < xyz.length; i += 3) {
      spots.add(new Spot(xyz[i], xyz[i + 1], xyz[i + 2]));
    }
    return spots;
  }

  /** Draws a grid line for each tick, and labels its first end in the direction (dx, dy). */
  private void drawAxis(
      Graphics2D graphics,
      String label,
      Range range,
      double dx,
      double dy,
      DoubleFunction<List<Spot>> gridLine) {
    NumberTickUnit unit = Style.axis(label, range, 6).getTickUnit();
    graphics.setStroke(Style.THIN);
    graphics.setFont(Style.SMALL);
    double firstTick = Math.ceil(range.getLowerBound() / unit.getSize() - 1e-9);
    for (int i = 0; (firstTick + i - 1e-9) * unit.getSize() <= range.getUpperBound(); i++) {
      double tick = (firstTick + i) * unit.getSize();
      List<Spot> line = gridLine.apply((tick - range.getLowerBound()) / range.getLength());
      graphics.setColor(Style.PALE);
      graphics.draw(path(line));
      write(graphics, unit.valueToString(tick), line.get(0), 15 * dx, 15 * dy);
    }
    graphics.setColor(Style.INK);
    graphics.draw(path(List.of(gridLine.apply(0).get(0), gridLine.apply(1).get(0))));
    graphics.setFont(Style.TEXT);
    write(graphics, label, gridLine.apply(0.5).get(0), 42 * dx, 42 * dy);
  }

  private void write(Graphics2D graphics, String text, Spot anchor, double dx, double dy) {
    Point2D at = project(anchor);
    graphics.setColor(Style.INK);
    TextUtils.drawAlignedString(
        Printable.line(text),
        graphics,
        (float) (at.getX() + dx),
        (float) (at.getY() + dy),
        TextAnchor.CENTER);
  }

  private void drawCell(Graphics2D graphics, List<Spot> corners) {
    double middle = corners.stream().mapToDouble(Spot::z).sum() / 4;
    if (!Double.isFinite(middle)) {
      return;
    }
    double light = light(corners);
    var zeroLevel = new ArrayList<Spot>();
    for (int band = 0; band < bands.count(); band++) {
      double floor = height(bands.lowerEdge(band));
      List<Spot> part = band == 0 ? corners : above(corners, floor);
      double ceiling = height(bands.lowerEdge(band + 1));
      boolean covered = band + 1 < bands.count() && part.stream().allMatch(s -> s.z >= ceiling);
      if (!part.isEmpty() && !covered) {
        Path2D shape = path(part);
        shape.closePath();
        graphics.setColor(shade(bands.colour(band), light));
        graphics.fill(shape);
        graphics.draw(shape);
      }
      if (band > 0 && bands.lowerEdge(band) == 0) {
        for (int i = 0; i < 4; i++) {
          crossing(corners.get(i), corners.get((i + 1) % 4), floor).ifPresent(zeroLevel::add);
        }
      }
    }
    graphics.setColor(Style.INK);
    graphics.setStroke(Style.SOLID);
    for (int i = 0; i + 1 < zeroLevel.size(); i += 2) {
      graphics.draw(path(zeroLevel.subList(i, i + 2)));
    }
    graphics.setStroke(Style.THIN);
  }

  /** Clips a polygon to the heights of at least {@code floor}. */
  private static List<Spot> above(List<Spot> polygon, double floor) {
    var part = new ArrayList<Spot>();
    for (int i = 0; i < polygon.size(); i++) {
      Spot a = polygon.get(i);
      Spot b = polygon.get((i + 1) % polygon.size());
      if (a.z >= floor) {
        part.add(a);
      }
      crossing(a, b, floor).ifPresent(part::add);
    }
    return part;
  }

  private static Optional<Spot> crossing(Spot a, Spot b, double height) {
    double share = (height - a.z) / (b.z - a.z);
    return (a.z >= height) == (b.z >= height)
        ? Optional.empty()
        : Optional.of(new Spot(a.x + share * (b.x - a.x), a.y + share * (b.y - a.y), height));
  }

  /** Lambert's law, for a light above and to the left of the viewer. */
  private static double light(List<Spot> corners) {
    Spot origin = corners.get(0);
    double slopeX = BOX_HEIGHT * (corners.get(1).z - origin.z) / (corners.get(1).x - origin.x);
    double slopeY = BOX_HEIGHT * (corners.get(3).z - origin.z) / (corners.get(3).y - origin.y);
    double cosine = (0.6 * slopeX + 0.8) / Math.sqrt(slopeX * slopeX + slopeY * slopeY + 1);
    return Math.min(1, 0.72 + 0.3 * Math.max(0, cosine));
  }

  private static Color shade(Color colour, double light) {
    return new Color(
        (int) (colour.getRed() * light),
        (int) (colour.getGreen() * light),
        (int) (colour.getBlue() * light));
  }

  private Spot spot(int column, int row) {
    return new Spot(
        column / (field.columns() - 1.0),
        row / (field.rows() - 1.0),
        height(field.at(column, row)));
  }

  private double height(double value) {
    return (value - bands.range().getLowerBound()) / bands.range().getLength();
  }

  private Path2D path(List<Spot> spots) {
    var path = new Path2D.Double();
    Contour.append(path, spots.stream().map(this::project).toList());
    return path;
  }

  private Point2D project(Spot spot) {
    double cos = Math.cos(AZIMUTH);
    double sin = Math.sin(AZIMUTH);
    double across = (spot.x * cos + (1 - spot.y) * sin) / (cos + sin);
    double depth = (spot.x * sin + spot.y * cos) / (cos + sin);
    double up = (1 - BOX_HEIGHT) * depth + BOX_HEIGHT * spot.z;
    return new Point2D.Double(
        area.getX() + across * area.getWidth(), area.getMaxY() - up * area.getHeight());
  }
}
