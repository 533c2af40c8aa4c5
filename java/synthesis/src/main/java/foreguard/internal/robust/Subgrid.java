package foreguard.internal.robust;

import foreguard.runtime.Axis;
import foreguard.runtime.Grid;
import foreguard.runtime.internal.tape.Tape;
import java.util.Arrays;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The axes of a grid that a tape depends on. Nodes that differ only along the others are of one
 * <em>kind</em>, and so are the two ends of a periodic axis.
 */
final class Subgrid {
  final Grid grid;

  /** The tape's axes that have more than one point. */
  final int[] axes;

  final int kinds;
  private final int[] strides;

  /** The number of nodes along each of those axes that differ. */
  private final int[] counts;

  Subgrid(Grid grid, Tape tape) {
    this.grid = grid;
    axes =
        IntStream.range(0, grid.dimension())
            .filter(i -> grid.axis(i).points() > 1 && tape.dependsOn(i))
            .toArray();
    strides = new int[axes.length];
    counts = new int[axes.length];
    int count = 1;
    for (int k = axes.length - 1; k >= 0; k--) {
      strides[k] = count;
      counts[k] = grid.axis(axes[k]).points() - (grid.axis(axes[k]).isPeriodic() ? 1 : 0);
      count *= counts[k];
    }
    kinds = count;
  }

  /** Returns the kind of the node with these indices. */
  int kind(int[] indices) {
    int kind = 0;
    for (int k = 0; k < axes.length; k++) {
      kind += indices[axes[k]] < counts[k] ? indices[axes[k]] * strides[k] : 0;
    }
    return kind;
  }

  /** Returns the kind of the node with this number. */
  int kind(int node) {
    int kind = 0;
    for (int k = 0; k < axes.length; k++) {
      kind += grid.indexAlong(node, axes[k]) % counts[k] * strides[k];
    }
    return kind;
  }

  /** Returns the kind of the node that is nearest to a state. */
  int nearest(double[] state) {
    int kind = 0;
    for (int k = 0; k < axes.length; k++) {
      Axis axis = grid.axis(axes[k]);
      int index = (int) Math.rint((state[axes[k]] - axis.min()) / axis.spacing());
      index = axis.isPeriodic() ? Math.floorMod(index, counts[k]) : index;
      kind += Math.max(0, Math.min(counts[k] - 1, index)) * strides[k];
    }
    return kind;
  }

  /** Returns the first node of a kind. */
  double[] state(int kind) {
    double[] state = grid.state(0);
    for (int k = 0; k < axes.length; k++) {
      state[axes[k]] = grid.axis(axes[k]).node(kind / strides[k] % counts[k]);
    }
    return state;
  }

  /**
   * Visits each cell that passes a test, with the indices of its lowest corner. The test sees a
   * box's lowest and highest states, and a box that fails is not looked into.
   */
  void visitCells(BiPredicate<double[], double[]> test, Consumer<int[]> visitor) {
    int[] last = new int[grid.dimension()];
    IntStream.of(axes).forEach(axis -> last[axis] = grid.axis(axis).points() - 1);
    visit(new int[last.length], last, test, visitor);
  }

  private void visit(
      int[] first, int[] last, BiPredicate<double[], double[]> test, Consumer<int[]> visitor) {
    if (!test.test(state(first), state(last))) {
      return;
    }
    int widest = 0;
    for (int axis : axes) {
      widest = last[axis] - first[axis] > last[widest] - first[widest] ? axis : widest;
    }
    if (last[widest] - first[widest] <= 1) {
      visitor.accept(first);
      return;
    }
    int[] top = last.clone();
    int[] bottom = first.clone();
    top[widest] = (first[widest] + last[widest]) / 2;
    bottom[widest] = top[widest];
    visit(first, top, test, visitor);
    visit(bottom, last, test, visitor);
  }

  /** Returns the indices of a cell's corners, from its lowest to its highest. */
  int[][] corners(int[] lowest) {
    int[][] corners = new int[1 << axes.length][];
    for (int corner = 0; corner < corners.length; corner++) {
      corners[corner] = lowest.clone();
      for (int k = 0; k < axes.length; k++) {
        corners[corner][axes[k]] += (corner >> k) & 1;
      }
    }
    return corners;
  }

  double[] state(int[] indices) {
    double[] state = new double[indices.length];
    Arrays.setAll(state, axis -> grid.axis(axis).node(indices[axis]));
    return state;
  }
}
