package foreguard.runtime.internal.backup;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.fallback.FallbackPolicy;
import foreguard.runtime.internal.fallback.Landing;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.verifier.ControlLaw;

/** The plan that follows an input with a {@link Landing}. It is the cheapest to verify. */
final class LandingPlan implements ControlLaw {
  private final Landing landing;
  private final int span;
  private final int size;
  private final double[] first;
  private int knots;

  LandingPlan(Predictor predictor, FallbackPolicy policy) {
    landing = new Landing(policy, predictor);
    span = policy.fallback().span();
    // A replay ends not quite at rest, and the fallback needs the other knots from there.
    size = 2 * policy.fallback().knots() / 3;
    first = predictor.newInput();
  }

  /** Returns whether it has made a plan that passed the best candidate. */
  boolean findAfter(Candidates candidates, double[] input, double floor) {
    copy(input, first);
    landing.start();
    return landing.exists()
        && candidates.keepIfPassed(candidates.verifyWithFallback(this, size, span, floor, 0));
  }

  @Override
  public void choose(int knot, double[] state, double ahead, double[] input) {
    if (knot == 0) {
      copy(first, input);
      knots = 1;
    } else {
      knots = landing.choose(state, input);
    }
  }

  @Override
  public int knots() {
    return knots;
  }
}
