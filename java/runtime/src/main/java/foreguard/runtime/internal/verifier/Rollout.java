package foreguard.runtime.internal.verifier;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.constraint.ConstraintSet;
import foreguard.runtime.internal.constraint.Obstacle;
import foreguard.runtime.internal.model.PathSegment;
import foreguard.runtime.internal.model.PathTracer;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.tape.BoundedDynamics;
import foreguard.runtime.internal.tube.Tube;

/**
 * Simulates inputs, and proves that every clearance stays above a floor all along the path. The
 * proof bounds h on the boxes of a {@link Enclosure} around the path, and halves a box until it is
 * clear or holds a point that is not, so no obstacle is too thin to be seen. Where the proof fails,
 * it measures the <em>harm</em>: how deep and for how long the path is below the floor.
 */
final class Rollout {
  /** The error of a segment, as a share of each state's range. It is charged to the clearance. */
  private static final double TOLERANCE = 4e-5;

  /** Under one input, an RK4 step may be this many times as long as that of a prediction. */
  private static final int LONG_STEPS = 4;

  private static final int MOST_HALVINGS = 12;

  /** Halving does not make a tube narrower, so there it ends sooner. */
  private static final int HALVINGS_IN_TUBE = 3;

  /** A rollout may halve this many boxes. What is then left in doubt counts as harm. */
  private static final int HALVINGS_IN_ALL = 4096;

  /**
   * Where h may be undefined, a rollout halves this many boxes to the end. A doubt that outlasts
   * them comes from loose bounds, as in acos(x / hypot(x, y)), and is then pursued only to {@link
   * #FINEST}.
   */
  private static final int DOUBTS = 256;

  private static final double FINEST = 1e-3;

  /** Harm at the horizon counts this much less than harm now, since there is time to avert it. */
  private static final double DISCOUNT = 0.9;

  private final ConstraintSet constraints;
  private final Predictor predictor;
  private final PathTracer tracer;
  private final PathSegment segment;
  private final Enclosure enclosure;
  private final ClearBox clearBox;
  private final double[][][] halves;
  private final boolean isBounded;

  /** Where and when the rollout is now. */
  final double[] state;

  double ahead;

  /** The position of the obstacle that did the deepest harm, or -1. */
  int culprit;

  /** The furthest below the floor that it has been seen to go. */
  double depth;

  private double floor;
  private double harmLimit;
  private double deepest;
  private double accrued;
  private int halvingsLeft;
  private int doubtsLeft;

  Rollout(Predictor predictor, ConstraintSet constraints) {
    int states = predictor.model().states().size();
    this.constraints = constraints;
    this.predictor = predictor;
    double[] ranges = predictor.model().widths();
    tracer = new PathTracer(predictor.integrator(), ranges, TOLERANCE);
    segment = tracer.segment;
    enclosure = new Enclosure(segment, ranges);
    isBounded = predictor.uncorrected() instanceof BoundedDynamics f && f.tape().isPresent();
    clearBox = new ClearBox(constraints, ranges, predictor.timing());
    halves = new double[MOST_HALVINGS][7][states];
    state = new double[states];
  }

  /** Starts a rollout, which is given up once its harm is over a limit. */
  void start(double[] from, double time, double floor, double harmLimit) {
    copy(from, state);
    ahead = time;
    this.floor = floor;
    constraints.aimAt(floor);
    this.harmLimit = harmLimit;
    depth = 0;
    deepest = 0;
    accrued = 0;
    culprit = -1;
    halvingsLeft = HALVINGS_IN_ALL;
    doubtsLeft = DOUBTS;
    enclosure.start();
    clearBox.start();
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
    double end = ahead + duration;
    beginHold(duration);
    while (tracer.hasNext()) {
      if (!passSegment(input, end)) {
        return false;
      }
    }
    return true;
  }

  /**
   * The same from one knot of a plan to a later one, under the input of the first. It takes longer
   * steps where they are as accurate, and writes the states of the knots between.
   */
  boolean hold(Plan plan, int first, int last) {
    beginHold(plan.times[last] - ahead);
    if (isBounded) {
      tracer.hurry(LONG_STEPS * predictor.timing().coarseStep());
    }
    for (int knot = first + 1; tracer.hasNext(); ) {
      if (!passSegment(plan.inputs[first], plan.times[last])) {
        return false;
      }
      for (; knot < last && plan.times[knot] <= ahead; knot++) {
        segment.copyAt(plan.times[knot], plan.states[knot]);
      }
    }
    return true;
  }

