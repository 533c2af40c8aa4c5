package foreguard.runtime.internal.verifier;

import foreguard.runtime.internal.constraint.ConstraintSet;
import foreguard.runtime.internal.constraint.Obstacle;
import foreguard.runtime.internal.model.PlanTiming;

/**
 * A generous box about a path, on which every constraint has been bounded for some time ahead. Far
 * from the constraints, the path stays in it for many segments, which then need no bound of their
 * own. Each box is more generous than the last. Near a constraint, ever fewer are tried.
 */
final class ClearBox {
  /** The box allows for so many segments at first and at most. */
  private static final double LEAST_SEGMENTS = 2;

  private static final double MOST_SEGMENTS = 32;

  /** Each of them may move a state as far as the present one does, plus this share of its range. */
  private static final double SLACK = 1e-3;

  private final ConstraintSet constraints;
  private final double[] ranges;

  /** The latest time ahead at which the constraints are known. */
  private final double latest;

  /** A segment that lasts longer gets only the slack, which holds a rest at its end. */
  private final double longSegment;

  private final double[] low;
  private final double[] high;
  private double since;
  private double until;
  private double segments;

  /** The segments to let pass before the next try, and after one more failure. */
  private int pause;

  private int nextPause;

  ClearBox(ConstraintSet constraints, double[] ranges, PlanTiming timing) {
    this.constraints = constraints;
    this.ranges = ranges;
    latest = timing.longestPlan();
    longSegment = 1.5 * timing.span() * timing.period();
    low = new double[ranges.length];
    high = new double[ranges.length];
  }

  /** Starts a path. */
  void start() {
    until = Double.NEGATIVE_INFINITY;
    segments = LEAST_SEGMENTS;
    // The first segment is mostly one period, too short to tell how far the others go.
    pause = 1;
    nextPause = 2;
  }

  /** Returns true only if every clearance is at least the path's floor, on a box and a span. */
  boolean covers(double[] least, double[] most, double from, double to, double floor) {
    return (from >= since && to <= until && holds(least, most))
        || (--pause < 0 && widen(least, most, from, to, floor));
  }

  /** Returns whether a box is within this one, and so is clear of all that never changes. */
  boolean holds(double[] least, double[] most) {
    boolean isInside = until >= since;
    for (int i = 0; isInside && i < low.length; i++) {
      isInside = least[i] >= low[i] && most[i] <= high[i];
    }
    return isInside;
  }

  private boolean widen(double[] least, double[] most, double from, double to, double floor) {
    boolean isLong = to - from > longSegment;
    for (int i = 0; i < low.length; i++) {
      double room =
          isLong ? SLACK * ranges[i] : segments * (most[i] - least[i] + SLACK * ranges[i]);
      low[i] = least[i] - room;
      high[i] = most[i] + room;
    }
    since = from;
    until =
        Math.max(to, Math.min(latest, to + (isLong ? longSegment : 2 * segments * (to - from))));
    for (int k = 0; k < constraints.size(); k++) {
      Obstacle obstacle = constraints.get(k);
      if (!(constraints.lowerBound(obstacle, low, high, since, until) >= floor)
          || obstacle.constraint().mayBeUndefined()) {
        until = Double.NEGATIVE_INFINITY;
        segments = LEAST_SEGMENTS;
        pause = nextPause;
        nextPause *= 2;
        return false;
      }
    }
    segments = Math.min(MOST_SEGMENTS, 2 * segments);
    return true;
  }
}
