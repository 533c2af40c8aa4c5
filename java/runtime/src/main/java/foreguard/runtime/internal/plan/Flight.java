package foreguard.runtime.internal.plan;

import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.value.PlacedBarrier;

/**
 * Simulates inputs, and proves that every clearance stays above a floor all along the path, or else
 * measures the harm. The proof bounds h by interval arithmetic on boxes around the path, and halves
 * a box until it is clear or holds a point that is not. So no obstacle is too thin to be seen.
 */
public final class Flight {
  private static final int MOST_HALVINGS = 12;

  /** A flight may halve this many boxes. What is then left in doubt counts as harm. */
  private static final int HALVINGS_IN_ALL = 4096;

  /** Harm at the horizon counts this much less than harm now, since there is time to avert it. */
  private static final double DISCOUNT = 0.9;

  private final Surroundings surroundings;
  private final RungeKutta integrator;
  private final PlanTiming pace;
  private final Arc arc;
  private final WorstCaseDisturbance opponent;
  private final double[][][] halves;
  private final double[] shifts = new double[Arc.MOST_STEPS + 1];
  private final double[] low;
  private final double[] high;

  /** Where and when the flight is now. */
  final double[] state;

  double ahead;

  /** The position of the barrier that did the deepest harm, or -1. */
  int culprit;

  private double floor;
  private double bearable;
  private double deepest;
  private double accrued;
  private int halvingsLeft;

  /** Prepares all the working space. */
  public Flight(Surroundings surroundings, RungeKutta integrator, PlanTiming pace, int states) {
    this.surroundings = surroundings;
    this.integrator = integrator;
    this.pace = pace;
    arc = new Arc(states);
    opponent = new WorstCaseDisturbance(this, surroundings, integrator, pace, states);
    halves = new double[MOST_HALVINGS][7][states];
    low = new double[states];
    high = new double[states];
    state = new double[states];
  }

  /** Sets the least height at which a first input may end, under disturbances. */
  public void requireHeight(double height) {
    opponent.allowance = height;
  }

  /** Starts a flight, which is given up once its harm is more than is bearable. */
  void start(double[] from, double time, double floor, double bearable) {
    System.arraycopy(from, 0, state, 0, state.length);
    ahead = time;
    this.floor = floor;
    this.bearable = bearable;
    deepest = 0;
    accrued = 0;
    culprit = -1;
    halvingsLeft = HALVINGS_IN_ALL;
    opponent.start();
  }

  /** Returns the greatest depth below the floor plus the mean depth over a horizon; 0 if clear. */
  double harm() {
    return deepest + accrued;
  }

  /** Holds an input for some time, and returns whether the flight goes on. */
  boolean hold(double[] input, double duration) {
    return integrator.cases() == 1 ? fly(input, duration) : opponent.hold(input, duration);
  }

  /** Counts a depth as harm, and returns whether the flight goes on. */
  boolean suffer(double depth) {
    deepest = Math.max(deepest, Double.isNaN(depth) ? Double.POSITIVE_INFINITY : depth);
    return harm() <= bearable;
  }

  /** As {@link #hold}, under the case of the disturbances that is selected. */
  boolean fly(double[] input, double duration) {
    int steps = PlanTiming.count(duration, pace.fineStep());
    arc.step = duration / steps;
    for (; steps > 0; steps -= arc.steps) {
      arc.steps = Math.min(steps, Arc.MOST_STEPS);
      arc.start = ahead;
      if (!arc.trace(integrator, state, input)) {
        deepest = Double.POSITIVE_INFINITY;
        return false;
      }
      ahead = arc.time(arc.steps);
      inspectArc();
      if (harm() > bearable) {
        return false;
      }
    }
    return true;
  }

  private void inspectArc() {
    Arc.box(arc.points, 0, 3 * arc.steps, low, high);
    for (int i = 0; i < surroundings.barriers.size(); i++) {
      PlacedBarrier barrier = surroundings.barriers.get(i);
      double leastShift = Double.POSITIVE_INFINITY;
      for (int k = 0; k <= arc.steps; k++) {
        boolean known = k > 0 && barrier.shift().isConstant();
        shifts[k] = known ? shifts[0] : surroundings.shift(barrier, arc.time(k));
        leastShift = shifts[k] < leastShift ? shifts[k] : leastShift;
      }
      // The bound of a root is 0 also where it is undefined, so that one does not clear an arc.
      if (!(barrier.lowerBound(low, high, arc.start, ahead) + leastShift > floor)) {
        for (int k = 0; k < arc.steps && harm() <= bearable; k++) {
          note(i, k, lowestOnStep(barrier, k));
        }
        Arc.box(arc.points, 0, 3 * arc.steps, low, high);
      }
    }
  }

  private double lowestOnStep(PlacedBarrier barrier, int k) {
    double end = surroundings.clearance(barrier, arc.points[3 * k + 3], arc.time(k + 1));
    if (!(end >= floor) || !barrier.function().hasConstraint()) {
      return end;
    }
    return lowest(barrier, arc.points, 3 * k, arc.time(k), 0, Math.min(shifts[k], shifts[k + 1]));
  }

  /** Returns a bound of at least the floor on a cubic, or else a clearance or a bound below it. */
  private double lowest(
      PlacedBarrier barrier, double[][] points, int at, double from, int depth, double shift) {
    double span = arc.step / (1 << depth);
    Arc.box(points, at, at + 3, low, high);
    double bound = barrier.lowerBound(low, high, from, from + span) + shift;
    if (bound >= floor || depth == MOST_HALVINGS || halvingsLeft-- <= 0) {
      return bound;
    }
    Arc.halve(points, at, halves[depth]);
    double middle = from + span / 2;
    double found = surroundings.clearance(barrier, halves[depth][3], middle);
    double shiftThere = surroundings.shift(barrier, middle);
    for (int half = 0; half < 2 && found >= floor; half++) {
      double least = Math.min(shiftThere, surroundings.shift(barrier, from + half * span));
      found = lowest(barrier, halves[depth], 3 * half, half == 0 ? from : middle, depth + 1, least);
    }
    return found;
  }

  private void note(int barrier, int k, double clearance) {
    if (!(clearance >= floor)) {
      double weight = 1 - DISCOUNT * Math.min(1, arc.time(k) / pace.horizon());
      double depth = Double.isNaN(clearance) ? Double.POSITIVE_INFINITY : floor - clearance;
      depth = Math.max(weight * depth, Double.MIN_NORMAL);
      accrued += depth * arc.step / pace.horizon();
      if (depth > deepest) {
        deepest = depth;
        culprit = barrier;
      }
    }
  }
}
