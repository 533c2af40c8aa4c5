package foreguard.plot;

import foreguard.internal.chart.Field;
import foreguard.internal.output.Numbers;
import foreguard.runtime.Axis;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.geometry.Extent;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jfree.data.Range;

/**
 * A plane or a line through the states that a table serves: one or two states vary, and the others
 * are fixed.
 */
final class Slice {
  private static final int MAX_SAMPLES = 401;

  private final Extent grid;
  private final List<Integer> free;
  private final double[] origin;

  private Slice(Extent grid, List<Integer> free, double[] origin) {
    this.grid = grid;
    this.free = free;
    this.origin = origin;
  }

  /** Frees the first two states that are not fixed. The rest stand at 0, or else mid-axis. */
  static Slice of(Extent grid, Map<Integer, Double> fixed) {
    double[] origin = new double[grid.dimension()];
    var free = new ArrayList<Integer>();
    for (int position = 0; position < origin.length; position++) {
      Axis axis = grid.axis(position);
      double usual = axis.min() <= 0 && axis.max() >= 0 ? 0 : axis.node(axis.points() / 2);
      origin[position] = fixed.getOrDefault(position, usual);
      if (!fixed.containsKey(position) && axis.points() > 1 && free.size() < 2) {
        free.add(position);
      }
    }
    if (free.isEmpty()) {
      throw new InvalidInputException(
          "the slice leaves no state to draw along. Fix fewer of " + grid.names() + ".");
    }
    return new Slice(grid, free, origin);
  }

  Slice with(int position, double value) {
    double[] moved = origin.clone();
    moved[position] = value;
    return new Slice(grid, free, moved);
  }

  boolean isPlane() {
    return free.size() == 2;
  }

  /** The positions of the states that could vary but are fixed. */
  IntStream fixedPositions() {
    return IntStream.range(0, origin.length)
        .filter(position -> !free.contains(position) && grid.axis(position).points() > 1);
  }

  /** The grid's axis along the picture's x (side 0) or y (side 1). */
  Axis axis(int side) {
    return grid.axis(free.get(side));
  }

  String name(int side) {
    return grid.names().get(free.get(side));
  }

  Range range(int side) {
    return new Range(axis(side).min(), axis(side).max());
  }

  double[] state(double... freeValues) {
    double[] state = origin.clone();
    for (int side = 0; side < free.size(); side++) {
      state[free.get(side)] = freeValues[side];
    }
    return state;
  }

  /** Samples at least {@code wanted} times a side, at every node unless there are very many. */
  Field sample(int wanted, ToDoubleFunction<double[]> function) {
    return new Field(
        range(0),
        samples(0, wanted),
        range(1),
        samples(1, wanted),
        (x, y) -> function.applyAsDouble(state(x, y)));
  }

  int samples(int side, int wanted) {
    int cells = axis(side).points() - 1;
    return Math.min(MAX_SAMPLES, cells * (1 + (wanted - 2) / cells) + 1);
  }

  /** Text such as " at psi = 0", without the state at {@code omitted}. */
  String where(int omitted) {
    List<String> parts =
        fixedPositions()
            .filter(position -> position != omitted)
            .mapToObj(at -> grid.names().get(at) + " = " + Numbers.brief(origin[at]))
            .toList();
    return parts.isEmpty() ? "" : " at " + String.join(", ", parts);
  }
}
