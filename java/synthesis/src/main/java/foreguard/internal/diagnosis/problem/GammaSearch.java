package foreguard.internal.diagnosis.problem;

import foreguard.internal.assembly.ProblemAssembler;
import foreguard.internal.assumption.ProblemVariants;
import foreguard.internal.assumption.VariantSolver;
import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.solver.Solution;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Searches for the largest gamma that meets its own bound. Tbar grows with gamma, and may leap to
 * T, so each candidate is solved afresh. The bisection asks only the samples whose minima have come
 * latest. Its answer stands once all samples agree; any that object join the next bisection.
 */
final class GammaSearch {
  private static final int BISECTIONS = 5;
  private static final double CLOSE_RATIO = 1.05;
  private static final int SUSPECTS = 6;

  /** The report prints this many digits, so that the number tried is the one that a user copies. */
  private static final MathContext DIGITS = new MathContext(3, RoundingMode.DOWN);

  private final CheckContext context;
  private final List<double[]> samples;

  /** These are the samples' own arrays, and so are told apart by identity. */
  private final Set<double[]> suspects = new LinkedHashSet<>();

  /** Takes the minima under the problem's own gamma, which has no part in reaching F. */
  GammaSearch(CheckContext context, ArgminTimes minima) {
    this.context = context;
    samples = context.witnesses().stream().map(witness -> witness.start).toList();
    suspects.addAll(minima.latestStates(SUSPECTS));
    context.witnesses().stream()
        .max(Comparator.comparingDouble(witness -> witness.value))
        .ifPresent(safest -> suspects.add(safest.start));
  }

  /** Returns a gamma from {@code low}, which is known to hold, to below {@code high}. */
  double largest(double low, double high) {
    double found = bisect(low, high);
    while (found > low && !holds(found, samples)) {
      found = bisect(low, found);
    }
    return found;
  }

  private double bisect(double low, double high) {
    for (int i = 0; i < BISECTIONS && high > CLOSE_RATIO * low; i++) {
      double middle = rounded(Math.sqrt(low * high));
      if (holds(middle, List.copyOf(suspects))) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** It does not lean on argmin_time, which was given for another gamma. */
  private boolean holds(double gamma, List<double[]> states) {
    ProblemDraft variant = ProblemVariants.withGamma(context.problem, gamma);
    VariantSolver barrier = context.solver(variant);
    List<Solution> solved = barrier.at(states, (i, solution) -> solution.exists() ? 0 : 1);
    var minima = new ArgminTimes(context, ProblemAssembler.build(variant), barrier, solved);
    suspects.addAll(minima.latestStates(SUSPECTS));
    if (gamma * minima.latest(context.noise()).value() >= context.delta) {
      return false;
    }
    return solved.stream().anyMatch(solution -> solution.value >= 0)
        || (states.size() < samples.size() && holds(gamma, samples));
  }

  static double rounded(double gamma) {
    return BigDecimal.valueOf(gamma).round(DIGITS).doubleValue();
  }
}
