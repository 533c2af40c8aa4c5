package foreguard.runtime.internal.backup;

import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.search.InputSet;
import foreguard.runtime.internal.verifier.Plan;
import foreguard.runtime.internal.verifier.PlanVerifier;
import java.util.Arrays;

/**
 * Lets a proposed input through only as far as a plan follows it, as backup filters do. It tries
 * the proposal; failing that it takes a backup plan, and moves that one's first input towards the
 * proposal by bisection.
 *
 * <p>A plan that leaves the last one must keep a clearance called the <em>floor</em>. That is the
 * tuning's reserve, or less for a machine that started closer. The last plan need only stay above
 * 0, which lets it pass again from a state that is not quite as predicted.
 */
public final class PlanSearch {
  private static final int BISECTIONS = 4;

  private final Predictor predictor;
  private final PlanVerifier verifier;
  private final BackupPolicy policy;
  private final DeadlockResolution deadlock;
  private final Candidates candidates;
  private final double reserve;
  private final double[] backup;
  private final double[] blend;
  private double floor;
  private double lastTime;
  private int culprit = -1;

  /** Prepares all the working memory. The reserve is the highest that the floor gets. */
  public PlanSearch(
      Predictor predictor,
      PlanVerifier verifier,
      BackupPolicy policy,
      DeadlockResolution deadlock,
      double reserve) {
    this.predictor = predictor;
    this.verifier = verifier;
    this.policy = policy;
    this.deadlock = deadlock;
    this.reserve = reserve;
    candidates = new Candidates(verifier);
    backup = predictor.newInput();
    blend = predictor.newInput();
  }

  /** Returns the plan that the last step chose, which may be one of least harm, or empty. */
  public Plan plan() {
    return candidates.last();
  }

  /** Returns the position of the obstacle for which the last baseline was changed, or -1. */
  public int culprit() {
    return culprit;
  }

  /**
   * Changes a proposed input of U, in place, as little as gives a plan from the verifier's start.
   *
   * @param binding the position of the barrier that shaped the proposal, or -1
   */
  public void run(double time, double[] start, double[] input, int binding) {
    moveOn(time, start);
    double clearance = verifier.startClearance();
    // A machine that starts close may stay close, but is never let back once it has got away.
    floor = plan().size() > 0 ? floor : 0;
    floor = clearance / 2 > floor ? Math.min(reserve, clearance / 2) : floor;
    candidates.begin();
    if (!deadlock.takesOver(candidates, input, floor)) {
      follow(input, clearance >= floor);
    }
    candidates.commit();
    policy.commit();
    if (plan().size() > 0) {
      plan().copyInput(0, input);
      culprit = plan().culprit() >= 0 ? plan().culprit() : culprit;
    }
    culprit = culprit >= 0 ? culprit : binding;
  }

  /** Stands in for {@link #run} in a step that has no plan to make. */
  public void skip(int binding) {
    plan().clear();
    culprit = binding;
  }

  /** Learns that the obstacle at a position was removed. */
  public void remove(int position) {
    if (culprit >= position) {
      culprit = culprit == position ? -1 : culprit - 1;
    }
  }

  private void follow(double[] proposal, boolean isAboveFloor) {
    culprit = -1;
    if (isAboveFloor && policy.findAfterProposal(candidates, proposal, floor)) {
      return;
    }
    culprit = candidates.culprit();
    if (policy.findBackup(candidates, proposal, floor) && isAboveFloor) {
      approach(proposal);
    }
  }

  /** Brings the last plan to the present, or drops it if it was made for another state. */
  private void moveOn(double time, double[] state) {
    Plan last = plan();
    PlanTiming timing = predictor.timing();
    double periods = Math.rint((time - lastTime) / timing.period());
    boolean repeated = time == lastTime && Arrays.equals(state, last.state(0));
    lastTime = time;
    if (repeated
        || !(periods >= 0 && periods * timing.period() < timing.horizon() / 4)
        || predictor.model().areUnrelated(state, last.state(1))) {
      last.clear();
    }
    for (int k = 0; k < Math.max(1, periods) && last.size() > 0; k++) {
      last.advance(timing.span());
    }
  }

  /** Bisects between the backup's input and the proposal. Each plan found replaces the last. */
  private void approach(double[] proposal) {
    candidates.best().copyInput(0, backup);
    InputSet inputSet = predictor.inputSet();
    double reached = 0;
    for (int k = 1; k <= BISECTIONS && !Arrays.equals(backup, proposal); k++) {
      double share = reached + 1.0 / (1 << k);
      for (int i = 0; i < blend.length; i++) {
        blend[i] = inputSet.space().clamp(i, backup[i] + share * (proposal[i] - backup[i]));
      }
      if (inputSet.contains(blend) && policy.findAfterBlend(candidates, blend, floor)) {
        reached = share;
      }
    }
  }
}
