package foreguard.runtime.internal.storage;

import foreguard.runtime.InvalidInputException;

/**
 * What synthesis measured at the edge of a robust table's safe set. A filter's reserve and defaults
 * follow it, so that they suit the table's units and cells.
 *
 * @param overstatement the most by which a value between nodes may be above what an input can keep
 * @param sway by how much the disturbances usually change the rate of the value, from best to worst
 * @param local the part of the overstatement that only some regions have
 */
public record RobustErrors(double overstatement, double sway, LocalOverstatement local) {
  /** That of a table without disturbances, whose statuses rest on no value. */
  public static final RobustErrors NONE = new RobustErrors(0, 0, LocalOverstatement.NONE);

  /** Checks both numbers. */
  public RobustErrors {
    if (!(overstatement >= 0 && sway >= 0 && Double.isFinite(overstatement + sway))) {
      throw new InvalidInputException("'overstatement' and 'sway' must be finite and at least 0");
    }
  }

  /** Returns the overstatement that is left everywhere, once the local part is taken off. */
  public double remaining() {
    return Math.max(0, overstatement - local.largest());
  }
}
