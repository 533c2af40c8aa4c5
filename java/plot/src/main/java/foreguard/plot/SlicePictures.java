package foreguard.plot;

import foreguard.internal.chart.Bands;
import foreguard.internal.chart.Canvas;
import foreguard.internal.chart.Contour;
import foreguard.internal.chart.Field;
import foreguard.internal.chart.Panel;
import foreguard.internal.chart.Style;
import foreguard.internal.chart.Surface;
import foreguard.internal.output.Numbers;
import foreguard.runtime.Axis;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.table.GridTable;
import java.awt.geom.AffineTransform;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.jfree.data.Range;

/** The pictures of H and h on one slice. */
final class SlicePictures {
  private static final int SAMPLES = 120;
  private static final int SURFACE_SAMPLES = 40;
  private static final int CURVE_SAMPLES = 400;
  private static final String BARRIER = "barrier H";

  private static final List<String> QUARTER_TURNS =
      List.of("−π", "−π/2", "0", "π/2", "π", "3π/2", "2π");

  private final BarrierTable table;
  private final Slice slice;
  private final MapView map;
  private final Optional<Bodies> bodies;

  SlicePictures(BarrierTable table, Slice slice) {
    this(
        table,
        slice,
        MapView.of(table, slice.isPlane() ? List.of(slice.name(0), slice.name(1)) : List.of()),
        Bodies.of(table, slice).filter(Bodies::hasObstacle));
  }

  private SlicePictures(BarrierTable table, Slice slice, MapView map, Optional<Bodies> bodies) {
    this.bodies = bodies;
    this.table = table;
    this.slice = slice;
    this.map = map;
  }

  /** Returns the pictures of a parallel slice. */
  SlicePictures with(int position, double value) {
    return new SlicePictures(table, slice.with(position, value), map, bodies);
  }

  static Bands commonBands(List<SlicePictures> frames) {
    var values = new DoubleSummaryStatistics();
    frames.forEach(frame -> values.combine(frame.barrier().statistics()));
    return Bands.diverging(BARRIER, values);
  }

  /** Puts a slice's panel on a page, to scale where the two ranges are of like size. */
  static Canvas page(String title, Slice slice, Panel panel, boolean colourBar) {
    double shape = slice.isPlane() ? slice.range(1).getLength() / slice.range(0).getLength() : 0;
    double height = 440 * (shape >= 0.5 && shape <= 1.5 ? shape : 0.75);
    return new Canvas(title, colourBar ? 610 : 545, height + 126).add(panel, 74, 76, 440, height);
  }

  Canvas heatMap() {
    return slice.isPlane() ? heatMap(commonBands(List.of(this))) : curves();
  }

  Canvas heatMap(Bands bands) {
    return shaded("Barrier H", barrier(), bands);
  }

  Canvas gap() {
    String title = "Gap h − H";
    ToDoubleFunction<double[]> gap = state -> table.constraint(state) - table.value(state);
    if (!slice.isPlane()) {
      double[] values = along(gap);
      Panel panel = curvePanel("h − H", Arrays.stream(values));
      panel.line(along(), values, Style.BLUE, Style.SOLID);
      return page(title + slice.where(-1), slice, panel, false);
    }
    // At the nodes only: between them, the gap would show the interpolation's error too.
    Field field = slice.sample(2, gap);
    return shaded(title, field, Bands.sequential("h − H", field.statistics()));
  }

  Canvas surface() {
    if (!slice.isPlane()) {
      return curves();
    }
    Field field = slice.sample(SURFACE_SAMPLES, table::value);
    Bands bands = Bands.diverging("H", field.statistics());
    return new Canvas("Barrier H" + slice.where(-1) + ", with its zero level", 716, 540)
        .add(new Surface(field, bands, slice.name(0), slice.name(1)), 74, 46, 520, 450);
  }

