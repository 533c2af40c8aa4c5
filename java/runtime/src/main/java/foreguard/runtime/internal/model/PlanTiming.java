package foreguard.runtime.internal.model;

/**
 * The times of a plan. Its first input is held for one period. Each later one starts at a
 * <em>knot</em> and is held for whole periods, so that a control loop can follow the plan exactly.
 *
 * @param horizon about how long a plan is
 * @param knot about how far apart the knots are
 * @param coarseStep the RK4 step of predictions that only choose an input
 * @param fineStep the longest RK4 step of the simulations on which a status rests
 */
public record PlanTiming(
    double horizon, double period, double knot, double coarseStep, double fineStep) {
  private static final int MOST_KNOTS = 100;
  private static final int LEAST_KNOTS = 4;

  /** Follows the problem's own steps, or finer ones where {@code accurateStep} is shorter. */
  public static PlanTiming of(Horizon horizon, double period, double accurateStep) {
    double knot = Math.max(horizon.step(), horizon.length() / MOST_KNOTS);
    double fineStep = Math.min(accurateStep, horizon.step() / horizon.substeps());
    return new PlanTiming(horizon.length(), period, knot, accurateStep, fineStep);
  }

  /** Returns how many steps of at most some length a duration takes. */
  public static int count(double duration, double step) {
    return (int) Math.max(1, Math.min(1 << 20, Math.ceil(duration / step - 1e-9)));
  }

  /**
   * Returns the longest RK4 step of a simulation that also bounds what its samples of f miss. Its
   * error is controlled, so it need only be about as fine as the problem asks.
   */
  public double boundedStep() {
    return Math.min(coarseStep, 2 * fineStep);
  }

  /** Returns the number of periods from one knot to the next. */
  public int span() {
    return (int) Math.max(1, Math.min(1e9, Math.floor(knot / period + 0.25)));
  }

  /** Returns the number of a plan's inputs, after the one for the present period. */
  public int knots() {
    return Math.max(LEAST_KNOTS, Math.min(4 * MOST_KNOTS, count(horizon, span() * period)));
  }

  /** Returns the time from the start of the longest plan to its end. */
  public double longestPlan() {
    return period * (1 + (double) span() * knots());
  }
}
