package foreguard.internal.chart;

import foreguard.internal.output.Printable;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jfree.chart.LegendItem;
import org.jfree.chart.LegendItemCollection;
import org.jfree.chart.axis.AxisSpace;
import org.jfree.chart.block.RectangleConstraint;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.title.LegendTitle;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.data.Range;
import org.jspecify.annotations.Nullable;

/**
 * A pair of labelled axes with shapes in data coordinates. Regions lie below lines and dots, and
 * otherwise the later lies on top. The legend has each label once, and no empty one.
 */
public final class Panel {
  private static final double TOP_SPACE = 76;
  private static final double LEFT_SPACE = 66;
  private static final double BOTTOM_SPACE = 44;
  private static final Shape SWATCH = new Rectangle2D.Double(-6, -5, 12, 10);
  private static final Shape DASH = new Line2D.Double(-11, 0, 11, 0);
  private static final Shape DOT = new Ellipse2D.Double(-3, -3, 6, 6);

  /** The data's part of the page, in points from its upper left corner. */
  final Rectangle2D area;

  final AffineTransform toPage;
  final List<Consumer<Graphics2D>> marks = new ArrayList<>();
  private final Scale x;
  private final Scale y;
  private final List<Consumer<Graphics2D>> regions = new ArrayList<>();
  private final Map<String, LegendItem> legend = new LinkedHashMap<>();
  private @Nullable Bands colourBar;

  /** An axis, with its length in points. An empty label leaves x with ticks only, and hides y. */
  public record Scale(String label, Range range, double length) {}

  /** Makes an empty panel. */
  public Panel(Scale x, Scale y) {
    this.x = x;
    this.y = y;
    area = new Rectangle2D.Double(0, 0, x.length, y.length);
    toPage = new AffineTransform();
    toPage.scale(x.length / x.range.getLength(), -y.length / y.range.getLength());
    toPage.translate(-x.range.getLowerBound(), -y.range.getUpperBound());
  }

  /** Returns a picture of panels of one width, each above the next. */
  public static Canvas page(String title, List<Panel> panels) {
    return columns(title, List.of(panels));
  }

  /** Returns a picture of such stacks, side by side and of one size. */
  public static Canvas columns(String title, List<List<Panel>> stacks) {
    List<Panel> panels = stacks.get(0);
    Panel first = panels.get(0);
    double width = first.x.length + (first.colourBar == null ? 102 : 170);
    double height = panels.stream().mapToDouble(Panel::pitch).sum() + TOP_SPACE - 22;
    return new Canvas(
        title,
        width * stacks.size(),
        height,
        graphics -> {
          graphics.translate(0, TOP_SPACE);
          for (List<Panel> stack : stacks) {
            AffineTransform top = graphics.getTransform();
            for (Panel panel : stack) {
              panel.draw(graphics);
              graphics.translate(0, panel.pitch());
            }
            graphics.setTransform(top);
            graphics.translate(width, 0);
          }
        });
  }

  /** The height, with room for the axis and for the legend of the panel below. */
  private double pitch() {
    return y.length + (x.label.isEmpty() ? 50 : 72);
  }

  /** Returns a range that holds the finite values with some room, and is never empty. */
  public static Range around(DoubleStream values, double room) {
    // Beyond this size, the differences that drawing takes would overflow.
    var drawable = new Range(-1e100, 1e100);
    var extent = values.filter(Double::isFinite).map(drawable::constrain).summaryStatistics();
    if (extent.getCount() == 0) {
      return new Range(-1, 1);
    }
    double span = extent.getMax() - extent.getMin();
    double size = Math.max(1e-3, Math.abs(extent.getMax()));
    double margin = span > 1e-6 * size ? room * span : Math.max(1, 0.1 * size);
    return new Range(extent.getMin() - margin, extent.getMax() + margin);
  }

  /** Returns the part of the plane that is shown. */
  public Rectangle2D window() {
    return new Rectangle2D.Double(
        x.range.getLowerBound(), y.range.getLowerBound(), x.range.getLength(), y.range.getLength());
  }

  /** Fills a region. */
  public void fill(Shape region, Color colour, String label) {
    regions.add(
        graphics -> {
          graphics.setColor(colour);
          graphics.fill(toPage.createTransformedShape(region));
        });
    Pen border = Pen.thin(Style.GREY);
    key(
        new LegendItem(
            Printable.line(label),
            null,
            null,
            null,
            SWATCH,
            colour,
            border.stroke(),
            border.colour()));
  }

  /** Draws a curve or an outline. */
  public void stroke(Shape curve, Pen pen, String label) {
    marks.add(graphics -> pen.draw(graphics, toPage.createTransformedShape(curve)));
    key(new LegendItem(Printable.line(label), null, null, null, DASH, pen.stroke(), pen.colour()));
  }

  /** Joins the points, with a gap wherever one is not finite. */
  public void line(List<Point2D> points, Pen pen, String label) {
    // Dashing a line that runs far off the page would take for ever.
    Range xs = Range.expand(x.range, 10, 10);
    Range ys = Range.expand(y.range, 10, 10);
    var near = points.stream().map(p -> new Point2D.Double(clip(p.getX(), xs), clip(p.getY(), ys)));
    stroke(Contour.polyline(near.toList()), pen, label);
  }

