package foreguard.runtime.internal.backup;

import foreguard.runtime.internal.verifier.ControlLaw;
import foreguard.runtime.internal.verifier.Plan;
import foreguard.runtime.internal.verifier.PlanVerifier;

/** The plans of one step: the one on trial, the best so far, and that of the step before. */
public final class Candidates {
  private final PlanVerifier verifier;
  private Plan trial;
  private Plan best;
  private Plan last;
  private int culprit;

  Candidates(PlanVerifier verifier) {
    this.verifier = verifier;
    trial = verifier.newPlan();
    best = verifier.newPlan();
    last = verifier.newPlan();
  }

  /** Has a control law {@linkplain PlanVerifier#verify verified} into the trial. */
  public boolean verify(ControlLaw law, int size, int firstSpan, double floor, double harmLimit) {
    return verifier.verify(law, size, firstSpan, floor, harmLimit, trial);
  }

  /** Returns the candidate that was verified last. */
  public Plan trial() {
    return trial;
  }

  /** Returns this step's latest plan that passed; without one, that of least harm. */
  public Plan best() {
    return best;
  }

  /** Returns the plan that the last step chose, with its inputs moved on to the present. */
  public Plan last() {
    return last;
  }

  /** Makes the trial the best. */
  public void keepTrial() {
    Plan spent = best;
    best = trial;
    trial = spent;
  }

  /** Names the obstacle that stands in the way of the proposed input. */
  public void blame(int obstacle) {
    culprit = obstacle;
  }

  int culprit() {
    return culprit;
  }

  void begin() {
    culprit = -1;
    best.clear();
  }

  /** Ends a step: the best becomes the last. */
  void commit() {
    Plan spent = last;
    last = best;
    best = spent;
  }
}
