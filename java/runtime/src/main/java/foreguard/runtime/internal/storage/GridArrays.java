package foreguard.runtime.internal.storage;

import foreguard.runtime.Axis;
import foreguard.runtime.Grid;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The arrays of a table file that hold its grid. */
final class GridArrays {
  /** How far, in cells, a stored node may be from where even spacing puts it. */
  private static final double SPACING_TOLERANCE = 1e-6;

  private GridArrays() {}

  static void write(Grid grid, NpzWriter npz) throws IOException {
    byte[] periodic = new byte[grid.dimension()];
    for (int i = 0; i < periodic.length; i++) {
      Axis axis = grid.axis(i);
      npz.vector("axis_" + i, axis.points(), axis::node);
      periodic[i] = (byte) (axis.isPeriodic() ? 1 : 0);
    }
    npz.bytes("periodic", 'b', new byte[][] {periodic}, periodic.length);
    npz.strings("state_names", grid.names(), periodic.length);
  }

  static Grid read(NpzReader npz) throws IOException {
    List<Long> shape = npz.shape("values");
    List<String> names = npz.strings("state_names");
    int[] periodic = npz.ints("periodic");
    if (names.size() != shape.size() || periodic.length != shape.size()) {
      throw new InvalidInputException(
          "'values' has the shape %s, but 'state_names' has %s entries and 'periodic' has %s"
              .formatted(shape, names.size(), periodic.length));
    }
    var axes = new ArrayList<Axis>();
    for (int i = 0; i < periodic.length; i++) {
      axes.add(readAxis(npz, "axis_" + i, shape.get(i), periodic[i] != 0));
    }
    return Grid.of(names, axes);
  }

  /** Reads the nodes twice, for their ends and then their spacing, so as to hold none of them. */
  private static Axis readAxis(NpzReader npz, String name, long points, boolean periodic)
      throws IOException {
    List<Long> shape = npz.shape(name);
    if (!shape.equals(List.of(points)) || points < 1 || points > Integer.MAX_VALUE) {
      throw new InvalidInputException(
          "'%s' has the shape %s, but 'values' has %s nodes along it"
              .formatted(name, shape, points));
    }
    double[] ends = npz.read(name, GridArrays::ends);
    Axis axis =
        periodic
            ? Axis.periodic(ends[0], ends[1], (int) points)
            : Axis.of(ends[0], ends[1], (int) points);
    return npz.read(name, nodes -> checkSpacing(nodes, axis));
  }

  private static double[] ends(NpyStream nodes) throws IOException {
    double first = nodes.nextNumber();
    double last = first;
    for (long i = 1; i < nodes.count(); i++) {
      last = nodes.nextNumber();
    }
    return new double[] {first, last};
  }

  private static Axis checkSpacing(NpyStream nodes, Axis axis) throws IOException {
    double rounding = 4 * Math.ulp(Math.max(Math.abs(axis.min()), Math.abs(axis.max())));
    double tolerance = SPACING_TOLERANCE * axis.spacing() + rounding;
    for (int i = 0; i < axis.points(); i++) {
      if (!(Math.abs(nodes.nextNumber() - axis.node(i)) <= tolerance)) {
        throw new InvalidInputException("is not evenly spaced at entry " + i);
      }
    }
    return axis;
  }
}
