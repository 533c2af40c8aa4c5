package foreguard.runtime.internal.backup;

import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.verifier.ControlLaw;
import foreguard.runtime.internal.verifier.Plan;
import foreguard.runtime.internal.verifier.PlanVerifier;
import java.util.Arrays;

/** The plans of one step: the one on trial, the best so far, and that of the step before. */
public final class Candidates {
  private final PlanVerifier verifier;
  private final Predictor predictor;
  private Plan trial;
  private Plan best;
  private Plan last;
  private final Plan none;
  private int culprit;
  private double lastTime;

  Candidates(PlanVerifier verifier, Predictor predictor) {
    this.predictor = predictor;
    this.verifier = verifier;
    trial = verifier.newPlan();
    best = verifier.newPlan();
    last = verifier.newPlan();
    none = verifier.newPath();
  }

  /** Has a control law {@linkplain PlanVerifier#verify verified} into the trial. */
  public boolean verify(ControlLaw law, int size, int firstSpan, double floor, double harmLimit) {
    return verifier.verify(law, size, firstSpan, floor, harmLimit, trial);
  }

  /** Has an opening {@linkplain PlanVerifier#verifyWithFallback verified} into the trial. */
  boolean verifyWithFallback(
      ControlLaw opening, int size, int firstSpan, double floor, double harmLimit) {
    return verifier.verifyWithFallback(opening, size, firstSpan, floor, harmLimit, trial);
  }

  /** Makes the rest of the committed tube the best if it still passes, and returns whether. */
  boolean resume() {
    return keepIfPassed(verifier.resume(trial));
  }

  /** Makes the trial the best if it was simulated to its end and passed, and returns whether. */
  boolean keepIfPassed(boolean complete) {
    boolean passed = complete && trial.passed();
    if (passed) {
      keepTrial();
    }
    return passed;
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
  Plan held() {
    return last;
  }

  /** Returns the same if it came from the backup policy, and otherwise an empty plan. */
  public Plan last() {
    return last.isFallback() ? none : last;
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

  /**
   * Starts a step. It brings the last plan to the present, or drops it if it was made for another
   * state. Returns whether it is kept.
   */
  boolean begin(double time, double[] start) {
    culprit = -1;
    best.clear();
    PlanTiming timing = predictor.timing();
    double periods = Math.rint((time - lastTime) / timing.period());
    boolean repeated = time == lastTime && Arrays.equals(start, last.state(0));
    lastTime = time;
    if (repeated
        || !(periods >= 0 && periods * timing.period() < timing.horizon() / 4)
        || predictor.model().areUnrelated(start, last.state(1))) {
      last.clear();
    }
    boolean continues = last.size() > 0;
    for (int k = 0; k < Math.max(1, periods) && last.size() > 0; k++) {
      last.advance();
    }
    return continues;
  }

  /** Ends a step: the best becomes the last. */
  void commit() {
    verifier.commit(best);
    Plan spent = last;
    last = best;
    best = spent;
  }
}
