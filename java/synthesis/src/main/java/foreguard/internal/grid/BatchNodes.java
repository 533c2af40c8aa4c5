package foreguard.internal.grid;

import foreguard.internal.solver.Grading;
import foreguard.internal.solver.Mesh;
import foreguard.internal.symmetry.Lattice;
import foreguard.internal.symmetry.Orbits;
import foreguard.runtime.Grid;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;

/** The nodes that a batch solves, numbered from 0, with their images under each symmetry. */
final class BatchNodes {
  /**
   * The starts for each node. A small grid has far neighbours and time to spare, so it shares out
   * more.
   */
  private static final double LEAST_STARTS = 0.03;

  private static final double MOST_STARTS = 12;

  /** A large grid that rations its starts gets more only by finding branches. */
  private static final double MOST_RATIONED_STARTS = 0.05;

  private static final double SMALL_GRID = 5000;

  /**
   * With this many points on each axis, continuation carries so little that a node gets a start.
   */
  private static final double FEW_POINTS = 3.4;

  private final Lattice lattice;
  private final double starts;
  private final IndexBox box;
  private final int mapCount;
  private final int[] members;
  private final long[] nodes;
  private final long[] images;
  private int size;

  BatchNodes(GridJob job, BatchRequest assignment) {
    Orbits orbits = job.orbits();
    lattice = job.lattice();
    starts = startsPerNode(job);
    box = job.layout().box(assignment.batch());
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

  private static double startsPerNode(GridJob job) {
    Grid grid = job.lattice().grid();
    long axes = IntStream.range(0, grid.dimension()).filter(i -> grid.axis(i).points() > 1).count();
    double points = StrictMath.pow((double) grid.size(), 1.0 / (double) Math.max(1, axes));
    double spare = StrictMath.pow(SMALL_GRID / job.reductionFactor() / (double) grid.size(), 1.2);
    double most =
        grid.size() >= Grading.LARGE_GRID && job.grading().grade() > 0
            ? MOST_RATIONED_STARTS
            : MOST_STARTS;
    return LEAST_STARTS + Math.min(most, spare + StrictMath.pow(FEW_POINTS / points, 3));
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

  /** Returns the members' states, each with two neighbours an axis. */
  Mesh mesh() {
    int[] first = new int[size + 1];
    Arrays.setAll(first, member -> member * 2 * lattice.dimension());
    return new Mesh(lattice.states(nodes, size), first, box.neighbours(members, size), starts);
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
