package foreguard.runtime.internal.verifier;

import foreguard.runtime.internal.constraint.TerminalSet;
import foreguard.runtime.internal.model.Cadence;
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
  /** The path from the measured state to the start of this step's plans. */
  final Tube underWay;

  /** What the knots of that path swept, and then those of the plan on trial. */
  final SweptPath swept;

  private final Predictor predictor;
  private final Rollout rollout;
  private final TerminalSet terminalSet;
  private final Optional<FallbackTail> tail;
  private final Cadence cadence;
  private final TubePropagation propagation;
  private final int capacity;
  private final TubeEnd ending;
  private final IntPredicate inspection = this::inspect;
  private final IntPredicate inspectionToEnd = this::inspectToEnd;
  private Tube followed;

  /** Which end is tried first. */
  private boolean setHeldLast = true;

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

    this.tail = tail;
    cadence = sent.cadence;

    underWay =
        new Tube(sent.capacity() + 1, predictor.newState().length, predictor.newInput().length);
    followed = underWay;
    capacity =
        sent.capacity() / 2
            + predictor.timing().knots()
            + 2
            + tail.map(FallbackTail::mostInTube).orElse(0);
    swept = new SweptPath(rollout, capacity);
    propagation =
        new TubePropagation(
            predictor,
            sent,
            capacity,
            tail.flatMap(end -> end.policy.fallback().braking()).isPresent());
    ending = new TubeEnd(predictor, propagation, terminalSet, allowance, tail);
  }

  /** Forgets the earlier tubes. */
  void forget() {
    setHeldLast = true;
    propagation.forget();
  }

  Tube newTube() {
    return new Tube(capacity, predictor.newState().length, predictor.newInput().length);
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
      if (ending.endsInSet(tube, first)) {
        return true;
      }
    }
    if (tail.isEmpty()) {
      return false;
    }
    tube.settles =
        plan.isFrozen
            ? tail.get().freeze(tube, swept)
            : tail.get().extend(tube, rollout, swept, plan.isFallback && !isInSet);
    if (tube.settles && isClear(tube, floor, toEnd) && ending.endsWell(ending.widened(tube))) {
      setHeldLast &= !isInSet;
      return true;
    }
    if (!isInSet || triesSetFirst || (tube.settles && rollout.ahead <= tube.times[end])) {
      return false;
    }
    tube.size = end;
    tube.settles = false;
    setHeldLast = isClear(tube, floor, toEnd) && ending.endsInSet(tube, first);
    return setHeldLast;
  }

  /** Returns whether an earlier tube is still clear from a knot on, and still ends well. */
  boolean passesAgain(Tube tube, int from) {
    rollout.start(tube.states[from], tube.times[from], 0, 0);
    boolean isClear = true;
    for (int k = from; k < tube.size && isClear; k++) {
      isClear = rollout.hold(tube, k);
    }
    return isClear && ending.endsWell(tube);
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
    tube.isFrozen = plan.isFrozen;
    tube.fedUntil = 0;
    for (int k = 0; k < plan.size; k++) {
      fits &= tube.add(plan.inputs[k], plan.states[k + 1], plan.times[k + 1]);
      tube.firstFed += cadence.stillActs(plan.times[k + 1] - plan.times[0]) ? 1 : 0;
    }
    return fits;
  }

  private boolean isClear(Tube tube, double floor, boolean toEnd) {
    followed = tube;
    tube.seeksShelter = tube.settles && tail.orElseThrow().isSheltered(tube.states[tube.size]);
    swept.start(tube, floor);
    propagation.complete(tube, toEnd ? inspectionToEnd : inspection);
    return rollout.harm() == 0;
  }

  private boolean inspect(int knot) {
    return swept.reach(followed, knot);
  }

  private boolean inspectToEnd(int knot) {
    return rollout.harm() > 0 || inspect(knot) || RungeKutta.isFinite(followed.radii[knot + 1]);
  }
}
