package foreguard.runtime.internal.filter;

import foreguard.runtime.FilterStatus;
import foreguard.runtime.QueryStatus;
import foreguard.runtime.internal.Interpolator;
import foreguard.runtime.internal.TableData;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

/**
 * What one barrier b = H + lambda asks of an input. With the look-ahead e and the period p:
 *
 * <ul>
 *   <li>the look-ahead row, (b(t + e) - b(t)) / e + alpha(b(t)) - margin;
 *   <li>the next-sample row, (g(t + p) - g(t)) / p + decay(g(t)) - margin, for g = min(H, h) +
 *       lambda, while g is at least 0. The first row alone lets b dip on the way, and lets
 *       interpolation put H above h. Where b is negative or has no value, g is the clearance h +
 *       lambda, as a last resort. An inactive barrier has this row alone, with H continued
 *       outwards, so that the system does not enter the table where b is negative;
 *   <li>the coverage row, which is negative where either state has no value.
 * </ul>
 */
public final class BarrierCondition {
  /** Coverage counts for little when rows conflict: the constraint matters more than the grid. */
  private static final double COVERAGE_PER_CELL = 1e-2;

  /** When rows conflict, the next sample's safety comes before the look-ahead's. */
  private static final double NEXT_SAMPLE_WEIGHT = 100;

  private final Tuning tuning;
  private final DoubleUnaryOperator alpha;
  private final Interpolator interpolator;
  private final Continuation continuation;
  private final ToDoubleFunction<double[]> constraint;
  private final Placement placement;
  private final Shift shift;

  private boolean active;
  private double value = Double.NaN;

  /** The least H that meets the look-ahead row, and the least g - lambda that meets the other. */
  private double neededAhead;

  private double neededNext;
  private boolean guardsBarrier;
  private double depth;

  /** Prepares the conditions of a table among the filter's states. */
  public BarrierCondition(TableData table, List<String> states, Tuning tuning) {
    this.tuning = tuning;
    alpha = tuning.alphaFor(table);
    interpolator = new Interpolator(table);
    continuation = new Continuation(table, interpolator);
    constraint =
        table.plant().isPresent()
            ? new TapeFunction(table.plant().get().constraint())
            : state -> Double.POSITIVE_INFINITY;
    placement = new Placement(table.grid().names(), states);
    shift = new Shift(alpha);
  }

  /** Returns the placement, to be changed between steps. */
  public Placement placement() {
    return placement;
  }

  /** Returns the shift, to be changed between steps. */
  public Shift shift() {
    return shift;
  }

  /** Returns whether the barrier took part in the last step. */
  public boolean isActive() {
    return active;
  }

  /** Returns b at the last step: NaN if the barrier took no part, -infinity if H had no value. */
  public double value() {
    return value;
  }

  /** Returns h + lambda, or +infinity if the table does not hold h. */
  public double clearance(double time, double[] state) {
    return constraint.applyAsDouble(placement.relative(state, 0)) + shift.at(time);
  }

  void deactivate() {
    active = false;
    value = Double.NaN;
    neededNext = Double.NaN;
  }

  boolean hasNextSampleRow() {
    return Double.isFinite(neededNext);
  }

  /** Prepares a step at a finite time and state. Returns UNCHANGED, or what is wrong. */
  FilterStatus begin(double time, double[] state) {
    deactivate();
    double now = shift.at(time);
    double next = shift.at(time + tuning.period());
    shift.watch(time, now, next, tuning.period());
    double ahead = shift.at(time + tuning.lookahead());
    if (!Double.isFinite(now + next + ahead)) {
      return FilterStatus.INVALID_INPUT;
    }
    double[] relative = placement.relative(state, 0);
    active = !isBeyondPlacedAxis(relative);
    if (active) {
      value = interpolator.value(relative) + now;
      double b = estimate(relative) + now;
      neededAhead = Double.NEGATIVE_INFINITY;
      if (Double.isFinite(b)) {
        neededAhead = b + tuning.lookahead() * (tuning.margin() - alpha.applyAsDouble(b)) - ahead;
      }
    }
    prepareNextSampleRow(relative, now, next);
    return value == Double.NEGATIVE_INFINITY ? lackOfValue(relative) : FilterStatus.UNCHANGED;
  }

