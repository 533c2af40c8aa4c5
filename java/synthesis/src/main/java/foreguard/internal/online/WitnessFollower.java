package foreguard.internal.online;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.internal.solver.FeedbackWitness;
import foreguard.runtime.internal.backup.Candidates;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.search.InputSet;
import foreguard.runtime.internal.verifier.ControlLaw;
import foreguard.runtime.internal.verifier.Plan;

/**
 * Follows a witness under its feedback, and has that verified as a plan. A plan's knots stay fixed
 * in time, so the held one gets shorter in each step. Each {@code try} returns whether the plan
 * passed.
 */
@SuppressWarnings("NullAway.Init") // Each attempt sets what it needs, as a step may not allocate.
final class WitnessFollower implements ControlLaw {
  /** The solver's latest suggestion, and the witness behind the filter's plan. */
  FeedbackWitness offered;

  FeedbackWitness held;

  /** How many plans it has tried in this step. */
  int attempts;

  private FeedbackWitness ofBest;
  private boolean renewed;

  private final InputSet inputSet;
  private final int knots;
  private final int span;
  private final double[] first;

  /**
   * The attempt at hand: it copies inputs up to {@code feedbackFrom}, and then follows a witness.
   */
  private FeedbackWitness witness;

  private Plan last;
  private int feedbackFrom;
  private int size;

  WitnessFollower(Predictor predictor) {
    int states = predictor.model().states().size();
    inputSet = predictor.inputSet();
    knots = predictor.timing().knots();
    span = predictor.timing().span();
    first = predictor.newInput();
    offered = new FeedbackWitness(knots, states, first.length);
    ofBest = new FeedbackWitness(knots, states, first.length);
    held = new FeedbackWitness(knots, states, first.length);
  }

  /** Tries an input for one period, and then the whole of the offered witness. */
  boolean tryOffered(Candidates candidates, double[] input, double floor, double harmLimit) {
    copy(input, first);
    follow(offered, 1, knots + 1);
    return attempt(candidates, span, floor, harmLimit);
  }

  /** Tries the offered witness from the present state on. */
  boolean tryOfferedAtOnce(Candidates candidates, double[] state, double floor, double harmLimit) {
    offered.apply(0, state, inputSet, first);
    follow(offered, span == 1 ? 1 : 2, span == 1 ? knots : knots + 1);
    return attempt(candidates, Math.max(1, span - 1), floor, harmLimit);
  }

  /**
   * Tries an input for one period, and then the rest of the last plan, with or without feedback.
   */
  boolean tryHeld(
      Candidates candidates, double[] input, boolean feedback, double floor, double harmLimit) {
    last = candidates.last();
    copy(input, first);
    follow(held, !feedback ? last.size() : last.firstSpan() == span ? 1 : 2, last.size());
    return size > 0 && attempt(candidates, last.firstSpan(), floor, harmLimit);
  }

  private void follow(FeedbackWitness witness, int feedbackFrom, int size) {
    this.witness = witness;
    this.feedbackFrom = feedbackFrom;
    this.size = size;
  }

  @Override
  public void choose(int knot, double[] state, double ahead, double[] input) {
    if (knot >= feedbackFrom) {
      witness.apply(knot + knots - size, state, inputSet, input);
    } else if (knot > 0 && witness.equals(held)) {
      last.copyInput(knot, input);
    } else {
      copy(first, input);
    }
  }

  /** A plan that passes is the best. So is one of less harm, unless it is too short to say much. */
  private boolean attempt(Candidates candidates, int firstSpan, double floor, double harmLimit) {
    attempts++;
    if (!candidates.verify(this, size, firstSpan, floor, harmLimit)) {
      return false;
    }
    boolean passed = candidates.trial().passed();
    if (passed
        || (harmLimit > 0
            && 2 * size > knots
            && candidates.trial().isBetterThan(candidates.best()))) {
      candidates.keepTrial();
      renewed = !witness.equals(held);
      if (renewed) {
        offered = ofBest;
        ofBest = witness;
      }
    }
    return passed;
  }

  /** Keeps the witness behind the best plan, which has become the filter's. */
  void commit() {
    if (renewed) {
      FeedbackWitness spent = held;
      held = ofBest;
      ofBest = spent;
    }
    renewed = false;
    attempts = 0;
  }
}
