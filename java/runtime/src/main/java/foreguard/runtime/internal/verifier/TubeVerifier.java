package foreguard.runtime.internal.verifier;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.constraint.TerminalSet;
import foreguard.runtime.internal.fallback.SteadyMotion;
import foreguard.runtime.internal.model.Cadence;
import foreguard.runtime.internal.model.DeclaredEffects;
import foreguard.runtime.internal.model.DelayLine;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.tube.Tube;
import foreguard.runtime.internal.tube.TubePropagation;
import java.util.Optional;

/**
 * Verifies the {@link Tube} of a plan whose own path has passed. Every box of the tube must be
 * clear, and the tube must end within the terminal set. Failing that, it goes on under the fallback
 * until it has settled and a horizon has passed, and must be clear for ever from there.
 */
final class TubeVerifier {
  /** The harm of a tube counts this much beside that of a path, which is certain. */
  private static final double DOUBTFUL = 1e-3;

  /**
   * A tube has stopped growing if its last quarter adds this share of the quarter before, or of
   * all.
   */
  private static final double SLOWING = 0.8;

  private static final double LEVEL = 0.02;

  /** The path from the measured state to the start of this step's plans. */
  final Tube underWay;

  private final Predictor predictor;
  private final Rollout rollout;
  private final TerminalSet terminalSet;
  private final Optional<FallbackTail> tail;
  private final Cadence cadence;
  private final TubePropagation propagation;
  private final int capacity;
  private final double allowance;
  private final boolean isDisturbed;
  private final double[] point;

  TubeVerifier(
      Predictor predictor,
      DelayLine sent,
      Rollout rollout,
      TerminalSet terminalSet,
      double allowance,
      Optional<FallbackTail> tail) {
    this.predictor = predictor;
    this.rollout = rollout;
    this.terminalSet = terminalSet;
    this.allowance = allowance;
    this.tail = tail;
    cadence = sent.cadence;
    isDisturbed = predictor.effects().filter(DeclaredEffects::isDisturbed).isPresent();
    point = predictor.newState();
    underWay = new Tube(sent.capacity() + 1, point.length, predictor.newInput().length);
    capacity =
        sent.capacity() / 2
            + predictor.timing().knots()
            + 2
            + tail.map(FallbackTail::mostInTube).orElse(0);
    propagation = new TubePropagation(predictor, sent, capacity);
  }

  Tube newTube() {
    return new Tube(capacity, point.length, predictor.newInput().length);
  }

  /**
   * Adds the verdict on its tube to a plan. Returns whether its harm is still within a limit.
   *
   * @param isInSet whether its path meets the terminal set
   */
  boolean verify(Plan plan, boolean isInSet, double floor, double harmLimit) {
    Tube tube = plan.tube;
    double depth = plan.terminalDepth;
    plan.terminalDepth = -Double.MIN_NORMAL;
    if (!trace(plan, tube)) {
      return true;
    }
    int known = 0;
    if (isInSet) {
      propagation.complete(tube, 0);
      known = tube.size;
      plan.harm = harmOf(tube, 0, floor, harmLimit);
      plan.hasTube =
          plan.harm == 0 && endsInSet(tube, tube.opening + terminalSet.firstKnot(plan.size));
    }
    if (!plan.hasTube && plan.harm == 0 && tail.isPresent()) {
      if (!plan.isFallback) {
        tail.get().start(tube.states[tube.size]);
      }
      if (tail.get().extend(tube, rollout, plan.isFallback && !isInSet)) {
        propagation.complete(tube, known);
        plan.harm = harmOf(tube, 0, floor, harmLimit);
        widenEnd(tube);
        plan.hasTube = plan.harm == 0 && endsWell(tube);
      }
    }
    plan.culprit = plan.harm > 0 ? rollout.culprit : plan.culprit;
    plan.terminalDepth = plan.hasTube ? depth : plan.terminalDepth;
    return plan.harm <= harmLimit;
  }

