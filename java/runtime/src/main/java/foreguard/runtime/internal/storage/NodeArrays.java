package foreguard.runtime.internal.storage;

import foreguard.runtime.Grid;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.NodeStatus;
import foreguard.runtime.internal.grid.NodeStore;
import foreguard.runtime.internal.grid.PeriodicEnds;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The arrays of a table file that hold a value and a status for each node. */
final class NodeArrays {
  /** How much rounding may part the values at the two ends of a periodic axis. */
  private static final double PERIODIC_TOLERANCE = 1e-6;

  private NodeArrays() {}

  static void write(TableData table, NpzWriter npz) throws IOException {
    Grid grid = table.grid();
    NodeStore nodes = table.nodes();
    long[] shape =
        IntStream.range(0, grid.dimension()).mapToLong(i -> grid.axis(i).points()).toArray();
    List<String> labels = table.statusNames();
    npz.doubles("values", nodes.valueChunks(), shape);
    npz.bytes("status", 'u', nodes.codeChunks(), shape);
    npz.strings("status_names", labels, labels.size());
  }

  /** Fills a store, whose grid has the shape of the array of values. */
  static void read(NpzReader npz, Grid grid, NodeStore nodes) throws IOException {
    if (!npz.shape("status").equals(npz.shape("values"))) {
      throw new InvalidInputException("'status' and 'values' differ in shape");
    }
    NodeStatus[] meanings =
        npz.strings("status_names").stream().map(NodeArrays::named).toArray(NodeStatus[]::new);
    npz.read("values", values -> readValues(values, grid, nodes));
    npz.read("status", codes -> readStatuses(codes, meanings, grid, nodes));
    if (PeriodicEnds.join(grid, nodes) > PERIODIC_TOLERANCE) {
      throw new InvalidInputException("the two ends of a periodic axis hold different values");
    }
  }

  /** Any other status, be it of another tool or of a later release, has no witness. */
  private static NodeStatus named(String label) {
    return Arrays.stream(NodeStatus.values())
        .filter(status -> status.label().equals(label))
        .findFirst()
        .orElse(NodeStatus.IMPORTED);
  }

  private static NodeStore readValues(NpyStream values, Grid grid, NodeStore nodes)
      throws IOException {
    for (long stored = 0; stored < grid.size(); stored++) {
      long node = nodeAt(stored, values, grid);
      double value = values.nextNumber();
      if (!(value < Double.POSITIVE_INFINITY)) {
        throw new InvalidInputException(
            "holds %s at %s, where only a finite value or -inf belongs"
                .formatted(value, Arrays.toString(grid.state(node))));
      }
      nodes.set(node, value, NodeStatus.UNCERTIFIED.code());
    }
    return nodes;
  }

  private static NodeStore readStatuses(
      NpyStream codes, NodeStatus[] meanings, Grid grid, NodeStore nodes) throws IOException {
    for (long stored = 0; stored < grid.size(); stored++) {
      long node = nodeAt(stored, codes, grid);
      int code = codes.nextInt();
      if (code < 0 || code >= meanings.length) {
        throw new InvalidInputException("holds the code " + code + ", which has no name");
      }
      NodeStatus status = meanings[code];
      double value = nodes.value(node);
      if (status.hasValue() == Double.isFinite(value)) {
        nodes.set(node, value, status.code());
      } else if (Double.isFinite(value)) {
        throw new InvalidInputException(
            "says %s at %s, where 'values' holds %s instead of -inf"
                .formatted(status.label(), Arrays.toString(grid.state(node)), value));
      }
    }
    return nodes;
  }

  /** Returns the node of a stored element. NumPy saves a transposed array in Fortran order. */
  private static long nodeAt(long stored, NpyStream array, Grid grid) {
    if (!array.header().fortranOrder()) {
      return stored;
    }
    long node = 0;
    long rest = stored;
    for (int axis = 0; axis < grid.dimension(); axis++) {
      int points = grid.axis(axis).points();
      node += rest % points * grid.stride(axis);
      rest /= points;
    }
    return node;
  }
}
