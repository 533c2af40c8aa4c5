package foreguard.internal.online;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.constraint.Constraint;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.online.LiveProblem;

/**
 * The straight line on which an input sets the positions off, as far as it would take them in half
 * a horizon. The other states stay as they are, so this tells a post from a wall and proves
 * nothing.
 */
final class WayAhead {
  private static final int SAMPLES = 32;

  /** What blocks the way can be passed only if it ends within this many such ways. */
  private static final int REACH = 4;

  /** How far a way round may stray from the line, as shares of the length that is blocked. */
  private static final double[] ASIDE = {0.15, -0.15, 0.3, -0.3, 0.6, -0.6, 1.2, -1.2};

  private static final int LEG_SAMPLES = 16;

  private final Predictor predictor;
  private final Constraint h;
  private final double look;
  private final double[] ranges;
  private final double[] start;
  private final double[] heading;
  private final double[] probe;

  private double length;
  private int firstBlocked;

  /**
   * Prepares the working memory.
   *
   * @param ranges the range of each position, and infinity for the other states
   * @param look the time over which the line's direction is taken
   */
  WayAhead(LiveProblem live, double[] ranges, double look) {
    predictor = live.predictor;
    h = live.h;
    this.ranges = ranges.clone();
    this.look = look;
    start = predictor.newState();
    heading = predictor.newState();
    probe = predictor.newState();
  }

  /** Returns how far apart the positions of two states are. */
  double distance(double[] from, double[] to) {
    double squared = 0;
    for (int i = 0; i < ranges.length; i++) {
      squared += isPosition(i) ? (to[i] - from[i]) * (to[i] - from[i]) : 0;
    }
    return Math.sqrt(squared);
  }

  /** Returns how far an input moves the positions in some time, and leaves the probe there. */
  double travel(double[] state, double[] input, double time) {
    predictor.predict(state, input, time, probe);
    return distance(state, probe);
  }

  /** Lays the line from a state, and returns whether something stands on it. */
  boolean isBlocked(double[] state, double[] input) {
    copy(state, start);
    length = travel(start, input, predictor.timing().horizon() / 2);
    double first = travel(start, input, look);
    if (!(first > 0 && Double.isFinite(first + length))) {
      return false;
    }
    for (int i = 0; i < heading.length; i++) {
      heading[i] = isPosition(i) ? (probe[i] - start[i]) / first : 0;
    }
    firstBlocked = 1;
    while (firstBlocked <= SAMPLES && isClear(along(firstBlocked), 0, 0)) {
      firstBlocked++;
    }
    return firstBlocked <= SAMPLES;
  }

  /** Returns the length of the line that was laid last. */
  double length() {
    return length;
  }

  /**
   * Returns whether that line, which is blocked, comes out again, and a way leads round to there.
   */
  boolean leadsRound() {
    for (int k = firstBlocked + 1; k <= REACH * SAMPLES; k++) {
      if (isClear(along(k), 0, 0)) {
        return hasBypass(along(firstBlocked - 1), along(k));
      }
    }
    return false;
  }

  /** Tries three straight legs: out, alongside, and back to the line. None leads round a wall. */
  private boolean hasBypass(double before, double beyond) {
    for (double share : ASIDE) {
      double aside = share * (beyond - before);
      for (int i = 0; i < ranges.length; i++) {
        if (isPosition(i)
            && isLegClear(i, before, aside, beyond, aside)
            && isLegClear(i, 0, 0, before, aside)
            && isLegClear(i, beyond, aside, beyond, 0)) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean isLegClear(int axis, double from, double fromAside, double to, double toAside) {
    boolean clear = true;
    for (int k = 1; k <= LEG_SAMPLES && clear; k++) {
      double share = (double) k / LEG_SAMPLES;
      clear = isClear(from + share * (to - from), axis, fromAside + share * (toAside - fromAside));
    }
    return clear;
  }

  /** Judges the place that is some way along the line, and some way from it along an axis. */
  private boolean isClear(double along, int axis, double aside) {
    for (int i = 0; i < probe.length; i++) {
      probe[i] = start[i] + along * heading[i];
    }
    probe[axis] += aside;
    return h.value(probe) >= 0;
  }

  private double along(int sample) {
    return sample * length / SAMPLES;
  }

  private boolean isPosition(int state) {
    return Double.isFinite(ranges[state]);
  }
}
