package foreguard.runtime.internal.storage;

import foreguard.runtime.Grid;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.grid.NodeStore;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;

/**
 * The nodes round which a robust table overstates more than elsewhere, and by how much more. A
 * filter takes that off their values, so a poor region costs nothing in the rest of the table.
 */
public final class LocalOverstatement {
  /** That of a table which was measured only as a whole, or not at all. */
  public static final LocalOverstatement NONE = new LocalOverstatement(new int[0], new double[0]);

  private final int[] nodes;
  private final double[] amounts;

  /** The values that were last lowered, and the result. All filters of a table share it. */
  private Optional<NodeStore> original = Optional.empty();

  private Optional<NodeStore> lowered = Optional.empty();

  /** Copies the nodes' numbers, and the amount for each. */
  public LocalOverstatement(int[] nodes, double[] amounts) {
    this.nodes = nodes.clone();
    this.amounts = amounts.clone();
  }

  static LocalOverstatement read(NpzReader npz, Grid grid) throws IOException {
    if (!npz.has("overstated_nodes") && !npz.has("overstated_by")) {
      return NONE;
    }
    int[] nodes = npz.ints("overstated_nodes");
    double[] amounts = npz.numbers("overstated_by");
    if (nodes.length != amounts.length
        || !Arrays.stream(nodes).allMatch(node -> node >= 0 && node < grid.size())
        || !Arrays.stream(amounts).allMatch(amount -> amount >= 0 && Double.isFinite(amount))) {
      throw new InvalidInputException(
          "'overstated_nodes' must list nodes of the grid, and 'overstated_by' a finite amount of"
              + " at least 0 for each");
    }
    return new LocalOverstatement(nodes, amounts);
  }

  void write(NpzWriter npz) throws IOException {
    if (isMeasured()) {
      npz.ints("overstated_nodes", nodes, nodes.length);
      npz.vector("overstated_by", amounts.length, i -> amounts[i]);
    }
  }

  /** Returns whether the table was searched for such nodes, whether or not it has any. */
  public boolean isMeasured() {
    return !equals(NONE);
  }

  /** Returns the largest amount, or 0. */
  public double largest() {
    return Arrays.stream(amounts).max().orElse(0);
  }

  /** Returns a table's values less the amounts. */
  synchronized NodeStore takenOff(Grid grid, NodeStore values) {
    if (nodes.length == 0) {
      return values;
    }
    if (!original.equals(Optional.of(values))) {
      NodeStore copy = NodeStore.allocate(grid);
      for (long node = 0; node < grid.size(); node++) {
        copy.set(node, values.value(node), values.code(node));
      }
      for (int k = 0; k < nodes.length; k++) {
        copy.set(nodes[k], values.value(nodes[k]) - amounts[k], values.code(nodes[k]));
      }
      original = Optional.of(values);
      lowered = Optional.of(copy);
    }
    return lowered.orElseThrow();
  }
}
