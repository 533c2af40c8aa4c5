package foreguard.runtime.internal.cbf;

import foreguard.runtime.FilterStatus;

/**
 * What went wrong in a step, from the least to the worst. It explains a step that is not safe, and
 * has no way to call one safe.
 */
public enum Fault {
  NONE(FilterStatus.INFEASIBLE),
  INFEASIBLE(FilterStatus.INFEASIBLE),
  OUTSIDE_TABLE(FilterStatus.OUTSIDE_TABLE),
  UNCERTIFIED(FilterStatus.UNCERTIFIED),
  INVALID_INPUT(FilterStatus.INVALID_INPUT),
  STALE_CLOUD(FilterStatus.STALE_CLOUD);

  private final FilterStatus status;

  Fault(FilterStatus status) {
    this.status = status;
  }

  /** Returns the status of a step that is not safe. */
  public FilterStatus status() {
    return status;
  }

  /** Returns the worse of two. */
  public Fault orWorse(Fault other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
