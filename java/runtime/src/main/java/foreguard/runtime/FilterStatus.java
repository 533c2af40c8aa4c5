package foreguard.runtime;

import java.util.Locale;

/**
 * The outcome of a filter's step. The input is inside U in every case. Where several apply, the one
 * that is declared last is reported.
 *
 * <p>A status is about the input, not the state. The state is in the safe set only while {@link
 * SafetyFilter#leastBarrierValue} is at least 0. Below that, an input which meets the conditions
 * leads back, but the constraint may be broken on the way.
 */
public enum FilterStatus {
  /** The baseline meets the conditions, and is returned bit for bit. */
  UNCHANGED,
  /** The baseline breaks a condition or is outside U. The input is the nearest that does not. */
  CORRECTED,
  /** No input meets the conditions. The input is the one whose worst violation is least. */
  INFEASIBLE,
  /**
   * The state is beyond a table along an axis that the barrier is not placed on, or cannot be kept
   * within it over the look-ahead. The input steers back, and still respects the other barriers.
   */
  OUTSIDE_TABLE,
  /** As {@link #OUTSIDE_TABLE}, but for a cell of the table that has no value. */
  UNCERTIFIED,
  /**
   * The time, the state, the baseline, a shift or the dynamics gave NaN or an infinity. The input
   * meets whichever conditions could still be evaluated.
   */
  INVALID_INPUT;

  /** Returns whether the input is known to meet every condition. It says nothing of the state. */
  public boolean isSafe() {
    return this == UNCHANGED || this == CORRECTED;
  }

  /** Returns the name used in reports, such as {@code outside_table}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
