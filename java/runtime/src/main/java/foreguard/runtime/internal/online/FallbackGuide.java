package foreguard.runtime.internal.online;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.fallback.FallbackPolicy;
import foreguard.runtime.internal.fallback.FallbackRun;
import foreguard.runtime.internal.filter.FilterState;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.verifier.ControlLaw;
import foreguard.runtime.internal.verifier.Plan;
import java.util.Arrays;

/**
 * The online filter without a solver. Every plan ends under the fallback, in a steady motion that
 * stays clear. Its value is the fallback's barrier: the least h on the way there. That is found
 * only when it is asked for, and changes nothing that a step uses.
 */
public final class FallbackGuide implements Guide, KeptClearance, ControlLaw {
  /** The verifier is asked to confirm all but this share of the least h at the knots. */
  private static final double TOLERANCE = 1e-3;

  /** A robot's bounds close in slowly, so it is asked for less. */
  private static final double ROBOT_TOLERANCE = 0.1;

  /** The gradient is a difference over this share of each range. */
  private static final double DIFFERENCE = 1e-5;

  private final LiveProblem problem;
  private final FallbackPolicy policy;
  private final FilterState filterState;
  private final FallbackRun run;
  private final Plan path;
  private final double[] point;
  private final double[] gradient;
  private double value = Double.NaN;
  private boolean isKnown = true;
  private boolean hasGradient;

  /** Joins the parts for a problem that has a fallback. */
  public FallbackGuide(LiveProblem problem) {
    this.problem = problem;
    policy = problem.fallback.orElseThrow();
    Predictor predictor = problem.predictor;
    filterState =
        FilterState.ofFallback(
            problem.design.filter().tuning(), predictor, policy, problem.obstacle);
    run = new FallbackRun(policy, predictor);
    path = filterState.verifier().newPath();
    point = predictor.newState();
    gradient = predictor.newState();
  }

  @Override
  public FilterState filterState() {
    return filterState;
  }

  @Override
  public void prepare(double[] state) {
    isKnown = false;
    hasGradient = false;
  }

  @Override
  public double value() {
    if (!isKnown) {
      isKnown = true;
      value =
          RungeKutta.isFinite(filterState.start()) ? leastAtKnots(filterState.start()) : Double.NaN;
      if (!Double.isNaN(value)) {
        value -=
            (policy.fallback().braking().isPresent() ? ROBOT_TOLERANCE : TOLERANCE)
                * Math.abs(value);
        value = Math.min(value, cut(Math.max(0, value)));
      }
    }
    return value;
  }

  @Override
  public double[] gradient() {
    if (hasGradient) {
      return gradient;
    }
    hasGradient = true;
    Arrays.fill(gradient, 0);
    double[] start = filterState.start();
    for (int i = 0; i < gradient.length && Double.isFinite(value()); i++) {
      double step = DIFFERENCE * policy.fallback().roles().width(i);
      copy(start, point);
      point[i] = start[i] + step;
      double above = leastAtKnots(point);
      point[i] = start[i] - step;
      double slope = (above - leastAtKnots(point)) / (2 * step);
      gradient[i] = Double.isFinite(slope) ? slope : 0;
    }
    return gradient;
  }

  @Override
  public boolean isSolved() {
    return !Double.isNaN(value());
  }

  private double leastAtKnots(double[] from) {
    boolean isRobotAlone = policy.fallback().braking().isPresent() && !problem.h.variesInTime();
    double least = problem.h.value(from);
    run.start(from);
    for (int knot = 0;
        knot < policy.fallback().knots() && !(run.repeats() && isRobotAlone);
        knot++) {
      run.advance();
      least = Math.min(least, problem.h.value(run.state()));
    }
    return least;
  }

  @Override
  public boolean keeps(double clearance) {
    double harmLimit = clearance > 0 ? 0 : Double.POSITIVE_INFINITY;
    filterState
        .verifier()
        .verifyWithFallback(this, 1, policy.fallback().span(), clearance, harmLimit, path);
    return path.passed();
  }

  @Override
  public double loss() {
    return path.size() > 0 && path.depth() > 0 ? -path.depth() : Double.NEGATIVE_INFINITY;
  }

  @Override
  public void choose(int knot, double[] state, double ahead, double[] input) {
    policy.choose(state, input);
  }
}
