package foreguard.internal.grid;

import java.util.Arrays;

/** A block of nodes. Its positions run in C order from 0. */
final class IndexBox {
  private final int[] first;
  private final int[] lengths;

  IndexBox(int[] first, int[] lengths) {
    this.first = first;
    this.lengths = lengths;
  }

  int size() {
    return Arrays.stream(lengths).reduce(1, Math::multiplyExact);
  }

  /** Returns the grid indices of position 0. */
  int[] start() {
    return first.clone();
  }

  /** Moves grid indices on to the next position. */
  void advance(int[] indices) {
    for (int axis = indices.length - 1; axis >= 0; axis--) {
      if (++indices[axis] < first[axis] + lengths[axis]) {
        return;
      }
      indices[axis] = first[axis];
    }
  }

  /**
   * Returns, for each member of a subset, its neighbour down and up each axis, or -1.
   *
   * @param members the number within the subset of each position, or -1 for those outside it
   */
  int[] neighbours(int[] members, int memberCount) {
    int dimension = lengths.length;
    int[] neighbours = new int[memberCount * 2 * dimension];
    Arrays.fill(neighbours, -1);
    int stride = 1;
    for (int axis = dimension - 1; axis >= 0; axis--) {
      int slab = stride * lengths[axis];
      for (int start = 0; start < members.length; start += slab) {
        for (int position = start; position < start + slab - stride; position++) {
          int lower = members[position];
          int upper = members[position + stride];
          if (lower >= 0 && upper >= 0) {
            neighbours[2 * (lower * dimension + axis) + 1] = upper;
            neighbours[2 * (upper * dimension + axis)] = lower;
          }
        }
      }
      stride = slab;
    }
    return neighbours;
  }
}
