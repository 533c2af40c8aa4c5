package foreguard.runtime.internal.verifier;

import foreguard.runtime.internal.constraint.ConstraintSet;
import foreguard.runtime.internal.constraint.Obstacle;
import foreguard.runtime.internal.fallback.Fallback;
import foreguard.runtime.internal.fallback.FallbackPolicy;
import foreguard.runtime.internal.fallback.SteadyMotion;
import foreguard.runtime.internal.model.PlanTiming;

/**
 * The end of a plan under the fallback. It goes on until the machine is in a steady motion that is
 * clear of every constraint for ever. Such a plan needs no terminal set.
 */
final class FallbackTail {
  final FallbackPolicy policy;
  final int span;
  final int knots;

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
    horizon = timing.horizon();
    interval = span * timing.period();
    motion = new SteadyMotion(fallback.roles(), horizon, SteadyMotion.STILL);
  }

  /** Returns the most that it adds to a plan. */
  double length() {
    return (knots + 1) * interval;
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
    for (int k = 0; k < knots; k++) {
      policy.choose(rollout.state, input);
      if (!rollout.hold(input, interval) || rollout.harm() > 0) {
        return false;
      }
      if (isSettled(rollout.state, rollout.ahead)) {
        return true;
      }
    }
    return false;
  }

  /** Takes the state after one more knot, and returns whether it is clear for ever from there. */
  boolean isSettled(double[] state, double ahead) {
    if (!motion.observe(state, interval)) {
      return false;
    }
    double end = ahead + SteadyMotion.HORIZONS * horizon;
    for (int i = 0; i < constraints.size(); i++) {
      Obstacle obstacle = constraints.get(i);
      boolean wasSeen = motion.isLap() && obstacle.isStill();
      if (!wasSeen && !isClear(obstacle, ahead, end)) {
        return false;
      }
    }
    return true;
  }

  /** A shift that varies is known only for the span of a plan. */
  private boolean isClear(Obstacle obstacle, double from, double to) {
    return obstacle.shift().isConstant()
        && constraints.lowerBound(obstacle, motion.low(), motion.high(), from, to) >= 0
        && !obstacle.constraint().mayBeUndefined();
  }
}
