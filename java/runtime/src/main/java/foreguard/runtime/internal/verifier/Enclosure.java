package foreguard.runtime.internal.verifier;

import foreguard.runtime.internal.model.PathSegment;
import foreguard.runtime.internal.tube.Tube;
import java.util.Arrays;

/**
 * Boxes around a simulated path, widened by the errors of all its steps so far. Each state's errors
 * are summed. They are not amplified as the dynamics would, since every step of the filter starts
 * anew from a measured state: an unstable plan would otherwise never pass.
 */
final class Enclosure {
  private static final Tube NO_TUBE = new Tube(0, 0, 0);

  /** The corners of the last box. */
  final double[] low;

  final double[] high;

  /** For the last hold: the lower and the upper corner around its path, and then its errors. */
  final double[] swept;

  private final PathSegment segment;
  private final double[] ranges;

  /** The sums at the start of the segment, and at that of the last hold. */
  private final double[] drift;

  private final double[] driftAtHold;
  private double heldFrom;

  /** The tube whose boxes widen these, at a knot; or an empty one. */
  private Tube tube = NO_TUBE;

  private int knot = -1;

  Enclosure(PathSegment segment, double[] ranges) {
    this.segment = segment;
    this.ranges = ranges;
    low = new double[ranges.length];
    high = new double[ranges.length];
    swept = new double[3 * ranges.length];
    drift = new double[ranges.length];
    driftAtHold = new double[ranges.length];
  }

  /** Starts a path. */
  void start() {
    Arrays.fill(drift, 0);
    heldFrom = Double.NaN;
    knot = -1;
  }

  /** Widens the boxes of a path that is a tube's from one knot to the next. */
  void widen(Tube around, int from) {
    tube = around;
    knot = from;
  }

  /** Returns whether it is widened by a tube. */
  boolean isWide() {
    return knot >= 0;
  }

  /** Between its knots, a tube's radii are taken to change evenly. */
  private void addTube(double from, double to) {
    double early = (from - tube.times[knot]) / tube.duration(knot);
    double late = (to - tube.times[knot]) / tube.duration(knot);
    for (int i = 0; i < low.length; i++) {
      double growth = tube.radii[knot + 1][i] - tube.radii[knot][i];
      double radius = tube.radii[knot][i] + growth * (growth > 0 ? late : early);
      low[i] -= radius;
      high[i] += radius;
    }
  }

  /** Starts a hold. One from the same time as the last takes its place, as another case of it. */
  void hold(double from) {
    for (int i = 0; i < drift.length; i++) {
      drift[i] = from == heldFrom ? driftAtHold[i] : drift[i];
      driftAtHold[i] = drift[i];
      swept[i] = Double.POSITIVE_INFINITY;
      swept[drift.length + i] = Double.NEGATIVE_INFINITY;
    }
    heldFrom = from;
  }

  /** Moves on past the segment. */
  void pass() {
    int n = drift.length;
    for (int i = 0; i < n; i++) {
      drift[i] += segment.error[i];
      swept[i] = Math.min(swept[i], segment.low[i]);
      swept[n + i] = Math.max(swept[n + i], segment.high[i]);
      swept[2 * n + i] = drift[i] - driftAtHold[i];
    }
  }

  /** Moves on past a stretch of path that is given as {@link #swept} is. */
  void pass(double[] stretch) {
    for (int i = 0; i < drift.length; i++) {
      drift[i] += stretch[2 * drift.length + i];
    }
  }

  /** Makes the box around such a stretch. */
  void around(double[] stretch) {
    int n = drift.length;
    for (int i = 0; i < n; i++) {
      low[i] = stretch[i] - drift[i] - stretch[2 * n + i];
      high[i] = stretch[n + i] + drift[i] + stretch[2 * n + i];
    }
  }

  /** Makes the box around the whole segment. */
  void aroundSegment() {
    for (int i = 0; i < drift.length; i++) {
      low[i] = segment.low[i] - drift[i] - segment.error[i];
      high[i] = segment.high[i] + drift[i] + segment.error[i];
    }
    if (isWide()) {
      addTube(segment.time(0), segment.time(segment.steps()));
    }
  }

  /**
   * Makes the box around the cubic that starts at an index, for a span of the segment's time. The
   * error grows with that time, so a path may start on the very edge of a constraint.
   */
  void aroundCubic(double[][] points, int at, double from, double span) {
    double length = segment.steps() * segment.step();
    double share = (from - segment.time(0)) / length;
    double growth = span / length / 3;
    for (int i = 0; i < drift.length; i++) {
      double least = Double.POSITIVE_INFINITY;
      double most = Double.NEGATIVE_INFINITY;
      for (int k = 0; k < 4; k++) {
        double error = drift[i] + (share + k * growth) * segment.error[i];
        double value = points[at + k][i];
        least = value - error < least ? value - error : least;
        most = value + error > most ? value + error : most;
      }
      low[i] = least;
      high[i] = most;
    }
    if (isWide()) {
      addTube(from, from + span);
    }
  }

  /** Returns whether the last box is within a share of each state's range. */
  boolean isWithin(double share) {
    for (int i = 0; i < ranges.length; i++) {
      if (ranges[i] > 0
          && high[i] - low[i] - 2 * (drift[i] + segment.error[i]) > share * ranges[i]) {
        return false;
      }
    }
    return true;
  }
}
