package foreguard.internal.online;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.internal.solver.FeedbackWitness;
import foreguard.internal.solver.TrackingSolver;
import foreguard.runtime.internal.constraint.Constraint;
import foreguard.runtime.internal.filter.FilterState;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.online.KeptClearance;
import foreguard.runtime.internal.online.LiveProblem;
import foreguard.runtime.internal.verifier.ControlLaw;
import foreguard.runtime.internal.verifier.Plan;
import foreguard.runtime.internal.verifier.PlanVerifier;

/**
 * H as users see it. It is found only when it is asked for, by a solver of its own, and so changes
 * nothing that a step uses. That solver searches in full at first, and then follows the machine.
 *
 * <p>It counts h only at its time nodes, so its witness may jump a thin obstacle. The value is
 * therefore cut to the clearance that the verifier finds along that witness, or along the step's
 * plan.
 */
final class VerifiedValue implements ControlLaw, KeptClearance {
  /** A search is repeated at most this often, for points of a cloud that it did not see. */
  private static final int MOST_REPEATS = 3;

  final Track track;

  private final TrackingSolver solver;
  private final FilterState filterState;
  private final PlanVerifier verifier;
  private final Predictor predictor;
  private final Constraint h;
  private final int budget;
  private final boolean isCut;
  private final FeedbackWitness witness;
  private final Plan plan;
  private final double[][] targets;

  /** The step's plan while that is being flown, and otherwise this one's own. */
  private Plan followed;

  /** The results of {@link #solve}. The gradient has the time's part last, if there is one. */
  double value;

  final double[] gradient;
  boolean isSolved;

  /**
   * Prepares the working memory.
   *
   * @param budget the most iterations for one value, once it has searched
   * @param isCut whether the verifier is to confirm each value
   */
  VerifiedValue(LiveProblem live, Track track, FilterState filterState, int budget, boolean isCut) {
    this.track = track;
    this.filterState = filterState;
    this.budget = budget;
    this.isCut = isCut;
    solver = track.solver;
    verifier = filterState.verifier();
    predictor = live.predictor;
    h = live.h;
    gradient = predictor.newState();
    targets = new double[2][gradient.length];
    witness =
        new FeedbackWitness(
            predictor.timing().knots(), gradient.length, predictor.newInput().length);
    plan = verifier.newPath();
    followed = plan;
  }

  /** Finds H at the last step's state, which is finite. */
  void solve() {
    double[] state = filterState.start();
    Plan held = filterState.plan();
    if (!track.moveTo(state, targets[1], witness)) {
      track.place();
      solver.search(state);
      for (int k = 0; k < MOST_REPEATS && track.world.follow(state); k++) {
        solver.search(state);
      }
    }
    value = solver.arrive(state, gradient);
    // A job at the next state makes the next value's start a close one.
    copy(state, targets[0]);
    copy(held.size() > 0 ? held.state(1) : state, targets[1]);
    int spent = iterate(budget, targets.length);
    if (value == Double.NEGATIVE_INFINITY) {
      track.warmStart.suggest(held);
      iterate(budget - spent, targets.length + 1);
      if (value == Double.NEGATIVE_INFINITY) {
        value = solver.predict(state);
        isSolved &= value == Double.NEGATIVE_INFINITY;
      }
    }
    value = Math.min(value, h.value(state));
    if (isCut && Double.isFinite(value)) {
      value = Math.min(value, confirm(state, held));
    }
  }

  private int iterate(int most, int awaited) {
    solver.launch(targets, targets.length, false);
    int spent = solver.iterate(most, awaited);
    double found = solver.solved(gradient);
    isSolved = !Double.isNaN(found);
    value = isSolved ? found : value;
    return spent;
  }

  private double confirm(double[] state, Plan held) {
    double claimed = Math.max(0, value - solver.tolerance());
    followed = plan;
    double kept = solver.witness(0, state, witness) ? cut(claimed) : Double.NEGATIVE_INFINITY;
    if (kept < claimed && held.passed()) {
      // Feedback may lose a witness of an unstable system, and the step's plan is evidence too.
      followed = held;
      kept = Math.max(kept, cut(claimed));
    }
    return kept;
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
