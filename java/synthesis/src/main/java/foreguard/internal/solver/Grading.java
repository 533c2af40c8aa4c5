package foreguard.internal.solver;

import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.SolverOptions;

/**
 * How much accuracy a table may give up far from the safe set's edge, in the units of h.
 *
 * @param edge values within this distance of 0 are searched in full
 * @param grade the share of an unsafe value's distance from the edge that is added to its
 *     tolerance. A safe value gets a third of it.
 */
public record Grading(double edge, double grade) {
  /** Every node is searched in full. */
  public static final Grading NONE = new Grading(Double.POSITIVE_INFINITY, 0);

  private static final double EDGE_IN_TOLERANCES = 20;

  /** The full grade. It shrinks with a finer tolerance, with effort, and on a small grid. */
  private static final double GRADE = 0.15;

  private static final double USUAL_TOLERANCE = 0.005;
  private static final double SMALL_GRID = 10_000;

  /** Only a map has a grade: its cells ripple every branch, so the last digits are dear. */
  public static Grading of(ProblemDefinition problem, long nodes) {
    SolverOptions options = problem.options();
    if (options.tolerance() == 0) {
      return NONE;
    }
    double share =
        Math.min(1, options.tolerance() / USUAL_TOLERANCE)
            * Math.min(1, nodes / SMALL_GRID)
            / Math.max(1, options.effort());
    boolean graded = !problem.maps().isEmpty() && !problem.usesPNorm();
    return new Grading(EDGE_IN_TOLERANCES * options.tolerance(), graded ? GRADE * share : 0);
  }

  /** Returns how far a node may lie below its best value, beyond the tolerance, and be no dent. */
  public double allowance(double best) {
    return grade > 0 && best < -edge ? Double.POSITIVE_INFINITY : grade * Math.max(0, best - edge);
  }
}
