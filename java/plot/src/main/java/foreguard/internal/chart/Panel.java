package foreguard.internal.chart;

import foreguard.internal.output.Printable;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.Stroke;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.Set;
import org.jfree.chart.LegendItem;
import org.jfree.chart.LegendItemCollection;
import org.jfree.chart.annotations.XYDrawableAnnotation;
import org.jfree.chart.annotations.XYTextAnnotation;
import org.jfree.chart.axis.AxisSpace;
import org.jfree.chart.block.RectangleConstraint;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.title.LegendTitle;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.ui.TextAnchor;
import org.jfree.data.Range;
import org.jspecify.annotations.Nullable;

/** A pair of labelled axes with shapes in data coordinates, drawn in the order they are added. */
public final class Panel implements Drawing {
  private static final double LEFT_SPACE = 66;
  private static final double BOTTOM_SPACE = 44;
  private static final Shape SWATCH = new Rectangle2D.Double(-6, -5, 12, 10);
  private static final Shape DOT = new Ellipse2D.Double(-3, -3, 6, 6);

  private final XYPlot plot = new XYPlot();
  private final LegendItemCollection legend = new LegendItemCollection();
  private final Set<String> keyed = new HashSet<>();
  private final String xLabel;
  private final String yLabel;
  private final Range xRange;
  private final Range yRange;
  private @Nullable Bands colourBar;

  /** Makes an empty panel. An empty label leaves x with ticks only, and hides y. */
  public Panel(String xLabel, Range xRange, String yLabel, Range yRange) {
    this.xLabel = xLabel;
    this.yLabel = yLabel;
    this.xRange = xRange;
    this.yRange = yRange;
    var left = new AxisSpace();
    left.setLeft(LEFT_SPACE);
    var bottom = new AxisSpace();
    bottom.setBottom(BOTTOM_SPACE);
    plot.setFixedRangeAxisSpace(left);
    plot.setFixedDomainAxisSpace(bottom);
    plot.setInsets(RectangleInsets.ZERO_INSETS);
    plot.setAxisOffset(RectangleInsets.ZERO_INSETS);
    plot.setOutlinePaint(Style.INK);
    plot.setOutlineStroke(Style.THIN);
    plot.setDomainGridlinesVisible(false);
    plot.setRangeGridlinesVisible(false);
  }

  /** Returns a range that holds the values with some room around them, and is never empty. */
  public static Range around(DoubleSummaryStatistics values, double room) {
    if (values.getCount() == 0) {
      return new Range(-1, 1);
    }
    // Beyond this size, the differences that drawing takes would overflow.
    double min = Math.max(-1e100, Math.min(1e100, values.getMin()));
    double max = Math.max(-1e100, Math.min(1e100, values.getMax()));
    double size = Math.max(1e-3, Math.abs(max));
    double margin = max - min > 1e-6 * size ? room * (max - min) : Math.max(1, 0.1 * size);
    return new Range(min - margin, max + margin);
  }

  /** Returns the part of the plane that is shown. */
  public Rectangle2D window() {
    return new Rectangle2D.Double(
        xRange.getLowerBound(), yRange.getLowerBound(), xRange.getLength(), yRange.getLength());
  }

  /** Fills a region. */
  public void fill(Shape region, Color colour) {
    plot.addAnnotation(new ShapeLayer(region, colour, null));
  }

  /** Draws a curve or an outline. */
  public void stroke(Shape curve, Color colour, Stroke stroke) {
    plot.addAnnotation(new ShapeLayer(curve, colour, stroke));
  }

  /** Joins the points, with a gap wherever one is not finite. */
  public void line(double[] xs, double[] ys, Color colour, Stroke stroke) {
    var curve = new Path2D.Double();
    boolean penDown = false;
    for (int i = 0; i < xs.length; i++) {
      boolean finite = Double.isFinite(xs[i]) && Double.isFinite(ys[i]);
      if (finite && penDown) {
        curve.lineTo(near(xs[i], xRange), near(ys[i], yRange));
      } else if (finite) {
        curve.moveTo(near(xs[i], xRange), near(ys[i], yRange));
      }
      penDown = finite;
    }
    stroke(curve, colour, stroke);
  }

