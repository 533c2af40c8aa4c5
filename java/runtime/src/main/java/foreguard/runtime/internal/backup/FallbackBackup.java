package foreguard.runtime.internal.backup;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.cbf.BackupBarrier;
import foreguard.runtime.internal.cbf.BrakingBarrier;
import foreguard.runtime.internal.cbf.FallbackBarrier;
import foreguard.runtime.internal.cbf.Tuning;
import foreguard.runtime.internal.constraint.ConstraintSet;
import foreguard.runtime.internal.constraint.Obstacle;
import foreguard.runtime.internal.fallback.FallbackPolicy;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.search.InputSpace;
import foreguard.runtime.internal.value.BarrierSet;
import foreguard.runtime.internal.verifier.ControlLaw;
import foreguard.runtime.internal.verifier.Plan;
import java.util.Arrays;

/**
 * The fallback as a source of plans, with its barrier. Each {@code find} method returns whether it
 * has made a plan that passed the best candidate.
 */
@SuppressWarnings("NullAway.Init") // Each attempt sets what it needs, as a step may not allocate.
public final class FallbackBackup implements ControlLaw {
  /** An attempt is clearly better if it does at most this share of the fallback's harm. */
  private static final double CLEARLY_LESS = 0.25;

  /** An input creeps if it is within this share of each range of the fallback's. */
  private static final double CREEP = 0.05;

  /** At rest, a knot moves no state by more than its noise and this share of its range. */
  private static final double AT_REST = 1e-4;

  /** A machine that needs more of an input's range to stay is pushed or stuck, and not parked. */
  private static final double MOST_SHIFT = 0.25;

  final BackupBarrier barrier;
  final Detour detour;

  private final Predictor predictor;
  private final ConstraintSet constraints;
  private final FallbackPolicy policy;

  private final InputSpace space;
  private final LandingPlan landing;
  private final int span;
  private final double[] target;
  private final double[] first;
  private final double[] next;

  /** The attempt at hand opens with the held plan, or else with the first input. */
  private boolean followsHeld;

  private Plan held;

  /** Prepares the working memory. */
  public FallbackBackup(
      Predictor predictor, FallbackPolicy policy, BarrierSet barriers, Tuning tuning) {
    this.predictor = predictor;
    this.policy = policy;
    constraints = barriers.constraints();
    next = predictor.newState();
    space = predictor.inputSet().space();
    barrier =
        policy.fallback().braking().isPresent()
            ? new BrakingBarrier(predictor, policy, tuning)
            : new FallbackBarrier(predictor, policy, barriers, tuning);
    detour = new Detour(predictor, policy, barriers.constraints(), tuning, barrier.usualSpeed());
    landing = new LandingPlan(predictor, policy);
    target = predictor.newInput();
    span = policy.fallback().span();
    first = predictor.newInput();
  }

  /** Returns its barrier, which must be told of each obstacle. */
  public BackupBarrier barrier() {
    return barrier;
  }

  /** Returns whether the barrier allows the baseline, and a plan follows it. */
  boolean passes(Candidates candidates, double[] baseline, double floor, boolean mayLand) {
    boolean isPlain = barrier.plainlyAllows(baseline);
    if (!isPlain && !(barrier.allows(baseline) && barrier.isClear())) {
      return false;
    }

    boolean passes =
        (mayLand && landing.findAfter(candidates, baseline, floor))
            || findAfter(candidates, baseline, floor);
    if (isPlain && !passes) {
      // A correction starts from what this finds.
      barrier.allows(baseline);
    }
    return passes;
  }

  /** Writes the input that the barrier proposes in place of a baseline that did not pass. */
  void propose(double[] start, double[] baseline, Smoothing smoothing, double[] proposal) {
    copy(baseline, target);
    // A robot's barrier is smooth by itself, and its inputs cannot be changed one by one.
    if (smoothing.continues() && policy.fallback().braking().isEmpty()) {
      smoothing.steady(target);
      detour.steer(start, baseline, smoothing.guess(), barrier.level(), target);
    }
    barrier.solve(target, smoothing.guess(), proposal);
  }

  /** Tries an input for one period or for the look-ahead, and then the fallback. */
  boolean findAfter(Candidates candidates, double[] input, double floor) {
    int periods = barrier.periodsHeld();
    return candidates.keepIfPassed(attempt(candidates, input, floor, 0))
        || (periods > 1
            && !candidates.trial().lacksTube()
            && candidates.keepIfPassed(
                candidates.verifyWithFallback(this, 2, periods - 1, floor, 0)));
  }

