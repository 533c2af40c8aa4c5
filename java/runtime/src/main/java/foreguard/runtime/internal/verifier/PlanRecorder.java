package foreguard.runtime.internal.verifier;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.model.Cadence;
import foreguard.runtime.internal.model.DelayLine;
import foreguard.runtime.internal.model.Mismatch;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.search.InputSet;
import java.util.Optional;

/**
 * Takes a {@link Rollout} through the inputs that are under way, and from there through those of a
 * control law, which it records in a plan. It does not judge where the plan ends.
 */
final class PlanRecorder {
  /** The state at which this step's input will act, and the time until then. */
  final double[] start;

  double lead;

  /** Whether this step's plans need a tube. */
  boolean isUncertain;

  /** Whether the last plan had knots that were traced together. */
  boolean hasJoined;

  private final Rollout rollout;
  private final Optional<WorstCaseDisturbance> disturbance;
  private final TubeVerifier tubes;
  private final DelayLine sent;
  private final Cadence cadence;
  private final InputSet inputSet;
  private final Mismatch mismatch;
  private final double period;

  /** What the other parts may see and change. */
  private final double[] shownState;

  private final double[] chosenInput;

  private boolean joinsKnots;

  /** The next knot to record. */
  private int knot;

  PlanRecorder(
      Predictor predictor,
      DelayLine sent,
      Rollout rollout,
      Optional<WorstCaseDisturbance> disturbance,
      TubeVerifier tubes) {
    this.rollout = rollout;
    this.disturbance = disturbance;
    this.tubes = tubes;
    this.sent = sent;
    cadence = sent.cadence;
    inputSet = predictor.inputSet();
    mismatch = predictor.mismatch();
    period = predictor.timing().period();
    start = predictor.newState();
    shownState = predictor.newState();
    chosenInput = predictor.newInput();
  }

  /** Follows the inputs that are under way from a measured state, to the start. */
  void arrive(double[] state, boolean hasTime) {
    restart(state, 0, 0, Double.POSITIVE_INFINITY);
    tubes.underWay.start(state);
    for (int k = sent.actingAt(0, lead); k <= sent.newest() && hasTime; k++) {
      if (sent.end(k, lead) - rollout.ahead > 1e-9 * period) {
        hold(sent.input(k), sent.end(k, lead) - rollout.ahead);
        tubes.swept.keep(tubes.underWay.size);
        tubes.underWay.add(sent.input(k), rollout.state, rollout.ahead);
      }
    }
    copy(rollout.state, start);
  }

  /**
   * Starts a plan, whose later inputs are each held for a span of periods.
   *
   * @param mayJoin whether knots under one input may be traced together
   */
  void begin(int firstSpan, int span, double floor, double harmLimit, boolean mayJoin, Plan plan) {
    plan.clear();
    plan.lacksTube = false;
    plan.isFrozen = false;
    plan.firstSpan = firstSpan;
    plan.span = span;
    knot = 0;
    hasJoined = false;
    // Harm and tubes go by knots. And with no floor, there is no room for larger errors.
    joinsKnots = mayJoin && floor > 0 && harmLimit == 0 && !isUncertain;
    restart(start, lead, Math.max(0, floor), harmLimit);
  }

  /**
   * Follows a law for so many knots. Returns whether the harm is still within its limit.
   *
   * @param mayEnd whether the law may end sooner
   */
  boolean follow(ControlLaw law, int size, boolean mayEnd, Plan plan) {
    boolean complete = size > 0 && plan.firstSpan > 0;
    while (knot < size && complete) {
      copy(rollout.state, shownState);
      law.choose(knot, shownState, rollout.ahead, chosenInput);
      if (mayEnd && knot > 0 && law.knots() == 0) {
        break;
      }
      int knots =
          cadence.stillActs(rollout.ahead - lead)
              ? 1
              : Math.max(1, Math.min(law.knots(), size - knot));
      // The first input must meet every case of the disturbances.
      if (knots > 1 && joinsKnots && (knot > 0 || disturbance.isEmpty())) {
        complete = followJoined(knots, plan);
      } else {
        for (int k = 0; k < knots && complete; k++) {
          complete = followKnot(plan);
        }
      }
    }
    return complete;
  }

  /**
   * Goes on under the fallback, until it has settled or may be frozen. The plan's terminal depth is
   * then 0. Returns whether the harm is still within its limit.
   */
  boolean fallBack(FallbackTail tail, boolean mayFreeze, Plan plan) {
    plan.opening = knot;
    boolean complete = true;
    boolean settled = false;
    tail.start(rollout.state);
    int stride = joinsKnots && !cadence.isLate() ? tail.stride : 1;
    while (complete && !settled && knot + stride - 1 <= tail.knots) {
      boolean hasBegun = !cadence.stillActs(rollout.ahead - lead);
      tail.policy.choose(rollout.state, chosenInput);
      complete = stride > 1 ? followJoined(stride, plan) : followKnot(plan);
      if (hasBegun) {
        settled = complete && tail.isSettled(rollout, stride);
        if (complete && !settled && mayFreeze && rollout.harm() == 0) {
          plan.isFrozen =
              tail.mayFreeze(plan.states[knot - 1], rollout.state, rollout.ahead, mismatch);
          settled = plan.isFrozen;
        }
      } else {
        tail.start(rollout.state);
      }
    }
    plan.isFallback = complete;
    plan.terminalDepth = settled ? 0 : plan.terminalDepth;
    return complete;
  }

  /** Ends a plan where the rollout is. */
  void end(Plan plan) {
    plan.put(knot, chosenInput, rollout.state, rollout.ahead);
    plan.size = knot;
    plan.harm = rollout.harm();
    plan.depth = rollout.depth;
  }

  /** Records the chosen input at a knot, and holds it until the next. */
  private boolean followKnot(Plan plan) {
    if (knot > 0 && cadence.stillActs(rollout.ahead - lead)) {
      copy(plan.inputs[0], chosenInput);
    }
    plan.put(knot, chosenInput, rollout.state, rollout.ahead);
    boolean complete =
        inputSet.admits(chosenInput) && hold(chosenInput, period * plan.periods(knot));
    if (isUncertain) {
      tubes.swept.keep(tubes.underWay.size + knot);
    }
    knot++;
    return complete;
  }

  private boolean followJoined(int knots, Plan plan) {
    int first = knot;
    hasJoined = true;
    plan.put(first, chosenInput, rollout.state, rollout.ahead);
    for (; knot < first + knots; knot++) {
      copy(chosenInput, plan.inputs[knot]);
      plan.times[knot + 1] = plan.times[knot] + period * plan.periods(knot);
    }
    return inputSet.admits(chosenInput)
        && (disturbance.isPresent()
            ? disturbance.get().hold(plan, first, knot)
            : rollout.hold(plan, first, knot));
  }

  private void restart(double[] state, double ahead, double floor, double harmLimit) {
    rollout.start(state, ahead, floor, harmLimit);
    disturbance.ifPresent(WorstCaseDisturbance::start);
  }

  private boolean hold(double[] input, double duration) {
    return disturbance.isPresent()
        ? disturbance.get().hold(input, duration, isUncertain)
        : rollout.hold(input, duration);
  }
}
