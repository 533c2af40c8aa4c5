package foreguard.runtime.internal.cbf;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.constraint.Constraint;
import foreguard.runtime.internal.constraint.ConstraintSet;
import foreguard.runtime.internal.constraint.Obstacle;
import foreguard.runtime.internal.fallback.Fallback;
import foreguard.runtime.internal.fallback.FallbackPolicy;
import foreguard.runtime.internal.fallback.FallbackRun;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.search.Vectors;
import foreguard.runtime.internal.value.LowestBarriers;
import java.util.Arrays;

/**
 * The least value of each part of the nearest obstacles along a predicted path: a command that is
 * held for some periods, and then the fallback. Parts are numbered obstacle by obstacle.
 */
final class LeastParts {
  /** A fall has waned below this share of the steepest. */
  private static final double WANED = 0.25;

  /** The least values while the command is held, and from then on. */
  double[] during = {};

  double[] after = {};

  /** What each part may lose within the tubes' usual spread, and within the noise. */
  double[] bySpread = {};

  double[] byNoise = {};

  /** The state in which the command ends. */
  final double[] state;

  private final Predictor predictor;
  private final ConstraintSet constraints;
  private final LowestBarriers nearest;
  private final Fallback fallback;
  private final FallbackRun run;
  private final ShelterClock clock;

  private double[] parts = {};
  private double[] middle = {};
  private double[] worse = {};
  private double[][] lastThree = {};
  private final int stride;
  private final double[] point;
  private double held;
  private boolean hasFallen;

  /**
   * By part, the most that it has fallen in a knot; and whether any still falls at much of that.
   */
  private double[] steepest = {};

  private boolean isFalling;

  /** Whether {@link #during} was measured only where the command ends. */
  private boolean isHeldOnce;

  LeastParts(
      Predictor predictor,
      FallbackPolicy policy,
      ConstraintSet constraints,
      LowestBarriers nearest) {
    this.predictor = predictor;
    this.constraints = constraints;
    this.nearest = nearest;

    fallback = policy.fallback();
    stride = fallback.stride(predictor.timing().period());
    run = new FallbackRun(policy, predictor);
    clock = new ShelterClock(fallback.roles(), 2 * fallback.span() * predictor.timing().period());
    state = predictor.newState();
    point = predictor.newState();
  }

  /** Makes room for obstacles of so many parts. */
  void reserve(int count) {
    parts = new double[count];
    during = new double[LowestBarriers.MOST * count];
    after = new double[during.length];
    bySpread = new double[during.length];
    byNoise = new double[during.length];
    lastThree = new double[3][during.length];
    steepest = new double[during.length];
    middle = new double[count];
    worse = new double[count];
  }

  /** Holds an input. For no periods, {@link #during} is the parts at the start. */
  void hold(double[] start, double[] input, int periods) {
    PlanTiming timing = predictor.timing();
    Arrays.fill(during, Double.POSITIVE_INFINITY);
    copy(start, state);
    clock.start(nearestConstraint(), start);
    isHeldOnce = periods <= timing.span() && !nearestConstraint().variesInTime();
    int done = 0;
    do {
      int more = Math.min(periods - done, timing.span());
      done += more;
      held = done * timing.period();
      if (more > 0) {
        predictor.predict(state, input, more * timing.period(), state);
      }
      lower(during, state, held);
    } while (done < periods);
  }

  /** Goes on under the fallback, until nothing new can come. */
  void fallBack() {
    fallBack(false);
  }

  /** The same, but only until little of the motion is left. */
  void glance() {
    fallBack(true);
  }

  private void fallBack(boolean isRough) {
    boolean isStill = true;
    for (int k = 0; k < nearest.count(); k++) {
      isStill &= constraints.get(nearest.position(k)).isStill();
    }
    if (isHeldOnce) {
      copy(during, after);
    } else {
      Arrays.fill(after, Double.POSITIVE_INFINITY);
      lower(after, state, held);
    }
    run.start(state);
    Arrays.fill(steepest, 0);
    if (isRough && isStill && stride > 1 && !nearestConstraint().variesInTime()) {
      goRound();
      return;
    }
    for (int knot = 0;
        knot < fallback.knots() && !(isStill && run.repeats() && clock.isStopped());
        knot++) {
      run.advance();
      hasFallen = false;
      isFalling = false;
      lower(after, run.state(), held + run.elapsed());
      if (isStill && ((isRough && !isFalling && run.hasWaned()) || (!hasFallen && run.isFaint()))) {
        break;
      }
    }
  }