  private void prepareNextSampleRow(double[] relative, double now, double next) {
    double clearance = constraint.applyAsDouble(relative) + now;
    double b = active ? value : outerEstimate(relative) + now;
    guardsBarrier = b >= 0;
    if (!(clearance >= 0) || (!guardsBarrier && clearance == Double.POSITIVE_INFINITY)) {
      return;
    }
    double g = guardsBarrier ? Math.min(b, clearance) : 0;
    if (!active && guardsBarrier) {
      // Only a face of the table on which b is negative needs a gentle approach.
      double atFace = continuation.atEdge() + now;
      g = atFace < 0 && continuation.depth() == 0 ? Math.min(g, -atFace) : 0;
    }
    neededNext = keptUntilNextSample(g) + tuning.period() * tuning.margin() - next;
  }

  /** Returns H continued beyond a certified face, never falling outwards; otherwise +infinity. */
  private double outerEstimate(double[] relative) {
    double continued = continuation.estimate(relative, placement.placedAxes());
    return continuation.depth() == 0
        ? Math.max(continued, continuation.atEdge())
        : Double.POSITIVE_INFINITY;
  }

  /** Lets g fall as alpha allows, or to 0 over the look-ahead, but never past 0. */
  private double keptUntilNextSample(double g) {
    double decay = Math.max(g / tuning.lookahead(), alpha.applyAsDouble(g));
    return Math.max(0, g - tuning.period() * decay);
  }

  private boolean isBeyondPlacedAxis(double[] relative) {
    for (int axis = 0; axis < relative.length; axis++) {
      if (placement.placedAxes()[axis] && interpolator.scale(axis).excess(relative[axis]) > 0) {
        return true;
      }
    }
    return false;
  }

  /** Returns why the table does not cover a predicted state. */
  FilterStatus lackOfCoverage(double[] state, double ahead) {
    double[] relative = placement.relative(state, ahead);
    for (int axis = 0; axis < relative.length; axis++) {
      if (placement.placedAxes()[axis]) {
        relative[axis] = interpolator.scale(axis).nearest(relative[axis]);
      }
    }
    return lackOfValue(relative);
  }

  private FilterStatus lackOfValue(double[] relative) {
    return interpolator.status(relative) == QueryStatus.OUTSIDE
        ? FilterStatus.OUTSIDE_TABLE
        : FilterStatus.UNCERTIFIED;
  }

  /** Returns the look-ahead row, and starts the coverage row afresh. */
  double lookaheadRow(double[] stateAhead) {
    depth = 0;
    double reached = estimate(placement.relative(stateAhead, tuning.lookahead()));
    return (reached - neededAhead) / tuning.lookahead();
  }

  double nextSampleRow(double[] nextState) {
    double[] relative = placement.relative(nextState, tuning.period());
    double reached = constraint.applyAsDouble(relative);
    if (guardsBarrier) {
      reached = Math.min(reached, active ? estimate(relative) : outerEstimate(relative));
    }
    return NEXT_SAMPLE_WEIGHT * (reached - neededNext) / tuning.period();
  }

  double coverageRow() {
    return -COVERAGE_PER_CELL * depth;
  }

  /** Returns H, or else the best guess at it: from nearby nodes, or failing those, h. */
  private double estimate(double[] relative) {
    double stored = interpolator.value(relative);
    if (stored > Double.NEGATIVE_INFINITY) {
      return stored;
    }
    double continued = continuation.estimate(relative, placement.placedAxes());
    depth += continuation.depth();
    return Double.isNaN(continued) ? constraint.applyAsDouble(relative) : continued;
  }
}
