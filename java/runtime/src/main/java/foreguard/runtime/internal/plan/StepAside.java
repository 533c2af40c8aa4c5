package foreguard.runtime.internal.plan;

import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.value.PlacedBarrier;

/**
 * Steps aside for a moving obstacle that carries the system along. The least correction in front of
 * a walker is to keep ahead of them, which is safe and never ends. So once that has lasted, the
 * filter follows the plan under which the obstacle has passed soonest, until it has.
 */
final class StepAside {
  /** The system is carried while it moves, relative to the obstacle, at this share of its speed. */
  private static final double SLIP = 0.5;

  /** How long it may be carried, as a share of the horizon. */
  private static final double PATIENCE = 0.1;

  private final Surroundings surroundings;
  private final Planner planner;
  private final PlanTiming pace;
  private int pusher;
  private double carried;
  private double remaining;

  StepAside(Surroundings surroundings, Planner planner, PlanTiming pace) {
    this.surroundings = surroundings;
    this.planner = planner;
    this.pace = pace;
  }

  /** Notes which barrier changed the baseline in the step just made, or -1. */
  void watch(int binding) {
    Plan course = planner.last;
    boolean pushed = binding >= 0 && course.size > 0 && remaining <= 0;
    if (pushed) {
      PlacedBarrier barrier = surroundings.barriers.get(binding);
      pushed =
          barrier.frame().slip(course.states[0], course.states[1], pace.period()) < SLIP
              && retreat(barrier, course, 0) < 0;
    }
    carried = pushed ? carried + pace.period() : 0;
    pusher = binding;
  }

  /** Returns whether this step gives way. If so, the planner's best course is the plan for it. */
  boolean takesOver(double[] proposal, double floor, Tactic[] detours) {
    remaining -= pace.period();
    if (planner.last.size == 0 || pusher >= surroundings.barriers.size()) {
      carried = 0;
      remaining = 0;
    }
    if (remaining > 0) {
      return planner.findAny(proposal, Tactic.REPAIRS);
    }
    if (carried < PATIENCE * pace.horizon()) {
      return false;
    }
    carried = 0;
    double soonest = pace.horizon() / 2;
    for (Tactic tactic : detours) {
      if (planner.attempt(tactic, proposal, false, floor, 0) && planner.trial.isPlan()) {
        double passed = timeOfPassing(planner.trial);
        if (passed < soonest) {
          soonest = passed;
          remaining = passed;
          planner.keepTrial();
        }
      }
    }
    return remaining > 0;
  }

  private double timeOfPassing(Plan course) {
    for (int knot = 1; knot < course.size; knot++) {
      if (retreat(surroundings.barriers.get(pusher), course, knot) > 0) {
        return course.times[knot] - course.times[0];
      }
    }
    return Double.POSITIVE_INFINITY;
  }

  /** Returns what the obstacle's own motion adds to h in one period, at a knot of a course. */
  private double retreat(PlacedBarrier barrier, Plan course, int knot) {
    double[] state = course.states[knot];
    double ahead = course.times[knot];
    double now = barrier.function().constraint(barrier.frame().toLocal(state, ahead));
    return barrier.function().constraint(barrier.frame().toLocal(state, ahead + pace.period()))
        - now;
  }
}
