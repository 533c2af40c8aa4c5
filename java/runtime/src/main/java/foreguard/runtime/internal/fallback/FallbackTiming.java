package foreguard.runtime.internal.fallback;

import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.tape.Tape;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Fits a fallback's law to the period of one filter, by simulating it from seeded states. */
public final class FallbackTiming {
  /** A fallback must settle within so many horizons. */
  static final double MOST_HORIZONS = 4;

  private static final int MOST_KNOTS = 2000;
  private static final int STARTS = 8;

  /** Knots are set closer only if the machine then settles in this share of the time. */
  private static final double BETTER = 0.7;

  private FallbackTiming() {}

  /** Returns a law with its timing. The parameters are the usual ones, if it has any. */
  public static Fallback fit(Tape law, double[] parameters, StateRoles roles, Predictor predictor) {

    var samples = new Samples(roles, predictor.inputSet(), predictor.model().dynamics().get());
    var random = new Random(1);
    List<double[]> starts = Stream.generate(() -> samples.state(random)).limit(STARTS).toList();
    PlanTiming timing = predictor.timing();
    int bestSpan = timing.span();
    double leastTime = Double.POSITIVE_INFINITY;
    double longest = 0;
    boolean rests = false;
    Optional<Trim> trim = Optional.empty();
    // A law with high gains settles only if it is asked often, and a plan costs by its knots.
    for (int span = timing.span();
        span >= 1 && timing.horizon() / (span * timing.period()) <= MOST_KNOTS / MOST_HORIZONS;
        span /= 2) {
      var policy = new FallbackPolicy(Fallback.untimed(law, roles, span), predictor.inputSet());
      policy.setParameters(parameters);
      var run = new FallbackRun(policy, predictor, SteadyMotion.STILL);
      double total = 0;
      double slowest = 0;
      int settled = 0;
      int stopped = 0;
      for (double[] start : starts) {
        settled += run.settle(start, MOST_HORIZONS * timing.horizon()) ? 1 : 0;
        stopped += run.isSteady() && samples.isAtRest(run.state(), run.input()) ? 1 : 0;
        if (trim.isEmpty() && run.isSteady()) {
          double[] state = run.state().clone();
          trim =
              Optional.of(
                  new Trim(state, run.input().clone(), samples.steadyRates(state, run.input())));
        }
        // It takes up to three knots to see that a motion is steady.
        total += Math.max(0, run.elapsed() - 3 * span * timing.period());
        slowest = Math.max(slowest, run.isSteady() ? run.elapsed() : 0);
      }
      if (total < BETTER * leastTime) {
        leastTime = total;
        bestSpan = span;
        longest = slowest;
        rests = 2 * stopped > settled;
      } else if (settled == STARTS) {
        break;
      }
    }
    double length = Math.max(timing.horizon(), 1.5 * longest);
    int knots = Math.min(MOST_KNOTS, PlanTiming.count(length, bestSpan * timing.period()) + 2);
    return new Fallback(
        law, roles, bestSpan, knots, reach(roles, predictor), rests, trim, Optional.empty());
  }

  private static double reach(StateRoles roles, Predictor predictor) {
    double[] usual = IntStream.range(0, roles.count()).mapToDouble(roles::usual).toArray();
    PlanTiming timing = predictor.timing();
    double step = Math.max(timing.period(), timing.horizon() / 200);
    double reach = timing.horizon();
    for (double[] input : predictor.inputSet().anchors()) {
      double[] state = usual.clone();
      double time = 0;
      while (time < reach
          && predictor.predict(state, input, step, state)
          && roles.isInRange(state, usual)) {
        time += step;
      }
      reach = Math.min(reach, time);
    }
    return reach;
  }
}