  /** Draws y against x. */
  public void graph(double[] xs, double[] ys, Pen pen, String label) {
    var points =
        IntStream.range(0, xs.length).<Point2D>mapToObj(i -> new Point2D.Double(xs[i], ys[i]));
    line(points.toList(), pen, label);
  }

  private static double clip(double value, Range range) {
    return Double.isFinite(value) ? range.constrain(value) : value;
  }

  /** Draws the line y = 0. */
  public void zeroLine() {
    var line = new Line2D.Double(x.range.getLowerBound(), 0, x.range.getUpperBound(), 0);
    stroke(line, Pen.thin(Style.GREY), "");
  }

  /** Draws a dot {@code size} points across. */
  public void dot(Point2D at, double size, Color colour, String label) {
    Point2D middle = toPage.transform(at, null);
    var dot = new Ellipse2D.Double(middle.getX() - size / 2, middle.getY() - size / 2, size, size);
    marks.add(
        graphics -> {
          graphics.setColor(colour);
          graphics.fill(dot);
          Pen.thin(Color.WHITE).draw(graphics, dot);
        });
    key(new LegendItem(Printable.line(label), null, null, null, DOT, colour));
  }

  /** Draws many small dots, with no rim. The legend names them even if there are none. */
  public void specks(List<Point2D> points, double size, Color colour, String label) {
    var all = new Path2D.Double();
    for (Point2D point : points) {
      Point2D at = toPage.transform(point, null);
      if (area.contains(at)) {
        all.append(
            new Ellipse2D.Double(at.getX() - size / 2, at.getY() - size / 2, size, size), false);
      }
    }
    marks.add(
        graphics -> {
          graphics.setColor(colour);
          graphics.fill(all);
        });
    key(new LegendItem(Printable.line(label), null, null, null, DOT, colour));
  }

  /** Draws a short arrow, at an angle in data coordinates. */
  public void arrow(Point2D from, double angle, Pen pen, String label) {
    Point2D tail = toPage.transform(from, null);
    var place = AffineTransform.getTranslateInstance(tail.getX(), tail.getY());
    place.rotate(Math.cos(angle) * toPage.getScaleX(), Math.sin(angle) * toPage.getScaleY());
    for (Point2D end :
        List.of(new Point2D.Double(), new Point2D.Double(14, 2.4), new Point2D.Double(14, -2.4))) {
      Shape line = place.createTransformedShape(new Line2D.Double(end, new Point2D.Double(18, 0)));
      marks.add(graphics -> pen.draw(graphics, line));
    }
    line(List.of(), pen, label);
  }

  /** Fills the panel with a field's bands of colour, and adds their colour bar. */
  public void heatMap(Field field, Bands bands) {
    if (field.hasHoles()) {
      fill(window(), Style.GREY, "no value");
    }
    for (int band = 0; band < bands.count; band++) {
      double level = band == 0 ? -Double.MAX_VALUE : bands.lowerEdge(band);
      fill(new Contour(field, level).region(), bands.colour(band), "");
    }
    colourBar = bands;
  }

  private void key(LegendItem item) {
    if (!item.getLabel().isEmpty()) {
      legend.putIfAbsent(item.getLabel(), item);
    }
  }

  /** Draws the data in {@link #area}, and ticks, labels and legends around it. */
  private void draw(Graphics2D graphics) {
    drawAxes(graphics);
    var inside = (Graphics2D) graphics.create();
    inside.clip(area);
    regions.forEach(region -> region.accept(inside));
    marks.forEach(mark -> mark.accept(inside));
    inside.dispose();
    Pen.thin(Style.INK).draw(graphics, area);
    if (colourBar != null) {
      colourBar.drawBar(graphics, x.length, y.length);
    }
    drawLegend(graphics);
  }

  private void drawAxes(Graphics2D graphics) {
    var plot = new XYPlot();
    plot.setDomainAxis(Style.axis(x.label, x.range, x.length / 45));
    plot.setRangeAxis(Style.axis(y.label, y.range, Math.max(5, y.length / 45)));
    plot.getRangeAxis().setVisible(!y.label.isEmpty());
    var space = new AxisSpace();
    space.setLeft(LEFT_SPACE);
    space.setBottom(BOTTOM_SPACE);
    plot.setFixedRangeAxisSpace(space);
    plot.setFixedDomainAxisSpace(space);
    plot.setInsets(RectangleInsets.ZERO_INSETS);
    plot.setAxisOffset(RectangleInsets.ZERO_INSETS);
    plot.setOutlineVisible(false);
    var withAxes =
        new Rectangle2D.Double(-LEFT_SPACE, 0, x.length + LEFT_SPACE, y.length + BOTTOM_SPACE);
    plot.draw(graphics, withAxes, null, null, null);
  }

  private void drawLegend(Graphics2D graphics) {
    var items = new LegendItemCollection();
    legend.values().forEach(items::add);
    var key = new LegendTitle(() -> items);
    key.setItemFont(Style.SMALL);
    key.setItemPaint(Style.INK);
    key.setItemLabelPadding(new RectangleInsets(1, 2, 1, 10));
    var room = new RectangleConstraint(new Range(0, x.length + 30), new Range(0, 100));
    var size = key.arrange(graphics, room);
    double left = (x.length - size.width) / 2;
    key.draw(graphics, new Rectangle2D.Double(left, -size.height - 3, size.width, size.height));
  }
}