  /** Goes round a circle in leaps. Where a part is least, a parabola gives its bottom. */
  private void goRound() {
    for (double[] values : lastThree) {
      Arrays.fill(values, Double.NaN);
    }
    for (int leap = 0; leap * stride < fallback.knots() && !run.repeats(); leap++) {
      run.leap(stride);
      double[] first = lastThree[(leap + 1) % 3];
      double[] second = lastThree[(leap + 2) % 3];
      double[] third = lastThree[leap % 3];
      Arrays.fill(third, Double.POSITIVE_INFINITY);
      lower(third, run.state(), held + run.elapsed());
      for (int part = 0; part < after.length; part++) {
        after[part] = Math.min(after[part], third[part]);
        if (second[part] < first[part] && second[part] <= third[part]) {
          double rise = third[part] - first[part];
          double bend = first[part] - 2 * second[part] + third[part];
          after[part] = Math.min(after[part], second[part] - rise * rise / (8 * bend));
        }
      }
    }
  }

  /** Finds what the parts may lose, where the fallback last ended. */
  void measureLosses() {
    measureLoss(predictor.mismatch().spread, bySpread);
    measureLoss(predictor.mismatch().noise, byNoise);
  }

  private void measureLoss(double[] radii, double[] losses) {
    Arrays.fill(losses, 0);
    clock.read(point);
    double ahead = predictor.delay() + held + run.elapsed();
    for (int k = 0, first = 0; k < nearest.count() && Vectors.dot(radii, radii) > 0; k++) {
      Obstacle obstacle = constraints.get(nearest.position(k));
      int count = obstacle.constraint().parts();
      obstacle.parts(point, ahead, middle);
      for (int i = 0; i < point.length; i++) {
        Arrays.fill(worse, 0);
        double own = point[i];
        for (int side = -1; side <= 1 && radii[i] > 0; side += 2) {
          point[i] = own + side * radii[i];
          obstacle.parts(point, ahead, parts);
          for (int part = 0; part < count; part++) {
            double loss = middle[part] - parts[part];
            worse[part] = loss > worse[part] ? loss : worse[part];
          }
        }
        point[i] = own;
        for (int part = 0; part < count; part++) {
          losses[first + part] += worse[part];
        }
      }
      first += count;
    }
  }

  /** Only an online filter has a clock, and it has one constraint. */
  private Constraint nearestConstraint() {
    return constraints.get(nearest.position(0)).constraint();
  }

  private void lower(double[] least, double[] at, double ahead) {
    if (clock.advance(nearestConstraint(), at)) {
      measureAtEntry(least, nearestConstraint());
    }
    clock.read(point);
    measure(least, point, ahead);
  }

  /** A part that only the shelter keeps up takes the value that it hides, which has a slope. */
  private void measureAtEntry(double[] least, Constraint h) {
    double shelter = h.shelter(clock.entry);
    h.parts(clock.entry, parts);
    boolean isKnown = false;
    for (int i = 0; i < parts.length; i++) {
      if (parts[i] == shelter && !isKnown) {
        h.parts(clock.exposed, middle);
        isKnown = true;
      }
      least[i] = Math.min(least[i], parts[i] == shelter ? middle[i] : parts[i]);
    }
  }

  private void measure(double[] least, double[] at, double ahead) {
    for (int k = 0, part = 0; k < nearest.count(); k++) {
      Obstacle obstacle = constraints.get(nearest.position(k));
      obstacle.parts(at, predictor.delay() + ahead, parts);
      double shift = constraints.shift(obstacle, predictor.delay() + ahead);
      for (int i = 0; i < obstacle.constraint().parts(); i++, part++) {
        double fall = least[part] - (parts[i] + shift);
        if (fall > 0) {
          hasFallen = true;
          isFalling |= fall > WANED * steepest[part];
          steepest[part] = Math.max(steepest[part], fall);
        }
        least[part] = Math.min(least[part], parts[i] + shift);
      }
    }
  }
}
