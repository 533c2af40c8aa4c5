package foreguard.plot;

import foreguard.simulation.Obstacle;
import foreguard.simulation.Run;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** How a run meets one obstacle: when it comes closest, and what a still picture may show of it. */
final class Encounter {
  private static final int SPREAD_STEPS = 12;
  private static final int MOST_CUTS = 24;

  private final Run run;
  private final Scene scene;
  private final int number;
  private final Extreme leastConstraint = new Extreme();
  private final Extreme leastDistance = new Extreme();
  private final Extreme leastShift = new Extreme();
  private final Extreme greatestShift = new Extreme();
  private boolean moves;
  private boolean turns;

  /** The first step at which a figure was least. */
  private static final class Extreme {
    double value = Double.POSITIVE_INFINITY;
    int step;

    void offer(int at, double candidate) {
      if (candidate < value) {
        value = candidate;
        step = at;
      }
    }
  }

  private Encounter(Run run, Scene scene, int number) {
    this.run = run;
    this.scene = scene;
    this.number = number;
  }

  /** Returns one for each obstacle. */
  static List<Encounter> all(Run run, Scene scene) {
    List<Obstacle> first = run.scenario().obstacles();
    List<Encounter> all =
        IntStream.range(0, first.size()).mapToObj(i -> new Encounter(run, scene, i)).toList();
    for (int step = 0; step < run.size(); step++) {
      List<Obstacle> now = run.scenario().obstacles(run.time(step));
      for (Encounter encounter : all) {
        encounter.observe(step, now.get(encounter.number), first.get(encounter.number));
      }
    }
    return all;
  }

  private void observe(int step, Obstacle now, Obstacle first) {
    double[] state = run.state(step);
    double shift = now.shift().applyAsDouble(run.time(step));
    Point2D origin = scene.origin(now);
    leastConstraint.offer(step, scene.constraint(now, run.time(step), state));
    leastDistance.offer(step, origin.distance(scene.project(0, state)));
    leastShift.offer(step, shift);
    greatestShift.offer(step, -shift);
    moves |= !now.at().equals(first.at());
    turns |= now.turn() != first.turn();
  }

  boolean moves() {
    return moves;
  }

  boolean turns() {
    return turns;
  }

  boolean changesSize() {
    return leastShift.value != -greatestShift.value;
  }

  int largest() {
    return changesSize() ? leastShift.step : closest();
  }

  /**
   * By h alone, so that a safe path does not enter the obstacle as large as it was then. Where the
   * least h is that of a hidden state, such as a speed limit, the distance in the plane decides.
   */
  int closest() {
    int step = leastConstraint.step;
    Point2D at = scene.project(run.time(step), run.state(step));
    DoubleBinaryOperator depth = depth(step);
    double nudge = 1e-7 * (1 + at.distance(0, 0));
    double here = depth.applyAsDouble(at.getX(), at.getY());
    boolean flat =
        depth.applyAsDouble(at.getX() + nudge, at.getY()) == here
            && depth.applyAsDouble(at.getX(), at.getY() + nudge) == here;
    return flat && !obstacle(step).at().isEmpty() ? leastDistance.step : step;
  }

  /** The obstacle at a step's time and hidden states; against time, at every time. */
  DoubleBinaryOperator depth(int step) {
    return scene.isOverTime() ? scene.depthOverTime(number) : depth(run, step);
  }

  Optional<Rectangle2D> extent(int step) {
    return scene.extent(obstacle(step), depth(step));
  }

  /** Returns where the middle of the obstacle, or the pivot of one that turns, is at each step. */
  IntFunction<Point2D> middle() {
    Point2D origin = scene.origin(obstacle(closest()));
    Optional<Rectangle2D> box = turns ? Optional.empty() : extent(closest());
    double dx = box.map(b -> b.getCenterX() - origin.getX()).orElse(0.0);
    double dy = box.map(b -> b.getCenterY() - origin.getY()).orElse(0.0);
    return step -> {
      Point2D at = scene.origin(obstacle(step));
      return new Point2D.Double(at.getX() + dx, at.getY() + dy);
    };
  }

  /**
   * If a path that kept clear would cross the obstacle as it was at the closest approach, because a
   * hidden state was different, returns the part that was forbidden throughout.
   */
  Optional<DoubleBinaryOperator> core(Run unfiltered) {
    List<Run> paths = changesSize() ? List.of(run) : List.of(run, unfiltered);
    List<DoubleBinaryOperator> cuts = new ArrayList<>(List.of(depth(closest())));
    DoubleBinaryOperator core =
        (x, y) -> {
          double least = Double.POSITIVE_INFINITY;
          for (DoubleBinaryOperator cut : cuts) {
            least = Math.min(least, cut.applyAsDouble(x, y));
          }
          return least;
        };
    for (int round = 0; round < MOST_CUTS; round++) {
      int before = cuts.size();
      paths.forEach(path -> deepestCrossing(path, core).ifPresent(cuts::add));
      if (cuts.size() == before) {
        break;
      }
      for (int i = 0; round == 0 && i <= SPREAD_STEPS; i++) {
        cuts.add(depth((int) ((run.size() - 1L) * i / SPREAD_STEPS)));
      }
    }
    return cuts.size() > 1 ? Optional.of(core) : Optional.empty();
  }

  private Optional<DoubleBinaryOperator> deepestCrossing(Run path, DoubleBinaryOperator depth) {
    var deepest = new Extreme();
    for (int step = 0; step < path.size(); step++) {
      if (path.clearance(step) >= 0) {
        Point2D at = scene.project(path.time(step), path.state(step));
        deepest.offer(step, -depth.applyAsDouble(at.getX(), at.getY()));
      }
    }
    return deepest.value < -1e-9 ? Optional.of(depth(path, deepest.step)) : Optional.empty();
  }

  private DoubleBinaryOperator depth(Run path, int step) {
    double time = path.time(step);
    return scene.depth(run.scenario().obstacles(time).get(number), time, path.state(step));
  }

  Obstacle obstacle(int step) {
    return run.scenario().obstacles(run.time(step)).get(number);
  }
}
