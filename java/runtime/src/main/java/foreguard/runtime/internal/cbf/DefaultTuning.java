package foreguard.runtime.internal.cbf;

import foreguard.runtime.FilterBuilder;
import foreguard.runtime.internal.model.Horizon;
import foreguard.runtime.internal.storage.RobustErrors;
import java.util.Optional;

/**
 * The sizes of a table, from which a filter takes its defaults. They are the paper's for a table of
 * ordinary size, and follow the table's units beyond that.
 *
 * @param largestValue the largest H
 */
public record DefaultTuning(
    double largestValue, Optional<Horizon> horizon, RobustErrors robustErrors) {
  /** The default slope keeps the disturbances' sway within this share of the largest H. */
  private static final double SWAYED = 0.25;

  /** The level at which the margin holds b is so many reserves. */
  private static final double RESERVES = 4;

  /** A reserve may be smaller if each poor region of a robust table has its own allowance. */
  private static final double LOCAL_RESERVES = 6;

  private static final int PERIODS_PER_LOOKAHEAD = 10;

  /** Fills in what a builder was not told. See {@link Tuning} for the other arguments. */
  public Tuning complete(FilterBuilder.Settings given, int substeps, boolean plans) {
    double period =
        given
            .period()
            .or(() -> given.lookahead().map(e -> e / PERIODS_PER_LOOKAHEAD))
            .orElse(period());
    double slope = given.slope().orElse(slope());
    double margin = given.margin().orElse(margin(slope));
    double reserve = Math.max(leastReserve(), Math.min(margin / slope, largestValue) / reserves());
    return new Tuning(
        given.lookahead().orElse(lookahead()),
        period,
        margin,
        slope,
        substeps,
        plans,
        given.delay(),
        reserve,
        given.alpha(),
        given.slope().isPresent(),
        given.recover(),
        plans && given.watch());
  }

  private double timeUnit() {
    return horizon.map(Horizon::length).map(t -> t / Math.max(2, Math.min(100, t))).orElse(1.0);
  }

  /** Returns the default slope. Under one too gentle, the disturbances alone stop the system. */
  public double slope() {
    double needed = robustErrors.sway() / (SWAYED * largestValue);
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
    double level = usualLevel(largestValue);
    return robustErrors.equals(RobustErrors.NONE)
        ? level / timeUnit()
        : slope * Math.max(level, RESERVES * leastReserve());
  }

  private static double usualLevel(double largestValue) {
    return 0.1 * largestValue / Math.max(1, Math.min(100, largestValue));
  }

  /** Returns the overstatement that the default margin allows for in a locally measured table. */
  public static double usualAllowance(double largestValue) {
    return Tuning.RESERVES_PER_ALLOWANCE * usualLevel(largestValue) / LOCAL_RESERVES;
  }

  /** Returns how many reserves make the level at which the margin holds b. */
  public double reserves() {
    return robustErrors.local().isMeasured() ? LOCAL_RESERVES : RESERVES;
  }

  /** Returns the reserve at a margin of 0. */
  public double leastReserve() {
    return Math.max(1e-3 * largestValue, robustErrors.remaining() / Tuning.RESERVES_PER_ALLOWANCE);
  }
}
