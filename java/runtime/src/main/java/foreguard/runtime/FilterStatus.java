package foreguard.runtime;

import java.util.Locale;

/**
 * The outcome of a filter's step. The input is inside U in every case. Where several apply, the one
 * that is declared last is reported.
 *
 * <p>A step is safe only if the filter holds a plan: inputs that, simulated from this state, keep
 * every constraint for about a horizon. Without one, the filter falls back. Under {@link
 * SafetyFilter.Builder#plans plans(false)}, a status says only whether the state keeps the
 * constraints now, and the input meets the paper's conditions.
 */
public enum FilterStatus {
  /** The baseline is safe, and is returned bit for bit. */
  UNCHANGED,
  /** The baseline was not safe or was outside U. The input is a safe one near it. */
  CORRECTED,
  /** No safe input was found. The input is the fallback's, or one that does less harm. */
  INFEASIBLE,
  /**
   * No safe input was found, and the state is beyond a table along an axis that the barrier is not
   * placed on, or cannot be kept within it over the look-ahead.
   */
  OUTSIDE_TABLE,
  /** As {@link #OUTSIDE_TABLE}, but for a cell of the table that has no value. */
  UNCERTIFIED,
  /**
   * The time, the state, the baseline, a shift or the dynamics gave NaN or an infinity, or no
   * barrier has been added yet. The input is the fallback's, at the predicted state if the given
   * one is bad.
   */
  INVALID_INPUT,

  /**
   * A cloud was never given, is older than its {@code max_age}, is stamped further than that in the
   * future, or is blind. The fallback's input stands in for the baseline.
   */
  STALE_CLOUD;

  /** Returns whether the input is known to be safe. */
  public boolean isSafe() {
    return this == UNCHANGED || this == CORRECTED;
  }

  /** Returns the name used in reports, such as {@code outside_table}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