  private void beginHold(double duration) {
    enclosure.hold(ahead);
    PlanTiming timing = predictor.timing();
    tracer.begin(ahead, duration, isBounded ? timing.boundedStep() : timing.fineStep());
  }

  private boolean passSegment(double[] input, double end) {
    if (!tracer.skim(state, input)) {
      deepest = Double.POSITIVE_INFINITY;
      return false;
    }
    ahead = tracer.hasNext() ? segment.time(segment.steps()) : end;
    inspectSegment();
    enclosure.pass();
    return harm() <= harmLimit;
  }

  /** The same for a knot of a tube, with all of the tube around it. */
  boolean hold(Tube tube, int knot) {
    copy(tube.states[knot], state);
    ahead = tube.times[knot];
    enclosure.widen(tube, knot);
    return hold(tube.inputs[knot], tube.duration(knot));
  }

  /** Returns true only if a box is clear of every constraint that never changes. */
  boolean hasCleared(double[] low, double[] high) {
    return clearBox.holds(low, high);
  }

  /** Returns the box and the errors of the last hold, as {@link Enclosure#swept}. */
  double[] swept() {
    return enclosure.swept;
  }

  /** Passes over a stretch of path that is given likewise, if its box is clear. Returns whether. */
  boolean skip(double[] stretch, double from, double to) {
    enclosure.around(stretch);
    for (int i = 0; i < constraints.size(); i++) {
      if (!isClear(constraints.get(i), from, to)) {
        return false;
      }
    }
    enclosure.pass(stretch);
    ahead = to;
    return true;
  }

  private boolean isClear(Obstacle obstacle, double from, double to) {
    return constraints.lowerBound(obstacle, enclosure.low, enclosure.high, from, to) >= floor
        && !obstacle.constraint().mayBeUndefined();
  }

  private void inspectSegment() {
    enclosure.aroundSegment();
    if (clearBox.covers(enclosure.low, enclosure.high, segment.time(0), ahead, floor)) {
      return;
    }
    for (int i = 0; i < constraints.size(); i++) {
      Obstacle obstacle = constraints.get(i);
      if (!isClear(obstacle, segment.time(0), ahead)) {
        segment.draw();
        for (int k = 0; k < segment.steps() && harm() <= harmLimit; k++) {
          note(i, k, lowestOnStep(obstacle, k));
        }
        enclosure.aroundSegment();
      }
    }
  }

  private double lowestOnStep(Obstacle obstacle, int k) {
    double end = constraints.clearance(obstacle, segment.points[3 * k + 3], segment.time(k + 1));
    return end >= floor ? lowest(obstacle, segment.points, 3 * k, segment.time(k), 0) : end;
  }

  /** Returns a bound of at least the floor on a cubic, or else a clearance or a bound below it. */
  private double lowest(Obstacle obstacle, double[][] points, int at, double from, int halvings) {
    double span = segment.step() / (1 << halvings);
    enclosure.aroundCubic(points, at, from, span);
    double bound =
        constraints.lowerBound(obstacle, enclosure.low, enclosure.high, from, from + span);
    if (halvings == (enclosure.isWide() ? HALVINGS_IN_TUBE : MOST_HALVINGS)
        || (bound >= floor ? !isInDoubt(obstacle) : halvingsLeft-- <= 0)) {
      return bound;
    }
    PathSegment.halve(points, at, halves[halvings]);
    double found = constraints.clearance(obstacle, halves[halvings][3], from + span / 2);
    for (int half = 0; half < 2 && found >= floor; half++) {
      found = lowest(obstacle, halves[halvings], 3 * half, from + half * span / 2, halvings + 1);
    }
    return found;
  }

  private boolean isInDoubt(Obstacle obstacle) {
    return obstacle.constraint().mayBeUndefined()
        && (doubtsLeft-- > 0 || !enclosure.isWithin(FINEST));
  }

  private void note(int obstacle, int k, double clearance) {
    if (!(clearance >= floor)) {
      double horizon = predictor.timing().horizon();
      double weight = 1 - DISCOUNT * Math.min(1, segment.time(k) / horizon);
      double violation = Double.isNaN(clearance) ? Double.POSITIVE_INFINITY : floor - clearance;
      depth = Math.max(depth, violation);
      violation = Math.max(weight * violation, Double.MIN_NORMAL);
      accrued += violation * segment.step() / horizon;
      if (violation > deepest) {
        deepest = violation;
        culprit = obstacle;
      }
    }
  }
}