  /** Returns whether an earlier tube is still clear from a knot on, and still ends well. */
  boolean passesAgain(Tube tube, int from) {
    return harmOf(tube, from, 0, 0) == 0 && endsWell(tube);
  }

  private boolean trace(Plan plan, Tube tube) {
    boolean fits = true;
    tube.start(underWay.states[0]);
    for (int k = 0; k < underWay.size; k++) {
      fits &= tube.add(underWay.inputs[k], underWay.states[k + 1], underWay.times[k + 1]);
    }
    tube.opening = tube.size;
    tube.firstFed = tube.size + 1;
    tube.settles = false;
    for (int k = 0; k < plan.size; k++) {
      fits &= tube.add(plan.inputs[k], plan.states[k + 1], plan.times[k + 1]);
      tube.firstFed += cadence.stillActs(plan.times[k + 1] - plan.times[0]) ? 1 : 0;
    }
    return fits;
  }

  private double harmOf(Tube tube, int from, double floor, double harmLimit) {
    rollout.start(tube.states[from], tube.times[from], floor, harmLimit / DOUBTFUL);
    for (int k = from; k < tube.size; k++) {
      if (!RungeKutta.isFinite(tube.radii[k + 1])) {
        return Double.MAX_VALUE;
      }
      if (!rollout.hold(tube, k)) {
        break;
      }
    }
    return DOUBTFUL * rollout.harm();
  }

  /** Cuts a tube at the last knot whose box is in the terminal set, and returns whether any is. */
  private boolean endsInSet(Tube tube, int first) {
    for (int k = tube.size; k >= Math.max(first, tube.opening + 1); k--) {
      if (isInSet(tube, k)) {
        tube.size = k;
        return true;
      }
    }
    return false;
  }

  private boolean endsWell(Tube tube) {
    return tube.settles
        ? tail.orElseThrow()
            .staysClear(tube.endLow, tube.endHigh, tube.isLap, tube.times[tube.size])
        : isInSet(tube, tube.size);
  }

  /** Takes from the depth at the middle what each side of the box loses at its worse end. */
  private boolean isInSet(Tube tube, int knot) {
    double[] middle = tube.states[knot];
    copy(middle, point);
    double depth = terminalSet.depth(point, tube.times[knot]);
    double left = depth - allowance;
    for (int i = 0; i < point.length && left >= 0 && depth < Double.POSITIVE_INFINITY; i++) {
      double least = depth;
      for (int side = -1; side <= 1 && tube.radii[knot][i] > 0; side += 2) {
        point[i] = middle[i] + side * tube.radii[knot][i];
        least = Math.min(least, terminalSet.depth(point, tube.times[knot]));
      }
      point[i] = middle[i];
      left -= depth - least;
    }
    return left >= 0
        && (tail.isEmpty() || terminalSet.holdsBeyondRanges() || tail.get().isInRange(middle));
  }

  /**
   * Widens the box of the steady motion by the tube, which is taken to grow for as long again as it
   * did in its last quarter. A growth that does not slow down goes on for ever, unless it comes
   * from what was only seen.
   */
  private void widenEnd(Tube tube) {
    int late = knotAt(tube, 0.75);
    int half = knotAt(tube, 0.5);
    boolean isDeclared = isDisturbed || !predictor.mismatch().isSeen;
    tube.settles = true;
    for (int i = 0; i < point.length; i++) {
      double radius = tube.radii[tube.size][i];
      double growth = Math.max(0, radius - tube.radii[late][i]);
      boolean lasts =
          isDeclared
              && growth > LEVEL * radius
              && growth > SLOWING * (tube.radii[late][i] - tube.radii[half][i]);
      radius += 4 * growth * (lasts ? SteadyMotion.HORIZONS : 1);
      tube.endLow[i] -= radius;
      tube.endHigh[i] += radius;
      tube.isLap &= !lasts;
    }
  }

  private static int knotAt(Tube tube, double share) {
    int knot = tube.size;
    while (knot > 0 && tube.times[knot] > share * tube.times[tube.size]) {
      knot--;
    }
    return knot;
  }
}
