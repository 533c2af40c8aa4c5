package foreguard.check;

import foreguard.internal.assembly.ProblemAssembler;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.solver.Solution;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;

/**
 * Finds the largest gamma that meets its own bound. Tbar grows with gamma, and may leap to T, so
 * delta / Tbar at one gamma says little of another: each candidate is solved afresh.
 */
final class GammaSearch {
  private static final int BISECTIONS = 5;
  private static final double WIDEST_RATIO = 16;

  /** The report prints this many digits, so that the number tried is the one that a user copies. */
  private static final MathContext DIGITS = new MathContext(3, RoundingMode.DOWN);

  private GammaSearch() {}

  /** Takes whether the problem's own gamma is valid, and the Tbar measured with it. */
  static double largest(Survey survey, boolean valid, double argminTime) {
    ProblemDefinition problem = survey.problem;
    double always = rounded(survey.delta / problem.horizon() * (1 - 1e-9));
    double low = valid ? Math.max(always, problem.gamma()) : always;
    double high = valid ? Math.min(WIDEST_RATIO * low, survey.delta / argminTime) : problem.gamma();
    if (problem.saturate()) {
      high = Math.min(high, survey.delta / problem.argminTime().orElse(problem.horizon()));
      low = low < high ? low : always;
    }
    for (int i = 0; i < BISECTIONS && high > 1.05 * low; i++) {
      double middle = rounded(Math.sqrt(low * high));
      if (holds(survey, middle)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** It does not lean on argmin_time, which was given for another gamma. */
  private static boolean holds(Survey survey, double gamma) {
    ProblemDraft question = Questions.withGamma(survey.problem, gamma);
    Solves barrier = survey.solver(question);
    List<Solution> samples = survey.solveSamples(barrier);
    double time =
        new Minima(survey, ProblemAssembler.build(question), barrier, samples)
            .latest(survey.noise())
            .value();
    return gamma * time < survey.delta
        && samples.stream().anyMatch(solution -> solution.value >= 0);
  }

  private static double rounded(double gamma) {
    return BigDecimal.valueOf(gamma).round(DIGITS).doubleValue();
  }
}
