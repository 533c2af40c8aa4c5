package foreguard.internal.grid;

import foreguard.internal.symmetry.Lattice;
import foreguard.internal.symmetry.Orbits;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.LongPredicate;

/** The nodes that a batch solves, numbered from 0, with their images under each symmetry. */
final class Patch {
  private final Lattice lattice;
  private final Box box;
  private final int mapCount;
  private final int[] members;
  private final long[] nodes;
  private final long[] images;
  private int size;

  Patch(Plan plan, Assignment assignment) {
    Orbits orbits = plan.orbits();
    lattice = plan.lattice();
    box = plan.layout().box(assignment.batch());
    mapCount = orbits.mapCount();
    members = new int[box.size()];
    nodes = new long[members.length];
    images = new long[members.length * mapCount];
    long[] orbit = new long[mapCount];
    int[] indices = box.start();
    for (int position = 0; position < members.length; position++, box.advance(indices)) {
      long node = lattice.node(indices);
      members[position] = -1;
      if (!assignment.settled().get(position) && orbits.isSource(indices, node, orbit)) {
        members[position] = size;
        nodes[size] = node;
        System.arraycopy(orbit, 0, images, size++ * mapCount, mapCount);
      }
    }
  }

  int size() {
    return size;
  }

  long node(int member) {
    return nodes[member];
  }

  /** Returns the node that a map takes a member to, or {@link Orbits#NONE}. */
  long image(int member, int map) {
    return images[member * mapCount + map];
  }

  /** Returns the number of members and images together. */
  int coveredNodes() {
    int count = size;
    for (int i = 0; i < size * mapCount; i++) {
      count += images[i] == Orbits.NONE ? 0 : 1;
    }
    return count;
  }

  /** Returns whether these are the members, in order, and then as many nodes as their images. */
  boolean yields(long[] resultNodes) {
    return resultNodes.length == coveredNodes()
        && Arrays.equals(resultNodes, 0, size, nodes, 0, size);
  }

  double[] states() {
    return lattice.states(nodes, size);
  }

  int[] neighbours() {
    return box.neighbours(members, size);
  }

  /** Returns the positions in the box of the members whose whole orbit is known. */
  BitSet settledBy(LongPredicate known) {
    var settled = new BitSet();
    for (int position = 0; position < members.length; position++) {
      int member = members[position];
      boolean whole = member >= 0 && known.test(nodes[member]);
      for (int map = 0; whole && map < mapCount; map++) {
        whole = image(member, map) == Orbits.NONE || known.test(image(member, map));
      }
      settled.set(position, whole);
    }
    return settled;
  }
}
