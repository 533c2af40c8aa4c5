package foreguard.internal.grid;

import foreguard.internal.problem.ProblemDefinition;

/**
 * The rule for the size of a batch. It looks at the problem alone, never at a clock or the machine,
 * so that a table is the same wherever it is made.
 */
final class BatchSize {
  /** Enough nodes to hide the fixed cost of a patch. */
  private static final int PREFERRED = 2000;

  /** Small grids get smaller batches, down to this size, so that many cores have work. */
  private static final int SMALL = 250;

  /** With four axes or more, a smaller box is nearly all rim, and must find each branch anew. */
  private static final int SMALL_IN_FOUR_DIMENSIONS = 750;

  private static final int WANTED_BATCHES = 64;
  private static final int FEWEST_BATCHES = 16;

  /** A kill loses the batches in progress, so they stay short even if that makes them tiny. */
  private static final double LONGEST_SECONDS = 3;

  private static final int LEAST = 8;

  /** Bounds a result in memory, however many symmetries there are. */
  static final int MOST_NODES_WITH_IMAGES = 100_000;

  private static final double REFERENCE_WORK = 30_000;

  /** Near the time of the most rugged examples. Smooth ones are ten times as fast. */
  private static final double SECONDS_PER_NODE = 200e-6;

  private static final double SECONDS_PER_FULL_SOLVE = 2e-3;

  private BatchSize() {}

  /** Returns a cautious time for a solved node, given the tape operations of one iteration. */
  static double secondsPerNode(ProblemDefinition problem, long work) {
    boolean solvesEveryNode = problem.options().tolerance() == 0 || problem.usesPNorm();
    double seconds =
        SECONDS_PER_NODE * problem.options().effort()
            + (solvesEveryNode ? SECONDS_PER_FULL_SOLVE : 0);
    return seconds * Math.max(0.5, work / REFERENCE_WORK);
  }

  /** Returns the most nodes that a batch should solve. */
  static int of(long nodes, int dimension, int groupOrder, double secondsPerNode) {
    long small =
        dimension < 4
            ? SMALL
            : Math.max(SMALL_IN_FOUR_DIMENSIONS, Math.min(PREFERRED, nodes / FEWEST_BATCHES));
    double size = Math.max(small, Math.min(PREFERRED, nodes / groupOrder / WANTED_BATCHES));
    size = Math.min(size, LONGEST_SECONDS / secondsPerNode);
    size = Math.min(size, (double) MOST_NODES_WITH_IMAGES / groupOrder);
    return (int) Math.max(LEAST, size);
  }
}
