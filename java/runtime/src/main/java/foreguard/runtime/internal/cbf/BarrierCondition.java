package foreguard.runtime.internal.cbf;

import foreguard.runtime.internal.constraint.Shift;
import foreguard.runtime.internal.geometry.ObstacleFrame;
import foreguard.runtime.internal.value.PlacedBarrier;
import foreguard.runtime.internal.value.ValueFunction;
import foreguard.runtime.internal.value.ValueFunction.Estimate;
import java.util.function.DoubleUnaryOperator;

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
  private final PlacedBarrier barrier;
  private final ValueFunction function;
  private final ObstacleFrame frame;

  private double delay;
  private boolean active;
  private double value = Double.NaN;
  private double clearance = Double.NaN;

  /** The least H that meets the look-ahead row, and the least g - lambda that meets the other. */
  private double neededAhead;

  private double neededNext;
  private boolean guardsBarrier;

  /** Prepares the conditions of a barrier. */
  public BarrierCondition(PlacedBarrier barrier, DoubleUnaryOperator alpha, Tuning tuning) {
    this.barrier = barrier;
    this.alpha = alpha;
    this.tuning = tuning;
    function = barrier.function();
    frame = barrier.obstacle().frame();
  }

  /** Returns whether the barrier took part in the last step. */
  public boolean isActive() {
    return active || (tuning.plans() && clearance < 0);
  }

  /** Returns b at the last step: NaN if the barrier took no part, -infinity if H had no value. */
  public double value() {
    boolean lower = active ? clearance < value : clearance < 0;
    return tuning.plans() && lower ? clearance : value;
  }

  boolean isLocallyLinear() {
    return function.isLocallyLinear();
  }

  boolean hasLookaheadRow() {
    return active;
  }

  void deactivate() {
    active = false;
    value = Double.NaN;
    clearance = Double.NaN;
    neededNext = Double.NaN;
  }

  boolean hasNextSampleRow() {
    return Double.isFinite(neededNext);
  }

  /** Prepares a step at a finite time and state. Returns NONE, or what is wrong. */
  Fault begin(double time, double[] state, double lead) {
    delay = lead;
    deactivate();
    Shift shift = barrier.obstacle().shift();
    time += delay;
    double now = shift.at(time);
    double next = shift.at(time + tuning.period());
    shift.watch(time, now, next, tuning.period());
    double ahead = shift.at(time + tuning.lookahead());
    if (!Double.isFinite(now + next + ahead)) {
      return Fault.INVALID_INPUT;
    }
    double[] local = frame.toLocal(state, delay);
    active = !function.isFar(local, frame.placedAxes());
    clearance = barrier.constraint(local) + now;
    if (!active && function.valueAtEdge(local) + now >= 0) {
      guardsBarrier = true;
      neededNext = clearance >= 0 ? neededToKeep(0, next) : Double.NaN;
      return Fault.NONE;
    }
    Estimate estimate = function.estimate(local, frame.placedAxes());
    if (active) {
      value = function.value(local) + now;
      double b = estimate.value + now;
      neededAhead = Double.NEGATIVE_INFINITY;
      if (Double.isFinite(b)) {
        neededAhead = b + tuning.lookahead() * (tuning.margin() - alpha.applyAsDouble(b)) - ahead;
      }
    }
    prepareNextSampleRow(estimate, now, next);
    return value == Double.NEGATIVE_INFINITY ? lackOfCoverage(state, 0) : Fault.NONE;
  }

  private void prepareNextSampleRow(Estimate estimate, double now, double next) {
    double b = active ? value : outerValue(estimate) + now;
    guardsBarrier = b >= 0;
    if (!(clearance >= 0) || (!guardsBarrier && clearance == Double.POSITIVE_INFINITY)) {
      return;
    }
    double g = guardsBarrier ? Math.min(b, clearance) : 0;
    if (!active && guardsBarrier) {
      // Only a face of the table on which b is negative needs a gentle approach.
      double atFace = estimate.atEdge + now;
      g = atFace < 0 && estimate.depth == 0 ? Math.min(g, -atFace) : 0;
    }
    neededNext = neededToKeep(g, next);
  }

  /** Returns H continued beyond a certified face, never falling outwards; otherwise +infinity. */
  private static double outerValue(Estimate estimate) {
    return estimate.depth == 0
        ? Math.max(estimate.value, estimate.atEdge)
        : Double.POSITIVE_INFINITY;
  }

  /** Lets g fall as alpha allows, or to 0 over the look-ahead, but never past 0. */
  private double neededToKeep(double g, double nextShift) {
    double decay = Math.max(g / tuning.lookahead(), alpha.applyAsDouble(g));
    return Math.max(0, g - tuning.period() * decay) + tuning.period() * tuning.margin() - nextShift;
  }

  /** Returns why the table does not cover a state; INFEASIBLE if it does. */
  Fault lackOfCoverage(double[] state, double ahead) {
    return switch (function.coverage(frame.toLocal(state, delay + ahead), frame.placedAxes())) {
      case OK -> Fault.INFEASIBLE;
      case OUTSIDE -> Fault.OUTSIDE_TABLE;
      case UNCERTIFIED, INVALID -> Fault.UNCERTIFIED;
    };
  }

  /** Writes the look-ahead row at {@code at}, and the coverage row after it. */
  void writeLookahead(double[] stateAhead, double[] rows, int at) {
    Estimate estimate =
        function.estimate(
            frame.toLocal(stateAhead, delay + tuning.lookahead()), frame.placedAxes());
    rows[at] = (estimate.value - neededAhead) / tuning.lookahead();
    rows[at + 1] = -COVERAGE_PER_CELL * estimate.depth;
  }

  /** Writes the next-sample row at {@code at}. An active barrier adds to its coverage row. */
  void writeNextSample(double[] nextState, double[] rows, int at, int coverageAt) {
    double[] local = frame.toLocal(nextState, delay + tuning.period());
    double reached = barrier.constraint(local);
    // Beyond the table H counts as at least its value at the edge, which mostly settles the matter.
    if (guardsBarrier && (active || !(function.valueAtEdge(local) >= neededNext))) {
      Estimate estimate = function.estimate(local, frame.placedAxes());
      reached = Math.min(reached, active ? estimate.value : outerValue(estimate));
      if (active) {
        rows[coverageAt] -= COVERAGE_PER_CELL * estimate.depth;
      }
    }
    rows[at] = NEXT_SAMPLE_WEIGHT * (reached - neededNext) / tuning.period();
  }
}
