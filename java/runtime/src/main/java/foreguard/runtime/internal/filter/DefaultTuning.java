package foreguard.runtime.internal.filter;

import foreguard.runtime.internal.model.Horizon;
import foreguard.runtime.internal.storage.RobustErrors;
import java.util.Optional;

/**
 * The sizes of a table, from which a filter takes its defaults. They are the paper's for a table of
 * ordinary size, and follow the table's units beyond that.
 *
 * @param height the largest H
 */
public record DefaultTuning(double height, Optional<Horizon> horizon, RobustErrors exposure) {
  /** The default slope keeps the disturbances' sway within this share of the largest H. */
  private static final double SWAYED = 0.25;

  private double timeUnit() {
    return horizon.map(Horizon::length).map(t -> t / Math.max(2, Math.min(100, t))).orElse(1.0);
  }

  /** Returns the default slope. Under one too gentle, the disturbances alone stop the system. */
  public double slope() {
    double needed = exposure.sway() / (SWAYED * height);
    return Math.max(1 / timeUnit(), Math.min(needed, 1 / lookahead()));
  }

  /** Returns the default look-ahead. */
  public double lookahead() {
    return 0.2 * timeUnit();
  }

  /** Returns the default period. It is short only where that of most loops could not work. */
  public double period() {
    return Math.min(0.2 / 10, horizon.map(h -> h.length() / 20).orElse(1.0));
  }

  /** Returns the default margin. Under disturbances, it holds b at the same level at any slope. */
  public double margin(double slope) {
    double level = 0.1 * height / Math.max(1, Math.min(100, height));
    return exposure.equals(RobustErrors.NONE)
        ? level / timeUnit()
        : slope * Math.max(level, 4 * leastReserve());
  }

  /** Returns the clearance that a new plan keeps, where the margin holds b at some level. */
  public double reserve(double level) {
    return Math.max(leastReserve(), Math.min(level, height) / 4);
  }

  /** Returns the reserve at a margin of 0. */
  public double leastReserve() {
    return Math.max(1e-3 * height, exposure.overstatement() / Guard.RESERVES_OF_HEIGHT);
  }
}
