package foreguard.internal.symmetry;

import foreguard.runtime.Grid;
import java.util.Arrays;

/**
 * A table's layout: the distinct nodes of a grid, with the maps between them and states. Along an
 * axis that wraps, the last node repeats the first and is left out. Nodes keep the numbers that the
 * grid gives them.
 */
public final class Lattice {
  private final Grid grid;
  private final boolean[] wraps;
  private final int[] extents;
  private final long[] strides;

  /** Creates the lattice of a grid, given the periodic axes on which the problem does repeat. */
  public Lattice(Grid grid, boolean[] wraps) {
    this.grid = grid;
    this.wraps = wraps.clone();
    extents = new int[grid.dimension()];
    strides = new long[grid.dimension()];
    Arrays.setAll(extents, axis -> grid.axis(axis).points() - (wraps[axis] ? 1 : 0));
    Arrays.setAll(strides, grid::stride);
  }

  /** Returns the whole grid. */
  public Grid grid() {
    return grid;
  }

  /** Returns the number of axes. */
  public int dimension() {
    return extents.length;
  }

  /** Returns whether the two ends of an axis are one node. */
  public boolean wraps(int axis) {
    return wraps[axis];
  }

  /** Returns the number of distinct nodes along an axis. */
  public int extent(int axis) {
    return extents[axis];
  }

  /** Returns the number of distinct nodes. */
  public long size() {
    return Arrays.stream(extents).asLongStream().reduce(1, Math::multiplyExact);
  }

  /** Returns the number of the node with these indices. */
  public long node(int[] indices) {
    long node = 0;
    for (int axis = 0; axis < indices.length; axis++) {
      node += strides[axis] * indices[axis];
    }
    return node;
  }

  /** Returns the states at the first {@code count} of these nodes, a row for each. */
  public double[] states(long[] nodes, int count) {
    double[] states = new double[count * dimension()];
    for (int i = 0; i < count; i++) {
      // Grids have fewer than 2^31 nodes, and dividing ints is the faster.
      int rest = Math.toIntExact(nodes[i]);
      for (int axis = extents.length - 1; axis >= 0; axis--) {
        int points = grid.axis(axis).points();
        states[i * dimension() + axis] = grid.axis(axis).node(rest % points);
        rest /= points;
      }
    }
    return states;
  }

  /** Returns the distance between nodes on an axis, or 1 if it has a single node. */
  double unit(int axis) {
    double spacing = grid.axis(axis).spacing();
    return spacing > 0 ? spacing : 1;
  }

  /** Returns {@code a - b} in steps of an axis, the short way round if it wraps. */
  double steps(int axis, double a, double b) {
    double steps = (a - b) / unit(axis);
    return wraps[axis] ? Math.IEEEremainder(steps, extents[axis]) : steps;
  }
}
