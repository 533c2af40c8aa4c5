package foreguard.plot;

import foreguard.internal.chart.Canvas;
import foreguard.internal.chart.Field;
import foreguard.internal.chart.Panel;
import foreguard.internal.chart.Panel.Scale;
import foreguard.internal.output.Numbers;
import foreguard.runtime.Axis;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.geometry.Extent;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jfree.data.Range;

/**
 * A plane or a line through the states that a table serves. The first two states that are not fixed
 * are free. The others are hidden, and stand at 0 or else mid-axis unless they are fixed.
 */
final class Slice {
  private static final int MAX_SAMPLES = 401;
  private static final double WIDTH = 440;

  final Extent grid;
  final Map<Integer, Double> fixed;

  /** The positions of the states that could vary, but do not here. */
  final List<Integer> hidden = new ArrayList<>();

  private final List<Integer> free = new ArrayList<>();
  private final double[] origin;

  Slice(Extent grid, Map<Integer, Double> fixed) {
    this.grid = grid;
    this.fixed = fixed;
    origin = new double[grid.dimension()];
    for (int position = 0; position < origin.length; position++) {
      Axis axis = grid.axis(position);
      double usual = axis.min() <= 0 && axis.max() >= 0 ? 0 : axis.node(axis.points() / 2);
      origin[position] = fixed.getOrDefault(position, usual);
      if (axis.points() > 1) {
        (fixed.containsKey(position) || isPlane() ? hidden : free).add(position);
      }
    }
    if (free.isEmpty()) {
      throw new InvalidInputException(
          "the slice leaves no state to draw along. Fix fewer of " + grid.names() + ".");
    }
  }

  Slice with(int position, double value) {
    var more = new HashMap<>(fixed);
    more.put(position, value);
    return new Slice(grid, more);
  }

  boolean isPlane() {
    return free.size() == 2;
  }

  /** The first hidden state, by preference one that is not fixed; or -1. */
  int third() {
    return hidden.stream()
        .filter(position -> !fixed.containsKey(position))
        .findFirst()
        .orElse(hidden.isEmpty() ? -1 : hidden.get(0));
  }

  /** The grid's axis along the picture's x (side 0) or y (side 1). */
  Axis axis(int side) {
    return grid.axis(free.get(side));
  }

  String name(int side) {
    return grid.names().get(free.get(side));
  }

  private Range range(int side) {
    return new Range(axis(side).min(), axis(side).max());
  }

  double[] state(double... freeValues) {
    double[] state = origin.clone();
    for (int side = 0; side < free.size(); side++) {
      state[free.get(side)] = freeValues[side];
    }
    return state;
  }

  /** At least {@code wanted} values along a side, with every node unless there are very many. */
  double[] samples(int side, int wanted) {
    int cells = axis(side).points() - 1;
    int count = Math.min(MAX_SAMPLES, cells * (1 + (wanted - 2) / cells) + 1);
    return Field.linspace(range(side), count);
  }

  Field sample(int wanted, ToDoubleFunction<double[]> function) {
    return new Field(
        samples(0, wanted), samples(1, wanted), (x, y) -> function.applyAsDouble(state(x, y)));
  }

  /** A panel of the plane, to scale where its two ranges are of like size. */
  Panel panel() {
    double shape = range(1).getLength() / range(0).getLength();
    return panel(name(1), range(1), shape >= 0.5 && shape <= 1.5 ? shape : 0.75);
  }

  /** A panel of something against the first free state; the shape is its height by its width. */
  Panel panel(String label, Range range, double shape) {
    return new Panel(
        new Scale(name(0), range(0), WIDTH), new Scale(label, range, Math.rint(WIDTH * shape)));
  }

  Canvas page(String title, Panel panel) {
    return Panel.page(title + where(-1), List.of(panel));
  }

  /** Text such as " at psi = 0", without the state at {@code omitted}. */
  String where(int omitted) {
    String values =
        hidden.stream()
            .filter(position -> position != omitted)
            .map(at -> grid.names().get(at) + " = " + Numbers.brief(origin[at]))
            .collect(Collectors.joining(", "));
    return values.isEmpty() ? "" : " at " + values;
  }
}
