package foreguard.internal.symmetry;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A map of states that takes nodes to nodes, as {@code i -> A i + b} on their indices. A and b are
 * whole numbers, so orbits are exact and no node falls between two of them through rounding.
 */
final class NodeMap {
  /** The image of a node that the map takes out of the grid. */
  static final long OUTSIDE = -1;

  /** How far, in steps of an axis, an image may lie from a node. */
  private static final double ROUNDING = 1e-6;

  private static final int TRIALS = 16;
  private static final int PAIRING_TRIALS = 1000;

  private final Lattice lattice;
  private final long[] offsets;

  /** For each row of A, the columns that are not zero, and their entries. */
  private final int[][] columns;

  private final long[][] entries;

  private NodeMap(Lattice lattice, long[][] matrix, long[] offsets) {
    this.lattice = lattice;
    this.offsets = offsets;
    columns = new int[matrix.length][];
    entries = new long[matrix.length][];
    for (int i = 0; i < matrix.length; i++) {
      long[] row = matrix[i];
      columns[i] = IntStream.range(0, row.length).filter(j -> row[j] != 0).toArray();
      entries[i] = Arrays.stream(row).filter(entry -> entry != 0).toArray();
    }
  }

  /** Returns the form that a map of states takes on indices, if it has this form. */
  static Optional<NodeMap> fit(Lattice lattice, UnaryOperator<double[]> map) {
    int dimension = lattice.dimension();
    double[] corner = map.apply(state(lattice, new int[dimension]));
    long[] offsets = new long[dimension];
    Arrays.setAll(offsets, i -> Math.round(lattice.steps(i, corner[i], min(lattice, i))));
    long[][] matrix = new long[dimension][dimension];
    for (int j = 0; j < dimension; j++) {
      int[] indices = new int[dimension];
      indices[j] = 1;
      double[] image = map.apply(state(lattice, indices));
      for (int i = 0; i < dimension; i++) {
        matrix[i][j] = Math.round(lattice.steps(i, image[i], corner[i]));
      }
    }
    var fitted = new NodeMap(lattice, matrix, offsets);
    return fitted.agreesWith(map) ? Optional.of(fitted) : Optional.empty();
  }

  /** Tries nodes within and beyond the grid, so that the maps that pass are closed as a group. */
  private boolean agreesWith(UnaryOperator<double[]> map) {
    var random = new SplittableRandom(0);
    int[] indices = new int[lattice.dimension()];
    for (int trial = 0; trial < TRIALS; trial++) {
      Arrays.setAll(indices, axis -> random.nextInt(-2, lattice.extent(axis) + 2));
      double[] image = map.apply(state(lattice, indices));
      for (int i = 0; i < indices.length; i++) {
        double expected = min(lattice, i) + lattice.unit(i) * (double) row(i, indices);
        if (!(Math.abs(lattice.steps(i, image[i], expected)) <= ROUNDING)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Returns whether some sampled node has another node of the grid as its image. */
  boolean pairsNodes() {
    var random = new SplittableRandom(0);
    int[] indices = new int[lattice.dimension()];
    for (int trial = 0; trial < PAIRING_TRIALS; trial++) {
      Arrays.setAll(indices, axis -> random.nextInt(lattice.extent(axis)));
      long image = apply(indices);
      if (image != OUTSIDE && image != lattice.node(indices)) {
        return true;
      }
    }
    return false;
  }

  /** Returns the image of the node with these indices, or {@link #OUTSIDE}. */
  long apply(int[] indices) {
    long node = 0;
    for (int axis = 0; axis < offsets.length; axis++) {
      long index = row(axis, indices);
      int extent = lattice.extent(axis);
      if (index < 0 || index >= extent) {
        if (!lattice.wraps(axis)) {
          return OUTSIDE;
        }
        index = Math.floorMod(index, extent);
      }
      node += index * lattice.grid().stride(axis);
    }
    return node;
  }

  private long row(int axis, int[] indices) {
    long index = offsets[axis];
    for (int k = 0; k < columns[axis].length; k++) {
      index += entries[axis][k] * indices[columns[axis][k]];
    }
    return index;
  }

  private static double[] state(Lattice lattice, int[] indices) {
    double[] state = new double[indices.length];
    Arrays.setAll(state, axis -> min(lattice, axis) + lattice.unit(axis) * indices[axis]);
    return state;
  }

  private static double min(Lattice lattice, int axis) {
    return lattice.grid().axis(axis).min();
  }

  @Override
  public String toString() {
    return Arrays.deepToString(columns) + Arrays.deepToString(entries) + Arrays.toString(offsets);
  }
}
