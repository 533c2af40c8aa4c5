package foreguard.runtime.internal.verifier;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.constraint.ConstraintSet;
import foreguard.runtime.internal.constraint.Obstacle;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.model.RungeKutta;

/**
 * Simulates inputs, and proves that every clearance stays above a floor all along the path. The
 * proof bounds h on boxes around the path, and halves a box until it is clear or holds a point that
 * is not, so no obstacle is too thin to be seen. Where the proof fails, it measures the
 * <em>harm</em>: how deep and for how long the path is below the floor.
 */
final class Rollout {
  private static final int MOST_HALVINGS = 12;

  /** A rollout may halve this many boxes. What is then left in doubt counts as harm. */
  private static final int HALVINGS_IN_ALL = 4096;

  /** Harm at the horizon counts this much less than harm now, since there is time to avert it. */
  private static final double DISCOUNT = 0.9;

  private final ConstraintSet constraints;
  private final RungeKutta integrator;
  private final PlanTiming timing;
  private final PathSegment segment;

  private final double[][][] halves;
  private final double[] shifts = new double[PathSegment.MOST_STEPS + 1];
  private final double[] low;
  private final double[] high;

  /** Where and when the rollout is now. */
  final double[] state;

  double ahead;

  /** The position of the obstacle that did the deepest harm, or -1. */
  int culprit;

  private double floor;
  private double harmLimit;
  private double deepest;
  private double accrued;
  private int halvingsLeft;

  Rollout(Predictor predictor, ConstraintSet constraints) {
    int states = predictor.model().states().size();
    this.constraints = constraints;
    integrator = predictor.integrator();
    timing = predictor.timing();
    segment = new PathSegment(states);

    halves = new double[MOST_HALVINGS][7][states];
    low = new double[states];
    high = new double[states];
    state = new double[states];
  }

  /** Starts a rollout, which is given up once its harm is over a limit. */
  void start(double[] from, double time, double floor, double harmLimit) {
    copy(from, state);
    ahead = time;
    this.floor = floor;
    this.harmLimit = harmLimit;
    deepest = 0;
    accrued = 0;
    culprit = -1;
    halvingsLeft = HALVINGS_IN_ALL;
  }

  /**
   * Returns the greatest violation of the floor plus the mean violation over a horizon; 0 if clear.
   */
  double harm() {
    return deepest + accrued;
  }

  /** Counts a violation as harm, and returns whether that is still within the limit. */
  boolean addHarm(double violation) {
    deepest = Math.max(deepest, Double.isNaN(violation) ? Double.POSITIVE_INFINITY : violation);
    return harm() <= harmLimit;
  }

  /**
   * Holds an input for some time, under the disturbances that the integrator has selected. Returns
   * whether the harm is still within its limit.
   */
  boolean hold(double[] input, double duration) {
    int steps = PlanTiming.count(duration, timing.fineStep());
    segment.step = duration / steps;
    for (; steps > 0; steps -= segment.steps) {
      segment.steps = Math.min(steps, PathSegment.MOST_STEPS);
      segment.start = ahead;
      if (!segment.trace(integrator, state, input)) {
        deepest = Double.POSITIVE_INFINITY;
        return false;
      }
      ahead = segment.time(segment.steps);
      inspectSegment();
      if (harm() > harmLimit) {
        return false;
      }
    }
    return true;
  }

  private void inspectSegment() {
    PathSegment.box(segment.points, 0, 3 * segment.steps, low, high);
    for (int i = 0; i < constraints.size(); i++) {
      Obstacle obstacle = constraints.get(i);
      double leastShift = Double.POSITIVE_INFINITY;
      for (int k = 0; k <= segment.steps; k++) {
        boolean known = k > 0 && obstacle.shift().isConstant();
        shifts[k] = known ? shifts[0] : constraints.shift(obstacle, segment.time(k));
        leastShift = shifts[k] < leastShift ? shifts[k] : leastShift;
      }
      // The bound of a root is 0 also where it is undefined, so that one does not clear a segment.
      if (!(obstacle.lowerBound(low, high, segment.start, ahead) + leastShift > floor)) {
        for (int k = 0; k < segment.steps && harm() <= harmLimit; k++) {
          note(i, k, lowestOnStep(obstacle, k));
        }
        PathSegment.box(segment.points, 0, 3 * segment.steps, low, high);
      }
    }
  }

  private double lowestOnStep(Obstacle obstacle, int k) {
    double end = constraints.clearance(obstacle, segment.points[3 * k + 3], segment.time(k + 1));
    if (!(end >= floor) || obstacle.constraint().isStandIn()) {
      return end;
    }
    return lowest(
        obstacle, segment.points, 3 * k, segment.time(k), 0, Math.min(shifts[k], shifts[k + 1]));
  }

  /** Returns a bound of at least the floor on a cubic, or else a clearance or a bound below it. */
  private double lowest(
      Obstacle obstacle, double[][] points, int at, double from, int halvings, double shift) {
    double span = segment.step / (1 << halvings);
    PathSegment.box(points, at, at + 3, low, high);
    double bound = obstacle.lowerBound(low, high, from, from + span) + shift;
    if (bound >= floor || halvings == MOST_HALVINGS || halvingsLeft-- <= 0) {
      return bound;
    }
    PathSegment.halve(points, at, halves[halvings]);
    double middle = from + span / 2;
    double found = constraints.clearance(obstacle, halves[halvings][3], middle);
    double shiftThere = constraints.shift(obstacle, middle);
    for (int half = 0; half < 2 && found >= floor; half++) {
      double least = Math.min(shiftThere, constraints.shift(obstacle, from + half * span));
      found =
          lowest(
              obstacle, halves[halvings], 3 * half, half == 0 ? from : middle, halvings + 1, least);
    }
    return found;
  }

  private void note(int obstacle, int k, double clearance) {
    if (!(clearance >= floor)) {
      double weight = 1 - DISCOUNT * Math.min(1, segment.time(k) / timing.horizon());
      double violation = Double.isNaN(clearance) ? Double.POSITIVE_INFINITY : floor - clearance;
      violation = Math.max(weight * violation, Double.MIN_NORMAL);
      accrued += violation * segment.step / timing.horizon();
      if (violation > deepest) {
        deepest = violation;
        culprit = obstacle;
      }
    }
  }
}
