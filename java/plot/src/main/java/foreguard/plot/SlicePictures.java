package foreguard.plot;

import foreguard.Problem;
import foreguard.internal.chart.Bands;
import foreguard.internal.chart.Canvas;
import foreguard.internal.chart.Contour;
import foreguard.internal.chart.Field;
import foreguard.internal.chart.Panel;
import foreguard.internal.chart.Pen;
import foreguard.internal.chart.Style;
import foreguard.internal.chart.Surface;
import foreguard.internal.output.Numbers;
import foreguard.runtime.Axis;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** The pictures of H and h on one slice. */
record SlicePictures(BarrierTable table, Slice slice, ConstraintShapes shapes) {
  private static final int SAMPLES = 120;
  private static final int SURFACE_SAMPLES = 40;
  private static final int CURVE_SAMPLES = 400;
  private static final String BARRIER = "barrier H";
  private static final Color KEPT = new Color(0xBFE0F5);
  private static final Color LOST = new Color(0xF7D9A0);
  private static final List<String> QUARTER_TURNS =
      List.of("−π", "−π/2", "0", "π/2", "π", "3π/2", "2π");

  SlicePictures(BarrierTable table, Slice slice) {
    this(table, slice, slice.isPlane() ? shapes(table, slice) : ConstraintShapes.NONE);
  }

  /** A table can be drawn without them, if its problem cannot be read. */
  private static ConstraintShapes shapes(BarrierTable table, Slice slice) {
    try {
      return ConstraintShapes.of(Problem.parse(table.problem()), slice.name(0), slice.name(1));
    } catch (InvalidInputException unreadable) {
      return ConstraintShapes.NONE;
    }
  }

  /** Returns the pictures of a parallel slice. */
  SlicePictures with(int position, double value) {
    return new SlicePictures(table, slice.with(position, value), shapes);
  }

  static Bands commonBands(List<SlicePictures> frames) {
    var values = new DoubleSummaryStatistics();
    frames.forEach(frame -> values.combine(frame.barrier().statistics()));
    return Bands.diverging(BARRIER, values);
  }

  Canvas heatMap() {
    return slice.isPlane() ? heatMap(commonBands(List.of(this))) : curves();
  }

  Canvas heatMap(Bands bands) {
    return slice.page("Barrier H", shaded(barrier(), bands));
  }

  Canvas gap() {
    ToDoubleFunction<double[]> gap = state -> table.constraint(state) - table.value(state);
    if (!slice.isPlane()) {
      return slice.page("Gap h − H", curve("h − H", gap, "", DoubleStream.empty()));
    }
    // At the nodes only: between them, the gap would show the interpolation's error too.
    Field field = slice.sample(2, gap);
    return slice.page("Gap h − H", shaded(field, Bands.sequential("h − H", field.statistics())));
  }

  Canvas surface() {
    if (!slice.isPlane()) {
      return curves();
    }
    Field field = slice.sample(SURFACE_SAMPLES, table::value);
    String title = "Barrier H" + slice.where(-1) + ", with its zero level";
    return new Surface(field, Bands.diverging("H", field.statistics()))
        .page(title, slice.name(0), slice.name(1));
  }

  Canvas zeroLevels() {
    Panel panel = planeFor("zero levels");
    addForbidden(panel);
    addShapes(panel);
    int third = slice.third();
    if (third < 0) {
      addZeroLevel(panel);
    } else {
      Axis axis = slice.grid.axis(third);
      for (int i = 0; i < (axis.isPeriodic() ? 4 : 5); i++) {
        // The ends of a bounded axis often lie wholly outside the constraint.
        double share = axis.isPeriodic() ? (i + 1) / 4.0 : (i + 1) / 6.0;
        double value = axis.min() * (1 - share) + axis.max() * share;
        String label = slice.grid.names().get(third) + " = " + label(axis, value);
        panel.stroke(new Contour(with(third, value).barrier(), 0).edge(), Pen.series(i), label);
      }
    }
    return Panel.page("Edge of the safe set, H = 0" + slice.where(third), List.of(panel));
  }

