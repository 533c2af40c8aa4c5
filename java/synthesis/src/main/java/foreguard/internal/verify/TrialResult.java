package foreguard.internal.verify;

import java.util.Comparator;

/**
 * How one run went.
 *
 * @param run its number, which decides its start and its baseline
 * @param inner whether it started with a barrier above a tenth of the table's largest value
 * @param refused whether its first step was not safe, so that it went no further
 * @param clearance the least clearance; NaN if it was undefined, and infinite for a refused run
 */
public record TrialResult(int run, boolean inner, boolean refused, double clearance) {
  /** A collision shows more than an undefined clearance, which is worse than any safe run. */
  static final Comparator<TrialResult> WORST_FIRST =
      Comparator.comparingDouble(TrialResult::rank).thenComparingInt(TrialResult::run);

  boolean broken() {
    return !(clearance >= 0);
  }

  private double rank() {
    return Double.isNaN(clearance) ? -Double.MIN_VALUE : clearance;
  }
}
