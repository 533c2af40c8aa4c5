package foreguard.internal.loop;

import foreguard.internal.problem.ProblemDefinition;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.internal.constraint.Constraint;
import foreguard.runtime.internal.constraint.PeriodicConstraint;
import foreguard.runtime.internal.constraint.ProbedConstraint;
import foreguard.runtime.internal.geometry.ObstacleFrame;
import foreguard.runtime.internal.geometry.PoseStates;
import foreguard.runtime.internal.model.PathSegment;
import foreguard.runtime.internal.storage.TableData;
import foreguard.runtime.internal.table.GridTable;
import foreguard.runtime.internal.tape.ProbedTape;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Keeps the least true clearance along a path. Interval arithmetic bounds h on the box around each
 * cubic. Where that bound is well below the least so far, or h may be undefined, the cubic is
 * bisected, the lowest bound first, so that an obstacle far thinner than a step is still found.
 * Only values at points of the path count: a loose bound costs time, and raises no false alarm.
 */
final class ClearanceMeter {
  /**
   * The bisections of a step that sharpen the least value, and those that may change the verdict.
   */
  private static final int SHARPENING = 64;

  private static final int DECIDING = 2048;

  /** Where h may be undefined, it is evaluated at points this share of each range apart. */
  private static final double FINEST = 1e-4;

  private static final double RELATIVE_TOLERANCE = 0.02;
  private static final double ROUNDING = 1e-12;

  private final List<TrackedObstacle> obstacles;
  private final double[] ranges;
  private final double[] low;
  private final double[] high;
  private final PriorityQueue<Cubic> open =
      new PriorityQueue<>(Comparator.comparingDouble(Cubic::bound));
  private double present = Double.POSITIVE_INFINITY;
  private double least;

  @SuppressWarnings("ArrayRecordComponent") // These are never compared.
  private record Cubic(
      double[][] points, int at, double from, double span, double bound, boolean inDoubt) {}

  /** Begins a path at the time 0. Without a table, the time is the last state. */
  ClearanceMeter(LoopSpec spec, Optional<BarrierTable> table, double[] ranges, double[] start) {
    Optional<TableData> data = table.map(GridTable::dataOf);
    Constraint h =
        data.map(stored -> exact(stored, spec.problem().definition()))
            .orElseGet(() -> spec.online().orElseThrow().newConstraint());
    List<String> states =
        Stream.concat(spec.problem().model().stateNames().stream(), Stream.of("<t>"))
            .limit(start.length)
            .toList();
    Optional<PoseStates> pose = data.flatMap(stored -> stored.geometry().pose());
    obstacles =
        spec.obstacles().stream()
            .map(track -> new TrackedObstacle(track, h, new ObstacleFrame(states, states, pose)))
            .toList();
    this.ranges = ranges;
    low = new double[start.length];
    high = new double[start.length];
    obstacles.forEach(obstacle -> present = Math.min(present, obstacle.clearance(0, start)));
    least = present;
  }

  /** A table stores only a stand-in for a gap to a map. */
  private static Constraint exact(TableData table, ProblemDefinition problem) {
    ProbedTape h = problem.fixedForm().constraintTape();
    return h.gaps().isEmpty()
        ? PeriodicConstraint.of(table.plant().orElseThrow().constraint(), table.extent().axes())
        : new ProbedConstraint(h, problem.model().states().size());
  }

  /** Extends the path by a segment. */
  void extend(PathSegment segment) {
    int steps = segment.steps();
    present = Double.POSITIVE_INFINITY;
    for (TrackedObstacle obstacle : obstacles) {
      for (int k = 1; k <= steps; k++) {
        double value = measure(obstacle, segment.time(k), segment.points[3 * k]);
        present = k == steps ? Math.min(present, value) : present;
      }
      double bound =
          obstacle.lowerBound(segment.low, segment.high, segment.time(0), segment.time(steps));
      if (matters(bound) || obstacle.mayBeUndefined()) {
        IntStream.range(0, steps).forEach(k -> search(obstacle, segment, k));
      }
    }
  }

  /** Returns the clearance at the path's end. */
  double present() {
    return present;
  }

  /** Returns the least clearance of the path, or NaN if it was undefined somewhere. */
  double least() {
    return least;
  }

  private void search(TrackedObstacle obstacle, PathSegment segment, int k) {
    open.clear();
    offer(obstacle, segment.points, 3 * k, segment.time(k), segment.step());
    for (int done = 0; done < DECIDING && !open.isEmpty() && !Double.isNaN(least); done++) {
      Cubic cubic = open.remove();
      boolean decides = cubic.bound < 0 && least >= 0;
      if (cubic.inDoubt || (matters(cubic.bound) && (decides || done < SHARPENING))) {
        double[][] halves = new double[7][low.length];
        PathSegment.halve(cubic.points, cubic.at, halves);
        double half = cubic.span / 2;
        measure(obstacle, cubic.from + half, halves[3]);
        offer(obstacle, halves, 0, cubic.from, half);
        offer(obstacle, halves, 3, cubic.from + half, half);
      }
    }
  }

  private void offer(
      TrackedObstacle obstacle, double[][] points, int at, double from, double span) {
    System.arraycopy(points[at], 0, low, 0, low.length);
    System.arraycopy(points[at], 0, high, 0, low.length);
    for (double[] point : Arrays.asList(points).subList(at + 1, at + 4)) {
      Arrays.setAll(low, i -> Math.min(low[i], point[i]));
      Arrays.setAll(high, i -> Math.max(high[i], point[i]));
    }
    double bound = obstacle.lowerBound(low, high, from, from + span);
    bound = Double.isNaN(bound) ? Double.NEGATIVE_INFINITY : bound;
    boolean inDoubt =
        obstacle.mayBeUndefined()
            && IntStream.range(0, low.length)
                .anyMatch(i -> obstacle.box[1][i] - obstacle.box[0][i] > FINEST * ranges[i]);
    if (inDoubt || matters(bound)) {
      open.add(new Cubic(points, at, from, span, bound, inDoubt));
    }
  }

  private boolean matters(double bound) {
    return !(bound >= least - RELATIVE_TOLERANCE * Math.abs(least) - ROUNDING);
  }

  private double measure(TrackedObstacle obstacle, double time, double[] state) {
    double value = obstacle.clearance(time, state);
    least = Math.min(least, value);
    return value;
  }
}
