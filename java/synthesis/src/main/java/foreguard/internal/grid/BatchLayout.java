package foreguard.internal.grid;

import foreguard.internal.symmetry.Lattice;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A lattice cut into numbered boxes, each about equally long on every axis. */
final class BatchLayout {
  private static final double GOLDEN_SECTION = 0.6180339887498949;

  private final int[] extents;
  private final int[] cuts;
  private final int count;

  /** Cuts the longest side again and again, until the mean box has at most {@code size} nodes. */
  BatchLayout(Lattice lattice, int size) {
    extents = IntStream.range(0, lattice.dimension()).map(lattice::extent).toArray();
    cuts = new int[extents.length];
    Arrays.fill(cuts, 1);
    long nodes = lattice.size();
    long boxes = 1;
    while (boxes * size < nodes) {
      int axis = longestSide();
      boxes += boxes / cuts[axis];
      cuts[axis]++;
    }
    count = Math.toIntExact(boxes);
  }

  private int longestSide() {
    int longest = 0;
    for (int axis = 1; axis < extents.length; axis++) {
      if ((long) extents[axis] * cuts[longest] > (long) extents[longest] * cuts[axis]) {
        longest = axis;
      }
    }
    return longest;
  }

  int count() {
    return count;
  }

  IndexBox box(int batch) {
    int[] first = new int[extents.length];
    int[] lengths = new int[extents.length];
    int rest = batch;
    for (int axis = extents.length - 1; axis >= 0; axis--) {
      int piece = rest % cuts[axis];
      rest /= cuts[axis];
      first[axis] = edge(axis, piece);
      lengths[axis] = edge(axis, piece + 1) - first[axis];
    }
    return new IndexBox(first, lengths);
  }

  private int edge(int axis, int piece) {
    return (int) ((long) piece * extents[axis] / cuts[axis]);
  }

  /**
   * Returns every batch once, in an order whose every beginning is spread over the grid. The speed
   * so far is then a fair guide to the time left.
   */
  IntStream scattered() {
    long stride = (long) (count * GOLDEN_SECTION);
    while (!BigInteger.valueOf(stride).gcd(BigInteger.valueOf(count)).equals(BigInteger.ONE)) {
      stride++;
    }
    long coprime = stride;
    return IntStream.range(0, count).map(turn -> (int) (turn * coprime % count));
  }

  @Override
  public String toString() {
    return Arrays.toString(extents) + Arrays.toString(cuts);
  }
}