  /** Returns whether a machine is at rest, is asked to stay, and has nothing to fear from that. */
  boolean isParked(double[] state, double[] baseline) {
    policy.choose(state, first);
    boolean isParked =
        predictor.model().disturbances().isEmpty()
            && creeps(baseline)
            && predictor.predict(state, first, span * predictor.timing().period(), next);
    for (int j = 0; j < first.length; j++) {
      isParked &= Math.abs(policy.shift(j)) <= MOST_SHIFT * space.width(j);
    }
    for (int i = 0; i < next.length; i++) {
      double slight = predictor.mismatch().noise[i] + AT_REST * policy.fallback().roles().width(i);
      isParked &= i == policy.fallback().roles().clock() || Math.abs(next[i] - state[i]) <= slight;
    }
    for (int k = 0; k < constraints.size(); k++) {
      Obstacle obstacle = constraints.get(k);
      isParked &= obstacle.isStill() && obstacle.constraint().shelter(state) >= 0;
    }
    return isParked;
  }

  /** Tries the fallback from the present state on. */
  boolean findAtOnce(Candidates candidates, double[] state) {
    return candidates.keepIfPassed(attemptAtOnce(candidates, state, 0));
  }

  /**
   * The same, and then the last step's plan if that was the fallback's. Only its opening is
   * replayed, since the rest of an unstable machine's plan needs the feedback. A landing is all
   * opening, and failing that is flown anew.
   */
  boolean findAny(Candidates candidates, double[] state) {
    if (findAtOnce(candidates, state)) {
      return true;
    }
    held = candidates.held();
    followsHeld = true;
    if (!held.isFallback()) {
      return false;
    }
    int opening = Math.min(Math.max(2, held.opening()), held.size());
    held.copyInput(0, first);
    return candidates.keepIfPassed(
            candidates.verifyWithFallback(this, opening, held.firstSpan(), 0, 0))
        || (opening > 2 && landing.findAfter(candidates, first, 0));
  }

  /**
   * Chooses the attempt to follow when none has passed. That is the fallback, unless the best so
   * far is clearly better. If the fallback breaks nothing more, it is the input nearest to the
   * baseline that makes matters no worse.
   */
  void doWithoutPlan(
      Candidates candidates,
      double[] start,
      double[] baseline,
      Smoothing smoothing,
      boolean isInside,
      boolean isUncertain,
      boolean isSensed) {
    double unlimited = Double.POSITIVE_INFINITY;
    if (!attemptAtOnce(candidates, start, unlimited)
        || candidates.best().harm() < CLEARLY_LESS * candidates.trial().harm()) {
      return;
    }
    candidates.keepTrial();
    if (Arrays.equals(baseline, first) || (!isInside && candidates.best().depth() > 0)) {
      return;
    }
    // On an uncertain plant, what merely seems no worse would let matters slip a little in each
    // step.
    if (!(isUncertain && barrier.leads(start))) {
      barrier.begin(start, false);
    }
    if (isUncertain) {
      barrier.matchFallback();
    }
    if (barrier.meetsNoMore()
        && barrier.solve(baseline, smoothing.guess(), target)
        && !(isSensed && creeps(target))) {
      if (isSensed) {
        holdBack(smoothing.continues() ? smoothing.guess() : first);
      }
      if (attempt(candidates, target, 0, unlimited)) {
        candidates.keepTrial();
      }
    }
  }

  /**
   * Lets the target move away from the fallback's input only slowly, as nothing is proved of it.
   */
  private void holdBack(double[] last) {
    for (int j = 0; j < target.length; j++) {
      double most = Math.abs(last[j] - first[j]) + CREEP * space.width(j);
      target[j] = Math.max(first[j] - most, Math.min(first[j] + most, target[j]));
    }
  }

  /** Returns whether an input is all but the fallback's. Each scan would let it gain a little. */
  private boolean creeps(double[] input) {
    boolean creeps = true;
    for (int j = 0; j < input.length; j++) {
      creeps &= Math.abs(input[j] - first[j]) <= CREEP * space.width(j);
    }
    return creeps;
  }

  /** Has an input verified for one period, and then the fallback. Returns whether that ended. */
  private boolean attempt(Candidates candidates, double[] input, double floor, double harmLimit) {
    copy(input, first);
    followsHeld = false;
    return candidates.verifyWithFallback(this, 1, span, floor, harmLimit);
  }

  /** The same with the fallback's own input. */
  private boolean attemptAtOnce(Candidates candidates, double[] state, double harmLimit) {
    policy.choose(state, first);
    return attempt(candidates, first, 0, harmLimit);
  }

  /** Returns whether a plan keeps the states within their ranges, unlike one that flips a drone. */
  boolean isGentle(Plan plan) {
    boolean gentle = true;
    for (int knot = 1; knot <= plan.size(); knot++) {
      gentle &= policy.fallback().roles().isInRange(plan.state(knot), plan.state(0));
    }
    return gentle;
  }

  @Override
  public void choose(int knot, double[] state, double ahead, double[] input) {
    if (followsHeld) {
      held.copyInput(knot, input);
    } else {
      copy(first, input);
    }
  }
}
