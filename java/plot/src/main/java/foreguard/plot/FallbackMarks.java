package foreguard.plot;

import foreguard.internal.chart.Panel;
import foreguard.internal.chart.Pen;
import foreguard.internal.chart.Style;
import foreguard.simulation.Run;
import java.awt.Color;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;

/** Shows when a run's fallback acts. If it never does, nothing is drawn and no legend names it. */
final class FallbackMarks {
  private static final String LABEL = "fallback acts";

  /** It is translucent, since the band runs along the edges of obstacles. */
  private static final Color COLOUR =
      new Color(Style.PURPLE.getRed(), Style.PURPLE.getGreen(), Style.PURPLE.getBlue(), 105);

  private static final float BAND_WIDTH = 9;
  private static final double HALO_SIZE = 24;

  /** From a step at which the fallback starts to act, to the step at which that input ends. */
  private record Spell(int from, int to) {}

  private final Run run;
  private final List<Spell> spells = new ArrayList<>();

  FallbackMarks(Run run) {
    this.run = run;
    int from = 0;
    for (int step = 0; step <= run.size(); step++) {
      if (step == run.size() || !run.fallbackActs(step)) {
        if (from < step) {
          spells.add(new Spell(from, Math.min(step, run.size() - 1)));
        }
        from = step + 1;
      }
    }
  }

  /** Shades the times in a panel over time. Even one step of a long run is a point wide. */
  void shade(Panel panel) {
    Rectangle2D window = panel.window();
    var bands = new Path2D.Double();
    for (Spell spell : spells) {
      double start = run.time(spell.from);
      double length = Math.max(run.time(spell.to) - start, window.getWidth() / Signals.WIDTH);
      bands.append(new Rectangle2D.Double(start, window.getY(), length, window.getHeight()), false);
    }
    panel.fill(bands, COLOUR, label());
  }

  /** Draws a broad band along the path, up to a step. The legend is the same for every step. */
  void underlay(Panel panel, List<Point2D> path, int last) {
    List<Point2D> points = new ArrayList<>();
    for (Spell spell : spells) {
      if (spell.from < last) {
        points.addAll(path.subList(spell.from, Math.min(spell.to, last) + 1));
        points.add(new Point2D.Double(Double.NaN, Double.NaN));
      }
    }
    panel.line(points, Pen.solid(COLOUR, BAND_WIDTH), "");
    // So broad a line would run into its label, so the legend has a swatch.
    panel.fill(new Path2D.Double(), COLOUR, label());
  }

  /** Rings the machine if the fallback acts at a step, which shows even while it stands still. */
  void halo(Panel panel, Point2D machine, int step) {
    if (run.fallbackActs(step)) {
      panel.dot(machine, HALO_SIZE, COLOUR, "");
    }
  }

  private String label() {
    return spells.isEmpty() ? "" : LABEL;
  }
}
