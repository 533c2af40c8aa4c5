package foreguard.runtime.internal.plan;

import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.search.InputSet;
import java.util.Arrays;

/**
 * Lets a proposed input through only as far as a plan follows it. The idea is that of backup
 * filters, with the climb up the table, or a witness, as the backup controller.
 *
 * <p>A plan that leaves the last one must stay above a floor, while the last one need only stay
 * above 0. The gap lets it survive being simulated again from a state that is not quite as
 * predicted.
 */
public final class PlanKeeper {
  private static final int BISECTIONS = 4;

  private final Surroundings surroundings;
  private final PlanSource planner;
  private final PlanTiming pace;
  private final InputSet inputSet;
  private final double reserve;
  private final double[] backup;
  private final double[] blend;
  private double floor;
  private double lastTime;
  private int culprit;

  /** Prepares all the working space. The reserve is the highest that the floor gets. */
  public PlanKeeper(
      Surroundings surroundings,
      PlanSource planner,
      PlanTiming pace,
      InputSet inputSet,
      double reserve) {
    this.surroundings = surroundings;
    this.pace = pace;
    this.inputSet = inputSet;
    this.reserve = reserve;
    this.planner = planner;
    backup = new double[inputSet.space().dimension()];
    blend = new double[backup.length];
  }

  /** Returns the course that the last step chose. */
  public Plan course() {
    return planner.last;
  }

  /** Returns the position of the barrier for which the last baseline was changed, or -1. */
  public int culprit() {
    return culprit;
  }

  /** Announces the state of the next {@link #guard}, before an input is proposed for it. */
  public void arrive(double[] state) {
    planner.arrive(state);
  }

  /** Drops the plan, and all that its source has learnt. */
  public void reset() {
    forget();
    planner.forget();
  }

  /** Drops the plan. */
  public void forget() {
    planner.last.size = 0;
  }

  /**
   * Changes a proposed input of U as little as gives a plan, and returns whether there is one.
   *
   * @param state from which the input will act, {@code lead} after {@code time}
   * @param binding the position of the barrier that shaped the proposal, or -1
   */
  public boolean guard(double time, double[] state, double lead, double[] input, int binding) {
    moveOn(time, state);
    double clearance = surroundings.clearance(state, lead);
    // A system that starts close may stay close, but is never let back once it has got away.
    floor = planner.last.size > 0 ? floor : 0;
    floor = clearance / 2 > floor ? Math.min(reserve, clearance / 2) : floor;
    planner.begin(state, lead);
    if (!planner.takesOver(input, floor)) {
      culprit = -1;
      follow(input, clearance >= floor);
    }
    planner.commit();
    Plan chosen = planner.last;
    if (chosen.size > 0) {
      System.arraycopy(chosen.inputs[0], 0, input, 0, input.length);
      culprit = chosen.culprit >= 0 ? chosen.culprit : culprit;
    }
    culprit = culprit >= 0 && culprit < surroundings.barriers.size() ? culprit : binding;
    planner.watch(culprit);
    return chosen.isPlan() && clearance >= 0;
  }

  private void follow(double[] proposal, boolean isAboveFloor) {
    if (isAboveFloor && planner.findAfterProposal(proposal, floor)) {
      return;
    }
    culprit = planner.culprit;
    if (planner.findBackup(proposal, floor) && isAboveFloor) {
      approach(proposal);
    }
  }

  /** Brings the last plan to the present, or drops it if it was made for another state. */
  private void moveOn(double time, double[] state) {
    Plan last = planner.last;
    double periods = Math.rint((time - lastTime) / pace.period());
    boolean repeated = time == lastTime && Arrays.equals(state, last.states[0]);
    lastTime = time;
    if (repeated
        || !(periods >= 0 && periods * pace.period() < pace.horizon() / 4)
        || pace.areUnrelated(state, last.states[1])) {
      forget();
    }
    for (int k = 0; k < Math.max(1, periods) && last.size > 0; k++) {
      last.advance(pace.span());
    }
  }

  /** Bisects between the backup's input and the proposal. Each plan found replaces the last. */
  private void approach(double[] proposal) {
    System.arraycopy(planner.best.inputs[0], 0, backup, 0, backup.length);
    double reached = 0;
    for (int k = 1; k <= BISECTIONS && !Arrays.equals(backup, proposal); k++) {
      double share = reached + 1.0 / (1 << k);
      for (int i = 0; i < blend.length; i++) {
        blend[i] = inputSet.space().clamp(i, backup[i] + share * (proposal[i] - backup[i]));
      }
      if (inputSet.contains(blend) && planner.findAfterBlend(blend, floor)) {
        reached = share;
      }
    }
  }
}
