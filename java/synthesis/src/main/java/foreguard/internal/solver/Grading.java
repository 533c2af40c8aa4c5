package foreguard.internal.solver;

import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.SolverOptions;

/**
 * How much accuracy a table may give up far from the safe set's edge, in the units of h.
 *
 * @param edge values within this distance of 0 keep the tolerance
 * @param grade the share of an unsafe value's distance from the edge that it may lose. A safe value
 *     may lose a third of it. With any grade, the search for other branches is rationed.
 * @param loose whether the corrector and the verifier may lose that too, and not only refinement
 */
public record Grading(double edge, double grade, boolean loose) {
  /** Every node is searched in full. */
  public static final Grading NONE = new Grading(Double.POSITIVE_INFINITY, 0, false);

  private static final double EDGE_IN_TOLERANCES = 20;

  /** The full grade. It shrinks with a finer tolerance, with effort, and on a small grid. */
  private static final double GRADE = 0.15;

  private static final double USUAL_TOLERANCE = 0.005;
  private static final double SMALL_MAP_GRID = 10_000;

  /** Without a map, a grid takes a few seconds at most if it has fewer nodes, and has no grade. */
  public static final long LARGE_GRID = 20_000;

  /** A map's cells ripple every branch, so its last digits are dear, and its grade is loose. */
  public static Grading of(ProblemDefinition problem, long nodes) {
    SolverOptions options = problem.options();
    if (options.tolerance() == 0) {
      return NONE;
    }
    boolean onMap = !problem.maps().isEmpty();
    boolean graded = (onMap || nodes >= LARGE_GRID) && !problem.usesPNorm();
    double share =
        Math.min(1, options.tolerance() / USUAL_TOLERANCE)
            * Math.min(1, nodes / SMALL_MAP_GRID)
            / Math.max(1, options.effort());
    double edge = EDGE_IN_TOLERANCES * options.tolerance();
    return new Grading(edge, graded ? GRADE * share : 0, graded && onMap);
  }

  /** Returns how far a node may lie below its best value, beyond the tolerance, and be no dent. */
  public double allowance(double best) {
    return grade > 0 && best < -edge ? Double.POSITIVE_INFINITY : grade * Math.max(0, best - edge);
  }
}
