package foreguard.plot;

import foreguard.internal.chart.Canvas;
import foreguard.internal.chart.Contour;
import foreguard.internal.chart.Panel;
import foreguard.internal.chart.Style;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import java.awt.Color;

/** The safe set of a robust table, on top of that of the plain one. */
final class SafeSets {
  private static final int SAMPLES = 160;
  private static final Color KEPT = new Color(0xBFE0F5);
  private static final Color LOST = new Color(0xF7D9A0);

  private SafeSets() {}

  static Canvas draw(BarrierTable robust, BarrierTable plain, Slice slice) {
    if (!slice.isPlane()) {
      throw new InvalidInputException(
          "safe sets need two free states, and the slice leaves one. Draw the heat map instead.");
    }
    var panel = new Panel(slice.name(0), slice.range(0), slice.name(1), slice.range(1));
    var with = new Contour(slice.sample(SAMPLES, robust::value), 0);
    var without = new Contour(slice.sample(SAMPLES, plain::value), 0);
    panel.fill(without.region(), LOST);
    panel.fill(with.region(), KEPT);
    panel.keyRegion("safe under any disturbance", KEPT);
    panel.keyRegion("safe only without", LOST);
    if (robust.hasSystem()) {
      var forbidden =
          new Contour(slice.sample(SAMPLES, x -> -robust.constraint(x)), Double.MIN_VALUE);
      panel.fill(forbidden.region(), Style.PALE);
      panel.keyRegion("h < 0", Style.PALE);
    }
    panel.stroke(without.edge(), Style.VERMILION, Style.DASHED);
    panel.stroke(with.edge(), Style.BLUE, Style.SOLID);
    return SlicePictures.page("Safe set" + slice.where(-1), slice, panel, false);
  }
}
