package foreguard.internal.diagnosis.problem;

import foreguard.internal.assumption.ProblemFunctions;
import foreguard.internal.assumption.VariantSolver.Severity;
import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.diagnosis.Maximum;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.solver.Solution;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** When the scores of low witnesses have their minima, under a problem's own gamma. */
final class ArgminTimes {
  private final ProblemFunctions motion;
  private final double step;
  private final double noise;
  private final double level;
  private final double allowed;
  private final BiFunction<List<Solution>, Severity, List<Solution>> search;
  private List<Solution> low;

  /** Takes a variant of the checked problem, samples of its barrier, and a way to improve those. */
  ArgminTimes(
      CheckContext context,
      ProblemDefinition problem,
      List<Solution> samples,
      BiFunction<List<Solution>, Severity, List<Solution>> search) {
    motion = new ProblemFunctions(problem);
    step = context.stepLength();
    noise = context.noise();
    level =
        problem.argminTime().isPresent()
            ? Math.max(problem.ascentLevel(context.delta), 0)
            : context.delta;
    allowed = problem.argminTime().orElse(context.delta / problem.gamma());
    this.search = search;
    low = samples.stream().filter(this::isLow).toList();
  }

  /** Returns the latest time at which a score first comes within a tolerance of its minimum. */
  Maximum latest(double tolerance) {
    // A poor witness is low and has its minimum late, so the latest ones are searched again.
    Severity lateness = (i, witness) -> isLow(witness) ? argmin(witness, tolerance) - allowed : 0;
    low = search.apply(low, lateness).stream().filter(this::isLow).toList();
    var latest = new Maximum(0);
    low.forEach(witness -> latest.offer(argmin(witness, tolerance), witness.start));
    return latest;
  }

  /** Returns the starts of the low witnesses whose minima come latest. */
  List<double[]> latestStates(int count) {
    return low.stream()
        .map(witness -> Map.entry(witness.start, -argmin(witness, noise)))
        .sorted(Map.Entry.comparingByValue())
        .limit(count)
        .map(Map.Entry::getKey)
        .toList();
  }

  private boolean isLow(Solution witness) {
    return witness.exists() && witness.value < level;
  }

  /** Returns the earliest time node within the tolerance, as a flat score has many. */
  private double argmin(Solution witness, double tolerance) {
    double[] scores =
        IntStream.range(0, witness.path.length)
            .mapToDouble(k -> motion.score(witness.path[k], k * step))
            .toArray();
    double least = Double.POSITIVE_INFINITY;
    int earliest = 0;
    for (int k = scores.length - 1; k >= 0; k--) {
      least = Math.min(least, scores[k]);
      earliest = scores[k] <= least + tolerance ? k : earliest;
    }
    return earliest * step;
  }
}
