package foreguard.runtime.internal.grid;

import foreguard.runtime.Grid;

/** Finds Lambda, the largest shift that a table can bear. */
public final class ShiftLimit {
  private ShiftLimit() {}

  /**
   * Returns the largest lambda for which {H >= -lambda} neither is the whole table nor passes a
   * node that is next to one without a value. It is never below 0.
   */
  public static double of(Grid grid, NodeStore nodes) {
    double least = Double.POSITIVE_INFINITY;
    double frontier = Double.NEGATIVE_INFINITY;
    for (long node = 0; node < grid.size(); node++) {
      double value = nodes.value(node);
      if (Double.isFinite(value)) {
        least = Math.min(least, value);
      } else {
        frontier = Math.max(frontier, largestNeighbour(grid, nodes, node));
      }
    }
    return Math.max(0, -Math.max(least, frontier));
  }

  private static double largestNeighbour(Grid grid, NodeStore nodes, long node) {
    double largest = Double.NEGATIVE_INFINITY;
    for (int axis = 0; axis < grid.dimension(); axis++) {
      int index = grid.indexAlong(node, axis);
      if (index > 0) {
        largest = Math.max(largest, nodes.value(node - grid.stride(axis)));
      }
      if (index < grid.axis(axis).points() - 1) {
        largest = Math.max(largest, nodes.value(node + grid.stride(axis)));
      }
    }
    return largest;
  }
}
