package foreguard.runtime.internal.grid;

import foreguard.runtime.Grid;

/** The two ends of a periodic axis are one state, and so must hold one value. */
public final class PeriodicEnds {
  private PeriodicEnds() {}

  /** Gives both ends the lower of their values, and returns the largest difference there was. */
  public static double join(Grid grid, NodeStore nodes) {
    double largest = 0;
    for (int axis = 0; axis < grid.dimension(); axis++) {
      if (grid.axis(axis).isPeriodic()) {
        largest = Math.max(largest, joinAlong(axis, grid, nodes));
      }
    }
    return largest;
  }

  private static double joinAlong(int axis, Grid grid, NodeStore nodes) {
    long stride = grid.stride(axis);
    long block = stride * grid.axis(axis).points();
    double largest = 0;
    for (long start = 0; start < grid.size(); start += block) {
      for (long first = start; first < start + stride; first++) {
        long last = first + block - stride;
        if (nodes.value(first) != nodes.value(last)) {
          largest = Math.max(largest, Math.abs(nodes.value(first) - nodes.value(last)));
          boolean lastIsLower = nodes.value(last) < nodes.value(first);
          long lower = lastIsLower ? last : first;
          nodes.set(lastIsLower ? first : last, nodes.value(lower), nodes.code(lower));
        }
      }
    }
    return largest;
  }
}
