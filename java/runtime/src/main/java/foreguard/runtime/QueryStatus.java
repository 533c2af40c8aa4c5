package foreguard.runtime;

import java.util.Locale;

/** Whether a table has a value at a state, and if not, why. */
public enum QueryStatus {
  /** Every node that the value depends on has a value of its own. */
  OK,
  /** The state is in the grid, but in a cell with a corner that has no value. */
  UNCERTIFIED,
  /** The state is beyond the grid along an axis that is not periodic. */
  OUTSIDE,
  /** The state holds NaN or an infinity. */
  INVALID;

  /** Returns the name used in reports, such as {@code outside}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