  /** Dashing a line that runs far off the page would take for ever. */
  private static double near(double value, Range range) {
    double reach = 10 * range.getLength();
    return Math.max(range.getLowerBound() - reach, Math.min(range.getUpperBound() + reach, value));
  }

  /** Draws the line y = 0. */
  public void zeroLine() {
    var line = new Line2D.Double(xRange.getLowerBound(), 0, xRange.getUpperBound(), 0);
    stroke(line, Style.GREY, Style.THIN);
  }

  /** Draws a dot {@code size} points across. */
  public void dot(double x, double y, double size, Color colour) {
    plot.addAnnotation(
        new XYDrawableAnnotation(
            x,
            y,
            size,
            size,
            (graphics, box) -> {
              var dot = new Ellipse2D.Double(box.getX(), box.getY(), size, size);
              graphics.setColor(colour);
              graphics.fill(dot);
              graphics.setColor(Color.WHITE);
              graphics.setStroke(Style.THIN);
              graphics.draw(dot);
            }));
  }

  /** Writes small text, centred on a point. */
  public void text(double x, double y, String text) {
    var note = new XYTextAnnotation(Printable.line(text), x, y);
    note.setFont(Style.SMALL);
    note.setPaint(Style.INK);
    note.setTextAnchor(TextAnchor.CENTER);
    plot.addAnnotation(note);
  }

  /** Fills the panel with a field's bands of colour, and adds their colour bar. */
  public void heatMap(Field field, Bands bands) {
    for (int band = 0; band < bands.count(); band++) {
      double level = band == 0 ? -Double.MAX_VALUE : bands.lowerEdge(band);
      fill(new Contour(field, level).region(), bands.colour(band));
    }
    colourBar = bands;
  }

  /** Adds a line to the legend. */
  public void keyLine(String label, Color colour, Stroke stroke) {
    var sample = new Line2D.Double(-11, 0, 11, 0);
    key(new LegendItem(Printable.line(label), null, null, null, sample, stroke, colour));
  }

  /** Adds a filled region to the legend. */
  public void keyRegion(String label, Color colour) {
    key(
        new LegendItem(
            Printable.line(label), null, null, null, SWATCH, colour, Style.THIN, Style.GREY));
  }

  /** Adds a dot to the legend. */
  public void keyDot(String label, Color colour) {
    key(new LegendItem(Printable.line(label), null, null, null, DOT, colour));
  }

  /** A label stands in the legend once, however often it is added. */
  private void key(LegendItem item) {
    if (keyed.add(item.getLabel())) {
      legend.add(item);
    }
  }

  @Override
  public void draw(Graphics2D graphics, Rectangle2D area) {
    plot.setDomainAxis(Style.axis(xLabel, xRange, area.getWidth() / 45));
    plot.setRangeAxis(Style.axis(yLabel, yRange, Math.max(5, area.getHeight() / 45)));
    plot.getRangeAxis().setVisible(!yLabel.isEmpty());
    var withAxes =
        new Rectangle2D.Double(
            area.getX() - LEFT_SPACE,
            area.getY(),
            area.getWidth() + LEFT_SPACE,
            area.getHeight() + BOTTOM_SPACE);
    plot.draw(graphics, withAxes, null, null, null);
    if (colourBar != null) {
      colourBar.drawBeside(graphics, area);
    }
    drawLegendAbove(graphics, area);
  }

  private void drawLegendAbove(Graphics2D graphics, Rectangle2D area) {
    var key = new LegendTitle(() -> legend);
    key.setItemFont(Style.SMALL);
    key.setItemPaint(Style.INK);
    key.setItemLabelPadding(new RectangleInsets(1, 2, 1, 10));
    var room = new RectangleConstraint(new Range(0, area.getWidth() + 30), new Range(0, 100));
    var size = key.arrange(graphics, room);
    key.draw(
        graphics,
        new Rectangle2D.Double(
            area.getCenterX() - size.width / 2,
            area.getY() - size.height - 3,
            size.width,
            size.height));
  }
}
