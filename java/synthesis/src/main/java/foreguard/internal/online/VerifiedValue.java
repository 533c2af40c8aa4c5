package foreguard.internal.online;

import foreguard.internal.solver.FeedbackWitness;
import foreguard.internal.solver.TrackingSolver;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.online.KeptClearance;
import foreguard.runtime.internal.verifier.ControlLaw;
import foreguard.runtime.internal.verifier.Plan;
import foreguard.runtime.internal.verifier.PlanVerifier;

/**
 * H as users see it. The solver counts h only at its time nodes, so its witness may jump a thin
 * obstacle. The value is therefore cut to the clearance that the verifier finds along that witness,
 * or along the step's plan. This is done only when the value is asked for, and changes nothing that
 * a step uses.
 */
final class VerifiedValue implements ControlLaw, KeptClearance {
  private final SolvedValueFunction function;
  private final TrackingSolver solver;
  private final PlanVerifier verifier;
  private final Predictor predictor;
  private final FeedbackWitness witness;
  private final Plan plan;

  /** The step's plan while that is being flown, and otherwise this one's own. */
  private Plan followed;

  private double value = Double.NaN;
  private boolean isKnown;

  VerifiedValue(
      SolvedValueFunction function,
      TrackingSolver solver,
      PlanVerifier verifier,
      Predictor predictor) {
    this.function = function;
    this.solver = solver;
    this.verifier = verifier;
    this.predictor = predictor;
    witness =
        new FeedbackWitness(
            predictor.timing().knots(), predictor.newState().length, predictor.newInput().length);
    plan = verifier.newPath();
    followed = plan;
  }

  /** Learns that a step has been made. */
  void expire() {
    isKnown = false;
  }

  /** Returns the value, given the plan of the last step. */
  double get(Plan held) {
    if (!isKnown) {
      value = function.lastValue();
      if (Double.isFinite(value)) {
        double claimed = Math.max(0, value - solver.tolerance());
        followed = plan;
        double kept =
            solver.witness(0, function.origin(), witness) ? cut(claimed) : Double.NEGATIVE_INFINITY;
        if (kept < claimed && held.passed()) {
          // Feedback may lose a witness of an unstable system, and the step's plan is evidence too.
          followed = held;
          kept = Math.max(kept, cut(claimed));
        }
        value = Math.min(value, kept);
      }
      isKnown = true;
    }
    return value;
  }

  @Override
  public double loss() {
    return -plan.depth();
  }

  @Override
  public boolean keeps(double clearance) {
    int span = predictor.timing().span();
    double harmLimit = clearance > 0 ? 0 : Double.POSITIVE_INFINITY;
    if (followed.equals(plan)) {
      int size = predictor.timing().knots() + (span == 1 ? 0 : 1);
      verifier.verify(this, size, Math.max(1, span - 1), clearance, harmLimit, plan);
    } else if (followed.isFallback()) {
      verifier.verifyWithFallback(
          this, followed.size(), followed.firstSpan(), clearance, harmLimit, plan);
    } else {
      verifier.verify(this, followed.size(), followed.firstSpan(), clearance, harmLimit, plan);
    }
    return plan.harm() == 0;
  }

  @Override
  public void choose(int knot, double[] state, double ahead, double[] input) {
    if (!followed.equals(plan)) {
      followed.copyInput(knot, input);
      return;
    }
    // The witness's first step is cut in two, since a plan's first input lasts for one period.
    if (knot != 1 || predictor.timing().span() == 1) {
      witness.apply(
          predictor.timing().span() == 1 ? knot : Math.max(0, knot - 1),
          state,
          predictor.inputSet(),
          input);
    }
  }
}
