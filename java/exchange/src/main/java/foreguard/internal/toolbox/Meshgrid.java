package foreguard.internal.toolbox;

import foreguard.internal.output.Numbers;
import foreguard.runtime.Axis;
import foreguard.runtime.Grid;
import foreguard.runtime.InvalidInputException;
import java.util.ArrayList;
import java.util.List;

/** Values on a NumPy meshgrid in {@code xy} order, which swaps the first two axes. */
public final class Meshgrid {
  /** How far a node may lie from the problem's, in cells. */
  private static final double NODE_TOLERANCE = 1e-5;

  private final String source;
  private final NumberArray coordinates;
  private final NumberArray values;
  private final int[] points;
  private final long[] strides;
  private final long size;

  Meshgrid(String source, NumberArray coordinates, NumberArray values) {
    this.source = source;
    this.coordinates = coordinates;
    this.values = values;
    List<Integer> shape = values.shape;
    var expected = new ArrayList<>(shape);
    expected.add(0, shape.size());
    if (!coordinates.shape.equals(expected)) {
      throw new InvalidInputException(
          "%s: domain.arrays has the shape %s, but values of the shape %s need %s. Save it again."
              .formatted(source, coordinates.shape, shape, expected));
    }
    points = new int[shape.size()];
    strides = new long[shape.size()];
    long stride = 1;
    for (int stored = shape.size() - 1; stored >= 0; stored--) {
      int axis = shape.size() > 1 && stored < 2 ? 1 - stored : stored;
      points[axis] = shape.get(stored);
      strides[axis] = stride;
      stride *= points[axis];
    }
    size = stride;
    requireEvenAxes();
  }

  /** Refuses a problem whose grid is not the file's, with the options that would make it so. */
  public void requireSameAs(Grid grid) {
    if (grid.dimension() != points.length) {
      throw new InvalidInputException(
          "%s: has %s states, but the problem has %s. Give the problem that it was computed for."
              .formatted(source, points.length, grid.dimension()));
    }
    var options = new StringBuilder();
    for (int position = 0; position < points.length; position++) {
      Axis axis = grid.axis(position);
      String key = " --set states." + grid.names().get(position);
      if (!isNear(axis.min(), min(position), position)) {
        options.append(key).append(".min=").append(Numbers.exact(min(position)));
      }
      if (!isNear(axis.node(axis.points() - 1), max(position), position)) {
        options.append(key).append(".max=").append(Numbers.exact(max(position)));
      }
      if (axis.points() != points[position]) {
        options.append(key).append(".points=").append(points[position]);
      }
    }
    if (!options.isEmpty()) {
      throw new InvalidInputException(
          source + ": its grid is not the problem's. If the problem is right, add" + options);
    }
  }

  /** Returns the value at a node of a grid that is the same as this one. */
  public double value(Grid grid, long node) {
    long index = 0;
    for (int axis = 0; axis < points.length; axis++) {
      index += strides[axis] * grid.indexAlong(node, axis);
    }
    return values.get(index);
  }

  private void requireEvenAxes() {
    for (int axis = 0; axis < points.length; axis++) {
      boolean even = points[axis] == 1 || spacing(axis) > 0;
      for (long index = 0; even && index < size; index++) {
        long along = index / strides[axis] % points[axis];
        double node = min(axis) + spacing(axis) * (double) along;
        even = isNear(coordinates.get(axis * size + index), node, axis);
      }
      if (!even) {
        throw new InvalidInputException(
            ("%s: domain.arrays[%s] does not rise in even steps along its axis. Save the table on"
                    + " numpy.meshgrid of linspace axes, in its default xy order.")
                .formatted(source, axis));
      }
    }
  }

  private boolean isNear(double a, double b, int axis) {
    return Math.abs(a - b) <= Math.max(NODE_TOLERANCE * spacing(axis), 1e-12 * Math.abs(b));
  }

  private double min(int axis) {
    return coordinates.get(axis * size);
  }

  private double max(int axis) {
    return coordinates.get(axis * size + strides[axis] * (points[axis] - 1));
  }

  private double spacing(int axis) {
    return (max(axis) - min(axis)) / Math.max(1, points[axis] - 1);
  }
}
