package foreguard.runtime.internal.backup;

import foreguard.runtime.internal.geometry.ObstacleFrame;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.value.BarrierSet;
import foreguard.runtime.internal.value.PlacedBarrier;
import foreguard.runtime.internal.verifier.Plan;

/**
 * Steps aside for a moving obstacle that pushes the machine along. The least correction in front of
 * a walker is to keep ahead of them, which is safe and never ends. So once that has lasted, the
 * filter follows the plan under which the obstacle has passed soonest, until it has.
 */
public final class StepAside implements DeadlockResolution {
  /** The machine is pushed while it moves, relative to the obstacle, at this share of its speed. */
  private static final double SLIP = 0.5;

  /** How long it may be pushed, as a share of the horizon. */
  private static final double PATIENCE = 0.1;

  /**
   * It has passed once it recedes at this share of the rate at which it came on. A machine that is
   * only abreast of it would be led along beside it.
   */
  private static final double RECEDING = 0.5;

  private final BarrierSet barriers;
  private final TableBackup policy;
  private final PlanTiming timing;
  private int pusher;
  private double pushedFor;
  private double hardestPush;
  private double remaining;

  /** Prepares to choose among a policy's detours. */
  public StepAside(BarrierSet barriers, TableBackup policy, PlanTiming timing) {
    this.barriers = barriers;
    this.policy = policy;
    this.timing = timing;
  }

  @Override
  public void observe(boolean safe, double[] state, double[] baseline, Plan plan, int binding) {
    boolean keepsPace =
        binding >= 0
            && plan.size() > 0
            && remaining <= 0
            && barriers
                    .get(binding)
                    .obstacle()
                    .frame()
                    .slip(plan.state(0), plan.state(1), timing.period())
                < SLIP;
    double push = keepsPace ? -retreat(barriers.get(binding), plan, 0) : 0;
    hardestPush = binding >= 0 || remaining > 0 ? Math.max(hardestPush, push) : 0;
    pushedFor = push > 0 ? pushedFor + timing.period() : 0;
    pusher = binding;
  }

  @Override
  public void reset() {
    pushedFor = 0;
    hardestPush = 0;
    remaining = 0;
  }

  @Override
  public boolean takesOver(Candidates candidates, double[] proposal, double floor) {
    remaining -= timing.period();
    if (candidates.held().size() == 0 || pusher >= barriers.size()) {
      reset();
    }
    if (remaining > 0) {
      return policy.findAny(candidates, proposal, Manoeuvre.REPAIRS);
    }
    if (pushedFor < PATIENCE * timing.horizon()) {
      return false;
    }
    pushedFor = 0;
    double soonest = timing.horizon() / 2;
    for (Manoeuvre detour : policy.detours) {
      if (policy.attempt(candidates, detour, proposal, false, floor, 0)
          && candidates.trial().passed()) {
        double passing = timeOfPassing(candidates.trial());
        if (passing < soonest) {
          soonest = passing;
          remaining = passing;
          candidates.keepTrial();
        }
      }
    }
    return remaining > 0;
  }

  private double timeOfPassing(Plan plan) {
    for (int knot = 1; knot < plan.size(); knot++) {
      if (retreat(barriers.get(pusher), plan, knot) > RECEDING * hardestPush) {
        return plan.ahead(knot) - plan.ahead(0);
      }
    }
    return Double.POSITIVE_INFINITY;
  }

  /** Returns what the obstacle's own motion adds to h in one period, at a knot of a plan. */
  private double retreat(PlacedBarrier barrier, Plan plan, int knot) {
    ObstacleFrame frame = barrier.obstacle().frame();
    double now = barrier.constraint(frame.toLocal(plan.state(knot), plan.ahead(knot)));
    return barrier.constraint(frame.toLocal(plan.state(knot), plan.ahead(knot) + timing.period()))
        - now;
  }
}
