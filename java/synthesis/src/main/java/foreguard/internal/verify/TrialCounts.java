package foreguard.internal.verify;

import foreguard.internal.loop.Interventions;
import java.util.Comparator;

/**
 * The counts of some runs, which do not depend on the order in which the runs end.
 *
 * @param compared with the exact filter, if bounds are declared
 * @param comparedAnywhere the same, without the starts that were moved to the safe set's edge.
 *     There some plant within the bounds is often lost, so that a refusal is right
 */
public record TrialCounts(
    int runs,
    int refused,
    int broken,
    int inner,
    int innerRefused,
    Comparison compared,
    Comparison comparedAnywhere,
    int beyondBounds,
    Result worst,
    Interventions interventions) {
  /** The share of inner starts that a useful filter may refuse. */
  private static final double REFUSABLE = 0.05;

  /** The share of an exact filter's starts that a useful filter may give up for its bounds. */
  private static final double EXPENDABLE = 0.2;

  /** The counts of no runs. */
  public static final TrialCounts NONE =
      new TrialCounts(
          0,
          0,
          0,
          0,
          0,
          Comparison.NONE,
          Comparison.NONE,
          0,
          Result.refusal(0, false, false),
          Interventions.NONE);

  /**
   * How one run went.
   *
   * @param run its number, which decides its start and its baseline
   * @param inner whether it started with a barrier above a tenth of the table's largest value
   * @param exactAccepts whether an exact filter was compared, and its first step was safe
   * @param refused whether its first step was not safe, so that it went no further
   * @param beyondBounds whether the filter saw the plant leave the declared bounds
   * @param clearance the least clearance; NaN if it was undefined, and infinite for a refused run
   * @param interventions none for a refused run
   */
  public record Result(
      int run,
      boolean inner,
      boolean exactAccepts,
      boolean refused,
      boolean beyondBounds,
      double clearance,
      Interventions interventions) {
    /** A collision shows more than an undefined clearance, which is worse than any safe run. */
    static final Comparator<Result> WORST_FIRST =
        Comparator.comparingDouble(Result::rank).thenComparingInt(Result::run);

    static Result refusal(int run, boolean inner, boolean exactAccepts) {
      return new Result(
          run, inner, exactAccepts, true, false, Double.POSITIVE_INFINITY, Interventions.NONE);
    }

    boolean broken() {
      return !(clearance >= 0);
    }

    private double rank() {
      return Double.isNaN(clearance) ? -Double.MIN_VALUE : clearance;
    }
  }

  /** Returns whether so many starts were refused that safety says little. */
  public boolean refusesTooMany() {
    boolean keepsMost = comparedAnywhere.share() <= EXPENDABLE;
    return refused == runs || (innerRefused > REFUSABLE * inner && !keepsMost);
  }

  /** Returns whether a run's start is moved to the safe set's edge. */
  static boolean startsNearEdge(int run) {
    return run % 2 != 0;
  }

  TrialCounts plus(Result run) {
    return new TrialCounts(
        runs + 1,
        refused + (run.refused() ? 1 : 0),
        broken + (run.broken() ? 1 : 0),
        inner + (run.inner() ? 1 : 0),
        innerRefused + (run.inner() && run.refused() ? 1 : 0),
        compared.plus(run.exactAccepts(), run.refused()),
        comparedAnywhere.plus(run.exactAccepts() && !startsNearEdge(run.run()), run.refused()),
        beyondBounds + (run.beyondBounds() ? 1 : 0),
        Result.WORST_FIRST.compare(run, worst) < 0 ? run : worst,
        interventions.plus(run.interventions()));
  }
}
