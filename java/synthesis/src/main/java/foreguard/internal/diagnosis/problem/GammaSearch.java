package foreguard.internal.diagnosis.problem;

import foreguard.internal.assumption.ProblemVariants;
import foreguard.internal.assumption.VariantSolver;
import foreguard.internal.assumption.VariantSolver.Severity;
import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.solver.Solution;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;

/**
 * Searches for the largest gamma that meets its own bound. Tbar grows with gamma, and may leap to
 * T, so each candidate is solved afresh. The bisection asks only the samples whose minima have come
 * latest. Its answer stands once all samples agree; any that object join the next bisection.
 */
final class GammaSearch {
  /** Each candidate is compiled, which costs more than its solves. */
  private static final int MOST_CANDIDATES = 5;

  private static final double CLOSE_RATIO = 1.12;
  private static final int SUSPECTS = 6;

  /** The report prints this many digits, so that the number tried is the one that a user copies. */
  private static final MathContext DIGITS = new MathContext(3, RoundingMode.DOWN);

  private final CheckContext context;
  private final List<Solution> samples;
  private final Map<Double, VariantSolver> solvers = new HashMap<>();

  private final List<double[]> suspects = new ArrayList<>();

  /** Takes the minima under the problem's own gamma, which has no part in reaching F. */
  GammaSearch(CheckContext context, ArgminTimes minima) {
    this.context = context;
    samples = context.witnesses();
    suspects.addAll(minima.latestStates(SUSPECTS));
    context.witnesses().stream()
        .max(Comparator.comparingDouble(witness -> witness.value))
        .ifPresent(safest -> suspects.add(safest.start));
  }

  /** Returns a gamma from {@code low}, which is known to hold, to below {@code high}. */
  double largest(double low, double high) {
    NavigableSet<Double> held = new TreeSet<>(Set.of(low));
    while (true) {
      if (solvers.size() < MOST_CANDIDATES && high > CLOSE_RATIO * held.last()) {
        double middle = rounded(Math.sqrt(held.last() * high));
        if (holds(middle, samples.stream().filter(this::isSuspect).toList())) {
          held.add(middle);
        } else {
          high = middle;
        }
      } else if (held.size() == 1 || holds(held.last(), samples)) {
        return held.last();
      } else {
        high = held.last();
        held.remove(high);
      }
    }
  }

  private boolean isSuspect(Solution sample) {
    return suspects.stream().anyMatch(state -> Arrays.equals(state, sample.start));
  }

  /** It does not lean on argmin_time, which was given for another gamma. */
  private boolean holds(double gamma, List<Solution> states) {
    VariantSolver barrier =
        solvers.computeIfAbsent(
            gamma, key -> context.solver(ProblemVariants.withGamma(context.problem, gamma)));
    List<Solution> solved = barrier.improve(barrier.from(states), Severity.MISSING);
    var minima = new ArgminTimes(context, barrier.problem, solved, barrier::improve);
    double latest = minima.latest(context.noise()).value();
    suspects.addAll(minima.latestStates(SUSPECTS));
    if (gamma * latest >= context.delta) {
      return false;
    }
    return solved.stream().anyMatch(solution -> solution.value >= 0)
        || (states.size() < samples.size() && holds(gamma, samples));
  }

  static double rounded(double gamma) {
    return BigDecimal.valueOf(gamma).round(DIGITS).doubleValue();
  }
}
