package foreguard.check;

import foreguard.internal.check.Motion;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.solver.Solution;
import java.util.List;
import java.util.stream.IntStream;

/** When the scores of low witnesses have their minima, under a problem's own gamma. */
final class Minima {
  private final Motion motion;
  private final double step;
  private final List<Solution> low;

  /**
   * Takes a variant of the survey's problem, a solver of its barrier, and that solver's samples.
   */
  Minima(Survey survey, ProblemDefinition problem, Solves barrier, List<Solution> samples) {
    motion = new Motion(problem);
    step = survey.stepLength();
    double level =
        problem.argminTime().isPresent()
            ? Math.max(problem.ascentLevel(survey.delta), 0)
            : survey.delta;
    // A poor witness has its minimum late, so the latest ones get a thorough search.
    double allowed = problem.argminTime().orElse(survey.delta / problem.gamma());
    low =
        barrier.confirm(
            samples.stream().filter(witness -> witness.exists() && witness.value < level).toList(),
            (i, witness) -> argmin(witness, survey.noise()) - allowed);
  }

  /** Returns the latest time at which a score first comes within a tolerance of its minimum. */
  Largest latest(double tolerance) {
    var latest = new Largest(0);
    low.forEach(witness -> latest.offer(argmin(witness, tolerance), witness.start));
    return latest;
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