  /** Writes the quarter turns of an angle with pi. */
  private static String label(Axis axis, double value) {
    long quarters = Math.round(value / (Math.PI / 2));
    boolean isQuarter = Math.abs(value - quarters * (Math.PI / 2)) < 1e-9;
    return axis.isPeriodic() && isQuarter && quarters >= -2 && quarters <= 4
        ? QUARTER_TURNS.get((int) quarters + 2)
        : Numbers.brief(value);
  }

  /** The safe set of this table, on top of that of the one without disturbances. */
  Canvas safeSets(BarrierTable plain) {
    Panel panel = planeFor("safe sets");
    var robust = new Contour(barrier(), 0);
    var without = new Contour(slice.sample(SAMPLES, plain::value), 0);
    panel.fill(without.region(), LOST, "safe only if undisturbed");
    panel.fill(robust.region(), KEPT, "safe under any disturbance");
    addForbidden(panel);
    panel.stroke(without.edge(), Pen.dashed(Style.VERMILION), "");
    panel.stroke(robust.edge(), Pen.solid(Style.BLUE), "");
    return slice.page("Safe set", panel);
  }

  private Panel planeFor(String picture) {
    if (!slice.isPlane()) {
      throw new InvalidInputException(
          picture + " need two free states, and the slice leaves one. Draw the heat map instead.");
    }
    return slice.panel();
  }

  private Field barrier() {
    return slice.sample(SAMPLES, table::value);
  }

  private Panel shaded(Field field, Bands bands) {
    Panel panel = slice.panel();
    panel.heatMap(field, bands);
    addZeroLevel(panel);
    if (table.hasSystem()) {
      Shape edge = new Contour(slice.sample(SAMPLES, table::constraint), 0).edge();
      panel.stroke(edge, Pen.dashed(Style.INK), "constraint's edge, h = 0");
    }
    addShapes(panel);
    return panel;
  }

  private void addForbidden(Panel panel) {
    if (table.hasSystem()) {
      Field depth = slice.sample(SAMPLES, state -> -table.constraint(state));
      panel.fill(new Contour(depth, Double.MIN_VALUE).region(), Style.PALE, "h < 0");
    }
  }

  private void addShapes(Panel panel) {
    shapes.drawMaps(panel, new AffineTransform());
    if (!shapes.obstacle().isEmpty()) {
      panel.stroke(shapes.obstacleAt(slice.state(0, 0)), Pen.thin(Style.INK), "obstacle's shape");
    }
  }

  private void addZeroLevel(Panel panel) {
    panel.stroke(new Contour(barrier(), 0).edge(), Pen.solid(Style.INK), "safe set's edge, H = 0");
  }

  private Canvas curves() {
    double[] h = table.hasSystem() ? along(table::constraint) : new double[0];
    Panel panel = curve("value", table::value, BARRIER, Arrays.stream(h));
    if (table.hasSystem()) {
      panel.graph(slice.samples(0, CURVE_SAMPLES), h, Pen.dashed(Style.INK), "constraint h");
    }
    return slice.page("Barrier H", panel);
  }

  /** Draws a function along a line, on an axis that holds some other values too. */
  private Panel curve(
      String axis, ToDoubleFunction<double[]> function, String label, DoubleStream others) {
    double[] values = along(function);
    DoubleStream shown = DoubleStream.concat(Arrays.stream(values), others);
    Panel panel = slice.panel(axis, Panel.around(shown, 0.05), 0.75);
    panel.zeroLine();
    panel.graph(slice.samples(0, CURVE_SAMPLES), values, Pen.solid(Style.BLUE), label);
    return panel;
  }

  private double[] along(ToDoubleFunction<double[]> function) {
    double[] xs = slice.samples(0, CURVE_SAMPLES);
    return Arrays.stream(xs).mapToObj(slice::state).mapToDouble(function).toArray();
  }
}
