package foreguard.internal.chart;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.DoubleSummaryStatistics;
import org.jfree.chart.axis.AxisLocation;
import org.jfree.chart.renderer.LookupPaintScale;
import org.jfree.chart.title.PaintScaleLegend;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.data.Range;

/** A colour scale in round steps, with zero on a boundary between two colours. */
public final class Bands {
  private static final int TARGET_COUNT = 24;
  private static final int SHORTEST_RAMP = 6;

  // From ColorBrewer's RdBu and YlGnBu.
  private static final int[] NEGATIVE = {0xFDE5D6, 0xF4A582, 0xD6604D, 0xB2182B};
  private static final int[] POSITIVE = {0xE0EDF4, 0x92C5DE, 0x4393C3, 0x2166AC};
  private static final int[] MAGNITUDE = {0xFFFFD9, 0xC7E9B4, 0x41B6C4, 0x1D91C0, 0x225EA8};

  final String label;
  final int count;
  private final int[] positiveRamp;
  private final double step;
  private final int first;

  private Bands(String label, DoubleSummaryStatistics values, int[] positiveRamp, boolean signed) {
    this.label = label;
    this.positiveRamp = positiveRamp;
    double min = values.getCount() == 0 ? 0 : values.getMin();
    double max = values.getCount() == 0 ? 1 : values.getMax();
    double least = 1e-3 * Math.max(Math.abs(min), Math.abs(max));
    double span = Math.max(max - min, least);
    step = Style.roundStep((span > 1e-9 ? span : 1) / TARGET_COUNT);
    int lowest = (int) Math.floor(min / step + 1e-6);
    int end = (int) Math.ceil(max / step - 1e-6);
    // The allowance for rounding must not carry a value across zero, which belongs above.
    first = signed && min < 0 ? Math.min(lowest, -1) : lowest;
    count = Math.max(1, (max >= 0 ? Math.max(end, 1) : end) - first);
  }

  /** Returns red below zero, and blue from zero up. */
  public static Bands diverging(String label, DoubleSummaryStatistics values) {
    return new Bands(label, values, POSITIVE, true);
  }

  /** Returns light to dark, for a quantity that should not be negative. */
  public static Bands sequential(String label, DoubleSummaryStatistics values) {
    return new Bands(label, values, MAGNITUDE, false);
  }

  double lowerEdge(int band) {
    return (first + band) * step;
  }

  Range range() {
    return new Range(lowerEdge(0), lowerEdge(count));
  }

  int indexOf(double value) {
    return Math.max(0, Math.min(count - 1, (int) Math.floor(value / step) - first));
  }

  Color colour(int band) {
    int index = first + band;
    if (index < 0) {
      int nearest = Math.min(-1, first + count - 1);
      return blend(NEGATIVE, (nearest - index) / (double) Math.max(SHORTEST_RAMP, nearest - first));
    }
    int nearest = Math.max(0, first);
    return blend(
        positiveRamp,
        (index - nearest) / (double) Math.max(SHORTEST_RAMP, first + count - 1 - nearest));
  }

  /** Draws the colour bar to the right of a drawing of this size. */
  void drawBar(Graphics2D graphics, double width, double height) {
    var scale = new LookupPaintScale(lowerEdge(0), lowerEdge(count), Color.WHITE);
    for (int band = 0; band < count; band++) {
      scale.add(lowerEdge(band) - step / 2, colour(band));
    }
    var bar = new PaintScaleLegend(scale, Style.axis(label, range(), 10));
    bar.setPosition(RectangleEdge.RIGHT);
    bar.setAxisLocation(AxisLocation.BOTTOM_OR_RIGHT);
    bar.setSubdivisionCount(count);
    bar.setStripWidth(14);
    bar.setStripOutlineVisible(true);
    bar.setStripOutlinePaint(Style.INK);
    bar.setBackgroundPaint(null);
    bar.setPadding(0, 0, 0, 0);
    bar.draw(graphics, new Rectangle2D.Double(width + 18, 0, 76, height));
  }

  private static Color blend(int[] ramp, double position) {
    double scaled = position * (ramp.length - 1);
    int index = Math.min((int) scaled, ramp.length - 2);
    return mix(new Color(ramp[index]), new Color(ramp[index + 1]), scaled - index);
  }

  static Color mix(Color from, Color to, double share) {
    return new Color(
        (int) Math.round(from.getRed() + share * (to.getRed() - from.getRed())),
        (int) Math.round(from.getGreen() + share * (to.getGreen() - from.getGreen())),
        (int) Math.round(from.getBlue() + share * (to.getBlue() - from.getBlue())));
  }
}
