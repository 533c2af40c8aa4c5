package foreguard.runtime.internal.verifier;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.constraint.ConstraintSet;
import foreguard.runtime.internal.constraint.Obstacle;
import foreguard.runtime.internal.fallback.Fallback;
import foreguard.runtime.internal.fallback.FallbackPolicy;
import foreguard.runtime.internal.fallback.SteadyMotion;
import foreguard.runtime.internal.model.Mismatch;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.tube.Tube;

/**
 * The end of a plan under the fallback. It goes on until the machine is in a steady motion that is
 * clear of every constraint for ever. Such a plan needs no terminal set.
 */
final class FallbackTail {
  /**
   * A motion is lost in the plant's errors once it is below this share of those seen in its rates.
   */
  private static final double FAINT = 0.15;

  final FallbackPolicy policy;
  final int span;
  final int knots;

  /** The knots of a circle that may be taken as one. */
  final int stride;

  private final ConstraintSet constraints;
  private final SteadyMotion motion;
  private final double[] input;
  private final double interval;
  private final double horizon;

  FallbackTail(FallbackPolicy policy, ConstraintSet constraints, PlanTiming timing) {
    Fallback fallback = policy.fallback();
    this.policy = policy;
    this.constraints = constraints;
    input = new double[fallback.law().outputCount()];
    span = fallback.span();
    knots = fallback.knots();
    stride = fallback.stride(timing.period());
    horizon = timing.horizon();
    interval = span * timing.period();
    motion = new SteadyMotion(fallback.roles(), horizon, SteadyMotion.STILL);
  }

  /** Returns the most that it adds to a plan. */
  double length() {
    return (knots + 1) * interval;
  }

  /** Returns the most inputs that it adds to a tube. */
  int mostInTube() {
    return knots + PlanTiming.count(horizon, interval);
  }

  void start(double[] state) {
    motion.start(state);
  }

  /** Returns whether no state but a position is clearly beyond its range. */
  boolean isInRange(double[] state) {
    return policy.fallback().roles().isInRange(state);
  }

  /** Takes a rollout on under the fallback, and returns whether it settles with no harm. */
  boolean settles(Rollout rollout) {
    start(rollout.state);
    for (int k = 0; k < knots && advance(rollout); k++) {
      if (isSettled(rollout, 1)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Takes a tube's path on until it is steady and a horizon has passed. Returns whether it got so
   * far with no harm.
   *
   * @param isSteady whether the path's end is the steady motion that it saw last
   */
  boolean extend(Tube tube, Rollout rollout, SweptPath swept, boolean isSteady) {
    if (!isSteady) {
      start(tube.states[tube.size]);
    }
    rollout.start(tube.states[tube.size], tube.times[tube.size], 0, 0);
    while (!isSteady || rollout.ahead < tube.times[tube.opening] + horizon) {
      if (!advance(rollout) || !tube.add(input, rollout.state, rollout.ahead)) {
        return false;
      }
      swept.keep(tube.size - 1);
      isSteady = motion.observe(rollout.state, interval);
    }
    tube.isLap = motion.isLap();
    copy(motion.low(), tube.endLow);
    copy(motion.high(), tube.endHigh);
    return true;
  }

  /**
   * Returns whether a tube may be frozen after a knot: whether what is left of the motion is faint,
   * and the state that it has reached stays clear.
   */
  boolean mayFreeze(double[] before, double[] state, double ahead, Mismatch mismatch) {
    return mismatch.hides(before, state, FAINT * interval)
        && staysClear(state, state, false, ahead);
  }

  /**
   * Keeps a tube's path at its last state until a horizon has passed. That needs no simulation, but
   * the tube must then take f there for one more error. Returns whether there was room.
   */
  boolean freeze(Tube tube, SweptPath swept) {
    double[] state = tube.states[tube.size];
    policy.choose(state, input);
    do {
      swept.keep(tube.size, state);
      if (!tube.add(input, state, tube.times[tube.size] + interval)) {
        return false;
      }
    } while (tube.times[tube.size] < tube.times[tube.opening] + horizon);
    tube.isLap = false;
    copy(state, tube.endLow);
    copy(state, tube.endHigh);
    return true;
  }

  /** Returns whether a state is in a shelter that it needs, since something moves. */
  boolean isSheltered(double[] state) {
    double shelter = constraints.size() == 0 ? -1 : constraints.get(0).constraint().shelter(state);
    return shelter >= 0 && shelter < Double.POSITIVE_INFINITY;
  }

  private boolean advance(Rollout rollout) {
    policy.choose(rollout.state, input);
    return rollout.hold(input, interval) && rollout.harm() == 0;
  }

  /** Sees a rollout after some more knots, and returns whether it is clear for ever from there. */
  boolean isSettled(Rollout rollout, int passed) {
    return motion.observe(rollout.state, passed * interval)
        && staysClear(
            motion.low(),
            motion.high(),
            motion.isLap() || rollout.hasCleared(motion.low(), motion.high()),
            rollout.ahead);
  }

  /**
   * Returns whether the box of a steady motion is clear from some time on.
   *
   * @param wasClear whether the motion has been found clear once, as a lap has
   */
  boolean staysClear(double[] low, double[] high, boolean wasClear, double from) {
    double end = from + SteadyMotion.HORIZONS * horizon;
    for (int i = 0; i < constraints.size(); i++) {
      Obstacle obstacle = constraints.get(i);
      boolean isSeen = wasClear && obstacle.isStill() && !obstacle.constraint().variesInTime();
      if (!isSeen && !isClear(obstacle, low, high, from, end)) {
        return false;
      }
    }
    return true;
  }

  /** A shift that varies is known only for the span of a plan. */
  private boolean isClear(Obstacle obstacle, double[] low, double[] high, double from, double to) {
    return obstacle.shift().isConstant()
        && constraints.lowerBound(obstacle, low, high, from, to) >= 0
        && !obstacle.constraint().mayBeUndefined();
  }
}
