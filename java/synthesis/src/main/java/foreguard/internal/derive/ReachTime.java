package foreguard.internal.derive;

import foreguard.internal.assumption.ProblemVariants;
import foreguard.internal.assumption.SampledBox;
import foreguard.internal.assumption.VariantSolver;
import foreguard.internal.domain.Domain;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.Rules;
import foreguard.internal.solver.Solution;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * Measures the time to a terminal set that the user wrote, by minimum-time solves. No fallback need
 * lead there.
 */
final class ReachTime {
  private static final int CORNERS = 12;
  private static final int DEEPEST = 4;
  private static final int DRAWS = 2000;

  /** These few samples miss the slowest state by about so much. */
  private static final double MISSED = 1.15;

  /** The longest paths that are sought, in horizons, for the states that have none yet. */
  private static final int[] LENGTHS = {1, 3, 9, 27};

  private ReachTime() {}

  /** Returns the longest of the least times, for a problem whose horizon is a first guess. */
  static double of(ProblemDefinition given) {
    ProblemDefinition problem = SampledBox.withoutTime(given);
    Rules.require(
        ProblemVariants.allowsClock(problem.model()),
        "horizon",
        "it cannot be derived for so many states or inputs; give it");
    List<double[]> left = ProblemVariants.withClock(starts(problem));
    double longest = -1;
    for (int n = 0; n < LENGTHS.length && !left.isEmpty(); n++) {
      var solver =
          new VariantSolver(ProblemVariants.minimumTime(problem, LENGTHS[n]), 1).refining();
      List<Solution> paths = solver.improve(solver.at(left), (i, path) -> 1);
      double most =
          paths.stream().filter(Solution::exists).mapToDouble(p -> -p.value).max().orElse(-1);
      if (most < 0 && longest >= 0) {
        break;
      }
      longest = Math.max(longest, most);
      left = paths.stream().filter(path -> !path.exists()).map(path -> path.start).toList();
    }
    Rules.require(
        longest >= 0,
        "horizon",
        "it cannot be derived, since no state was found that reaches the terminal set; check that"
            + " set, or remove it to have it derived");
    return MISSED * longest / ProblemVariants.HORIZON_SCORE * problem.horizon();
  }

  /** Returns the states of least h, and corners. */
  private static List<double[]> starts(ProblemDefinition problem) {
    Domain box = problem.model().stateBox();
    var random = new SplittableRandom(1);
    TapeFunction h = Tapes.function(problem.model().states(), List.of(problem.constraint()));
    return Stream.concat(
            Stream.generate(() -> box.sample(random))
                .limit(DRAWS)
                .sorted(Comparator.comparingDouble(h))
                .limit(DEEPEST),
            Stream.generate(() -> box.corner(random)).limit(CORNERS))
        .toList();
  }
}
