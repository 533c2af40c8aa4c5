package foreguard.runtime.internal.arm;

/**
 * A robot's bodies and their hierarchies of spheres, as plain arrays that never change. Body 0 is
 * the base, and each body comes after its parent. The frame of body b is its parent's, times its
 * placement, times a turn about z (or a slide along z) by {@code multipliers[b] *
 * q[coordinates[b]]}.
 *
 * @param joints the length of q
 * @param placements 12 numbers a body: a 3 by 4 matrix, row by row
 * @param roots each body's top node, or -1 if it has no geometry
 * @param spheres 4 numbers a node: its centre in its body's frame, and its radius. A node contains
 *     all the leaves below it
 * @param seconds each node's second child, or -1 for a leaf. The first child is the next node
 * @param nodeBodies each node's body
 * @param pairs 2 numbers a pair of links to keep apart: their top nodes
 * @param rooms for each pair, the usual gap of links that are always close; else infinity
 */
@SuppressWarnings("ArrayRecordComponent")
public record Linkage(
    int joints,
    int[] parents,
    double[] placements,
    boolean[] prismatic,
    int[] coordinates,
    double[] multipliers,
    int[] roots,
    double[] spheres,
    int[] seconds,
    int[] nodeBodies,
    int[] pairs,
    double[] rooms) {
  /** Returns whether a whole turn of a joint leaves every body where it is. */
  public boolean repeats(int joint) {
    boolean repeats = true;
    for (int b = 1; b < parents.length; b++) {
      repeats &= coordinates[b] != joint || (!prismatic[b] && multipliers[b] % 1 == 0);
    }
    return repeats;
  }

  double radius(int node) {
    return spheres[4 * node + 3];
  }

  /** Returns the last body that carries both of two. */
  public int ancestor(int one, int other) {
    return one == other ? one : ancestor(Math.min(one, other), parents[Math.max(one, other)]);
  }
}
