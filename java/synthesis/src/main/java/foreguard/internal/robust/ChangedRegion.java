package foreguard.internal.robust;

import foreguard.runtime.Grid;
import java.util.Arrays;

/**
 * The box of the nodes that the last sweep lowered, and how far from itself each node last looked.
 * A node that sees nothing of the box would get the same value again, so a sweep leaves it out.
 */
final class ChangedRegion {
  /** A value at a position rests on nodes up to so many cells from it. */
  private static final int STENCIL = 2;

  private final Grid grid;
  private final int[] first;
  private final int[] last;
  private final float[] sights;

  ChangedRegion(Grid grid) {
    this.grid = grid;
    first = new int[grid.dimension()];
    last = new int[first.length];
    sights = new float[(int) grid.size()];
    coverAll();
  }

  void coverAll() {
    Arrays.fill(first, 0);
    Arrays.fill(last, Integer.MAX_VALUE);
  }

  /** Becomes the box of the nodes that differ. It spans every periodic axis. */
  void cover(double[] before, double[] after) {
    Arrays.setAll(first, axis -> grid.axis(axis).isPeriodic() ? 0 : Integer.MAX_VALUE);
    Arrays.setAll(last, axis -> grid.axis(axis).isPeriodic() ? Integer.MAX_VALUE : 0);
    for (int node = 0; node < before.length; node++) {
      for (int axis = 0; before[node] != after[node] && axis < first.length; axis++) {
        int index = grid.indexAlong(node, axis);
        first[axis] = Math.min(first[axis], index);
        last[axis] = Math.max(last[axis], index);
      }
    }
  }

  /** Records the most cells, along any axis, between a node and a position that it looked at. */
  void looked(int node, double cells) {
    sights[node] = Math.nextUp((float) cells);
  }

  boolean isHiddenFrom(int node, int[] indices) {
    for (int axis = 0; axis < indices.length; axis++) {
      int gap = Math.max(first[axis] - indices[axis], indices[axis] - last[axis]);
      if (gap > sights[node] + STENCIL) {
        return true;
      }
    }
    return false;
  }
}