  Canvas zeroLevels(int third) {
    if (!slice.isPlane()) {
      throw new InvalidInputException(
          "zero levels need two free states, and the slice leaves one. Draw the heat map instead.");
    }
    Panel panel = planePanel();
    if (table.hasSystem()) {
      var forbidden =
          new Contour(slice.sample(SAMPLES, state -> -table.constraint(state)), Double.MIN_VALUE);
      panel.fill(forbidden.region(), Style.PALE);
      panel.keyRegion("h < 0", Style.PALE);
    }
    map.draw(panel, new AffineTransform());
    addShapes(panel);
    if (third < 0) {
      addZeroLevel(panel);
    } else {
      Axis axis = GridTable.dataOf(table).extent().axis(third);
      for (int i = 0; i < (axis.isPeriodic() ? 4 : 5); i++) {
        // The ends of a bounded axis often lie wholly outside the constraint.
        double share = axis.isPeriodic() ? (i + 1) / 4.0 : (i + 1) / 6.0;
        double value = axis.min() * (1 - share) + axis.max() * share;
        Field field = slice.with(third, value).sample(SAMPLES, table::value);
        String label = table.grid().names().get(third) + " = " + label(axis, value);
        panel.stroke(new Contour(field, 0).edge(), Style.colour(i), Style.pattern(i));
        panel.keyLine(label, Style.colour(i), Style.pattern(i));
      }
    }
    return page("Edge of the safe set, H = 0" + slice.where(third), slice, panel, false);
  }

  /** Writes the quarter turns of an angle with pi. */
  private static String label(Axis axis, double value) {
    long quarters = Math.round(value / (Math.PI / 2));
    boolean isQuarter = Math.abs(value - quarters * (Math.PI / 2)) < 1e-9;
    return axis.isPeriodic() && isQuarter && quarters >= -2 && quarters <= 4
        ? QUARTER_TURNS.get((int) quarters + 2)
        : Numbers.brief(value);
  }

  private Field barrier() {
    return slice.sample(SAMPLES, table::value);
  }

  private Panel planePanel() {
    return new Panel(slice.name(0), slice.range(0), slice.name(1), slice.range(1));
  }

  private Canvas shaded(String title, Field field, Bands bands) {
    Panel panel = planePanel();
    if (field.hasHoles()) {
      panel.fill(panel.window(), Style.GREY);
      panel.keyRegion("no value", Style.GREY);
    }
    panel.heatMap(field, bands);
    map.draw(panel, new AffineTransform());
    addZeroLevel(panel);
    if (table.hasSystem()) {
      var constraint = new Contour(slice.sample(SAMPLES, table::constraint), 0);
      panel.stroke(constraint.edge(), Style.INK, Style.DASHED);
      panel.keyLine("constraint's edge, h = 0", Style.INK, Style.DASHED);
    }
    addShapes(panel);
    return page(title + slice.where(-1), slice, panel, true);
  }

  private void addShapes(Panel panel) {
    if (bodies.isPresent()) {
      panel.stroke(bodies.get().obstacle(slice.state(0, 0)), Style.INK, Style.THIN);
      panel.keyLine("obstacle's shape", Style.INK, Style.THIN);
    }
  }

  private void addZeroLevel(Panel panel) {
    panel.stroke(new Contour(barrier(), 0).edge(), Style.INK, Style.SOLID);
    panel.keyLine("safe set's edge, H = 0", Style.INK, Style.SOLID);
  }

  private Canvas curves() {
    double[] barrier = along(table::value);
    double[] constraint = table.hasSystem() ? along(table::constraint) : barrier;
    Panel panel =
        curvePanel("value", DoubleStream.concat(Arrays.stream(barrier), Arrays.stream(constraint)));
    panel.line(along(), barrier, Style.BLUE, Style.SOLID);
    panel.keyLine(BARRIER, Style.BLUE, Style.SOLID);
    if (table.hasSystem()) {
      panel.line(along(), constraint, Style.INK, Style.DASHED);
      panel.keyLine("constraint h", Style.INK, Style.DASHED);
    }
    return page("Barrier H" + slice.where(-1), slice, panel, false);
  }

  private Panel curvePanel(String label, DoubleStream values) {
    Range range = Panel.around(values.filter(Double::isFinite).summaryStatistics(), 0.05);
    var panel = new Panel(slice.name(0), slice.range(0), label, range);
    panel.zeroLine();
    return panel;
  }

  private double[] along() {
    Axis axis = slice.axis(0);
    Axis fine = Axis.of(axis.min(), axis.max(), slice.samples(0, CURVE_SAMPLES));
    double[] nodes = new double[fine.points()];
    Arrays.setAll(nodes, fine::node);
    return nodes;
  }

  private double[] along(ToDoubleFunction<double[]> function) {
    return Arrays.stream(along()).map(x -> function.applyAsDouble(slice.state(x))).toArray();
  }
}
