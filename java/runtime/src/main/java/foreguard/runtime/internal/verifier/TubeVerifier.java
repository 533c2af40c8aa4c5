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
import java.util.function.IntPredicate;

/**
 * Verifies the {@link Tube} of a plan whose own path has passed. Every box of the tube must be
 * clear, and the tube must end within the terminal set. Failing that, it goes on under the fallback
 * until it has settled and a horizon has passed, and must be clear for ever from there.
 */
final class TubeVerifier {
  /** A tube's last pace of growth is that from this share of its time on. */
  private static final double LATE = 0.75;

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
  private final IntPredicate inspection = this::inspect;
  private final IntPredicate inspectionToEnd = this::inspectToEnd;
  private Tube followed;

  /** Which end is tried first. */
  boolean setHeldLast = true;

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
    followed = underWay;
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
   * Fills the tube of a plan whose path has passed, and returns whether that passes too.
   *
   * @param isInSet whether the path meets the terminal set
   * @param toEnd whether the radii are wanted even beyond the first box that is not clear
   */
  boolean verify(Plan plan, boolean isInSet, double floor, boolean toEnd) {
    Tube tube = plan.tube;
    if (!trace(plan, tube)) {
      return false;
    }
    int first = tube.opening + terminalSet.firstKnot(plan.size);
    int end = tube.size;
    boolean triesSetFirst = isInSet && (setHeldLast || tail.isEmpty());
    if (triesSetFirst) {
      if (!isClear(tube, floor, toEnd)) {
        return false;
      }
      if (endsInSet(tube, first)) {
        return true;
      }
    }
    if (tail.isEmpty()) {
      return false;
    }
    tube.settles = tail.get().extend(tube, rollout, plan.isFallback && !isInSet);
    if (tube.settles && isClear(tube, floor, toEnd) && endsWell(widened(tube))) {
      setHeldLast &= !isInSet;
      return true;
    }
    if (!isInSet || triesSetFirst || (tube.settles && rollout.ahead <= tube.times[end])) {
      return false;
    }
    tube.size = end;
    tube.settles = false;
    setHeldLast = isClear(tube, floor, toEnd) && endsInSet(tube, first);
    return setHeldLast;
  }

  /** Returns whether an earlier tube is still clear from a knot on, and still ends well. */
  boolean passesAgain(Tube tube, int from) {
    rollout.start(tube.states[from], tube.times[from], 0, 0);
    boolean isClear = true;
    for (int k = from; k < tube.size && isClear; k++) {
      isClear = rollout.hold(tube, k);
    }
    return isClear && endsWell(tube);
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
    tube.fedUntil = 0;
    for (int k = 0; k < plan.size; k++) {
      fits &= tube.add(plan.inputs[k], plan.states[k + 1], plan.times[k + 1]);
      tube.firstFed += cadence.stillActs(plan.times[k + 1] - plan.times[0]) ? 1 : 0;
    }
    return fits;
  }

  private boolean isClear(Tube tube, double floor, boolean toEnd) {
    followed = tube;
    rollout.start(tube.states[0], 0, floor, 0);
    propagation.complete(tube, toEnd ? inspectionToEnd : inspection);
    return rollout.harm() == 0;
  }

  private boolean inspect(int knot) {
    return (RungeKutta.isFinite(followed.radii[knot + 1]) || rollout.addHarm(Double.NaN))
        && rollout.hold(followed, knot);
  }

  private boolean inspectToEnd(int knot) {
    return rollout.harm() > 0 || inspect(knot) || RungeKutta.isFinite(followed.radii[knot + 1]);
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
   * Widens the box of the steady motion by the tube, which may grow for as long again as it has so
   * far, at its last pace. What its feedback cannot hold drifts for ever, unless that was only
   * seen.
   */
  private Tube widened(Tube tube) {
    int late = knotAt(tube, LATE * tube.times[tube.fedUntil]);
    boolean lasts = isDisturbed || !predictor.mismatch().isSeen;
    propagation.measureDrift(tube, point);

    for (int i = 0; i < point.length; i++) {
      double radius = tube.radii[tube.size][i];
      double drift = lasts ? point[i] * SteadyMotion.HORIZONS * predictor.timing().horizon() : 0;
      tube.isLap &= drift <= radius;
      radius += Math.max(0, radius - tube.radii[late][i]) / (1 - LATE) + drift;
      tube.endLow[i] -= radius;
      tube.endHigh[i] += radius;
    }
    return tube;
  }

  private static int knotAt(Tube tube, double time) {
    int knot = tube.size;
    while (knot > 0 && tube.times[knot] > time) {
      knot--;
    }
    return knot;
  }
}
