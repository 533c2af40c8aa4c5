package foreguard.internal.grid;

import foreguard.Objective;
import foreguard.Problem;

/**
 * The rule for the size of a batch. It looks at the problem alone, never at a clock or the machine,
 * so that a table is the same wherever it is made.
 */
final class BatchSize {
  /** Enough nodes to hide the fixed cost of a patch. */
  private static final int PREFERRED = 2000;

  /** Small grids get smaller batches, down to this size, so that many cores have work. */
  private static final int SMALL = 250;

  private static final int WANTED_BATCHES = 100;

  /** A kill loses the batches in progress, so they stay short even if that makes them tiny. */
  private static final double LONGEST_SECONDS = 3;

  private static final int LEAST = 8;

  /** Bounds a result in memory, however many symmetries there are. */
  static final int MOST_NODES_WITH_IMAGES = 100_000;

  private static final double REFERENCE_WORK = 30_000;

  /** Near the pace of the most rugged examples. Smooth ones are ten times as fast. */
  private static final double SECONDS_PER_NODE = 500e-6;

  private static final double SECONDS_PER_FULL_SOLVE = 2e-3;

  private BatchSize() {}

  /** Returns a cautious time for a solved node, given the tape operations of one iteration. */
  static double secondsPerNode(Problem problem, long work) {
    boolean solvesEveryNode = problem.tolerance() == 0 || problem.objective() == Objective.P_NORM;
    double seconds =
        SECONDS_PER_NODE * problem.effort() + (solvesEveryNode ? SECONDS_PER_FULL_SOLVE : 0);
    return seconds * Math.max(0.5, work / REFERENCE_WORK);
  }

  /** Returns the most nodes that a batch should solve. */
  static int of(long nodes, int groupOrder, double secondsPerNode) {
    double size = Math.max(SMALL, Math.min(PREFERRED, nodes / groupOrder / WANTED_BATCHES));
    size = Math.min(size, LONGEST_SECONDS / secondsPerNode);
    size = Math.min(size, (double) MOST_NODES_WITH_IMAGES / groupOrder);
    return (int) Math.max(LEAST, size);
  }
}
