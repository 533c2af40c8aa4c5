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

/**
 * The fallback as a source of plans, with its barrier. Each {@code find} method returns whether it
 * has made a plan that passed the best candidate.
 */
@SuppressWarnings("NullAway.Init") // Each attempt sets what it needs, as a step may not allocate.
public final class FallbackBackup implements ControlLaw {
  /** An input creeps if it is within this share of each range of the fallback's. */
  static final double CREEP = 0.05;

  /** Two changes of the inputs are square to each other below this cosine. */
  private static final double SQUARE = 0.2;

  /** At rest, a knot moves no state by more than its noise and this share of its range. */
  private static final double AT_REST = 1e-4;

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
    if (smoothing.continues() && barrier.needsSteering()) {
      smoothing.steady(target);
      detour.steer(start, baseline, smoothing.guess(), barrier.level(), target);
    }
    barrier.solve(target, smoothing.guess(), proposal);
  }

  /**
   * Returns whether a correction is all but square to the way from the baseline to the fallback's
   * input. Braking then gains nothing, as before a bend, and a plan that steers later may serve.
   */
  boolean onlySteers(double[] start, double[] baseline, double[] corrected) {
    policy.choose(start, first);
    double along = 0;
    double change = 0;
    double way = 0;
    for (int j = 0; j < first.length; j++) {
      double scale = space.width(j) > 0 ? 1 / space.width(j) : 0;
      double made = scale * (corrected[j] - baseline[j]);
      double whole = scale * (first[j] - baseline[j]);
      along += made * whole;
      change += made * made;
      way += whole * whole;
    }
    return !detour.isActive() && Math.abs(along) < SQUARE * Math.sqrt(change * way);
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

  /**
   * Returns whether no other backup may move the machine. That is so if it is at rest, is asked to
   * stay, and nothing can come at it: a doubt about where it stands is no reason to drive off.
   */
  boolean holdsStill(double[] measured, double[] baseline) {
    policy.choose(measured, first);
    boolean stays =
        predictor.model().disturbances().isEmpty()
            && predictor.predict(measured, first, span * predictor.timing().period(), next);
    for (int i = 0; i < next.length; i++) {
      double slight = predictor.mismatch().noise[i] + AT_REST * policy.fallback().roles().width(i);
      stays &= i == policy.fallback().roles().clock() || Math.abs(next[i] - measured[i]) <= slight;
    }
    // What is asked is judged by the law as designed, since a stuck machine rests under any input.
    for (int j = 0; j < first.length; j++) {
      first[j] -= policy.shift(j);
    }
    for (int k = 0; k < constraints.size(); k++) {
      Obstacle obstacle = constraints.get(k);
      stays &= obstacle.isStill() && obstacle.constraint().shelter(measured) >= 0;
    }
    return stays && creeps(baseline, first);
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

  /** Returns whether an input is all but another, such as the fallback's. */
  boolean creeps(double[] input, double[] from) {
    boolean creeps = true;
    for (int j = 0; j < input.length; j++) {
      creeps &= Math.abs(input[j] - from[j]) <= CREEP * space.width(j);
    }
    return creeps;
  }

  /** Has an input verified for one period, and then the fallback. Returns whether that ended. */
  boolean attempt(Candidates candidates, double[] input, double floor, double harmLimit) {
    copy(input, first);
    followsHeld = false;
    return candidates.verifyWithFallback(this, 1, span, floor, harmLimit);
  }

  /** The same with the fallback's own input. */
  boolean attemptAtOnce(Candidates candidates, double[] state, double harmLimit) {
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
