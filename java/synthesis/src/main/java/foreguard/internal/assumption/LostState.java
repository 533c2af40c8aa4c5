package foreguard.internal.assumption;

import static foreguard.internal.domain.ReportText.sentence;

import foreguard.internal.assumption.Escapes.Escape;
import foreguard.internal.domain.ReportText;
import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Limit;
import foreguard.internal.expr.Node;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.solver.Solution;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A state of F from which the constraint cannot be kept.
 *
 * @param level the highest h that the solver can keep for the time
 */
@SuppressWarnings("ArrayRecordComponent")
public record LostState(List<String> names, double[] state, double level, double time) {
  static final String FIX =
      "Add relations that exclude such states, say on speed or heading, or move the set further"
          + " from the constraint's edge";

  /** Searches a problem that does not use the time. Only {@link Suspects} cost a solve. */
  public static Optional<LostState> find(ProblemDefinition problem) {
    var search = new Search(problem);
    return Suspects.of(problem, search.region, search.tolerance).stream()
        .map(search::follow)
        .flatMap(Optional::stream)
        .findFirst();
  }

  /** Returns the fault in words. */
  public String reason() {
    return sentence(
        "%s is in the terminal set, but the constraint cannot be kept from there: under the best"
            + " inputs found, h falls to %s by t = %s",
        ReportText.state(ReportText.named(names, state)), level, time);
  }

  /** Maximises the least h from a suspect, for a time that doubles while h is still falling. */
  private static final class Search {
    /** A loss counts from this share of h's usual size in F. */
    private static final double TOLERANCE = 1e-3;

    private final ProblemDefinition problem;
    private final TerminalRegion region;
    private final double tolerance;
    private final ProblemFunctions motion;
    private final Map<Integer, VariantSolver> solvers = new HashMap<>();

    Search(ProblemDefinition problem) {
      this.problem = problem;
      region = new TerminalRegion(problem);
      double inner = region.innerLevel();
      tolerance = TOLERANCE * Math.min(inner, problem.delta().orElse(inner)) + 1e-9;
      motion = new ProblemFunctions(problem);
    }

    Optional<LostState> follow(Escape suspect) {
      double before = motion.constraint(suspect.state());
      int horizons = 1;
      while (horizons * problem.steps() < suspect.steps() && allows(2 * horizons)) {
        horizons *= 2;
      }
      for (; allows(horizons); horizons *= 2) {
        Solution best = solve(solvers.computeIfAbsent(horizons, this::anywhere), suspect);
        if (best.value < -tolerance) {
          return confirm(suspect, best, horizons);
        }
        boolean falling =
            best.value < before - tolerance
                && motion.constraint(best.path[best.path.length - 1]) <= best.value + tolerance;
        if (!falling || Arrays.stream(best.path).skip(1).anyMatch(region::contains)) {
          break;
        }
        before = best.value;
      }
      return Optional.empty();
    }

    /** F as a goal guides the solver where the system is unstable, so it gets that chance too. */
    private Optional<LostState> confirm(Escape suspect, Solution best, int horizons) {
      if (!best.exists() || solve(solver(variant(horizons)), suspect).value >= -tolerance) {
        return Optional.empty();
      }
      List<String> names = problem.model().stateNames();
      return Optional.of(
          new LostState(names, best.start, best.value, horizons * problem.horizon()));
    }

    private boolean allows(int horizons) {
      long steps = (long) horizons * problem.steps();
      return horizons <= Escapes.MOST_HORIZONS
          && steps <= Limit.STEPS.most()
          && steps * problem.substeps() <= Limit.RK4_STEPS.most();
    }

    private Solution solve(VariantSolver solver, Escape suspect) {
      return solver.at(List.of(suspect.state()), (i, found) -> -tolerance - found.value).get(0);
    }

    private VariantSolver anywhere(int horizons) {
      ProblemDraft variant = variant(horizons);
      variant.terminalSet = List.of(Inequality.atLeast(Node.constant(1), 0));
      return solver(variant);
    }

    private VariantSolver solver(ProblemDraft variant) {
      return new VariantSolver(variant, problem.options().effort(), 1);
    }

    private ProblemDraft variant(int horizons) {
      ProblemDraft variant =
          problem.variant(problem.model().withoutDisturbances(), problem.fixedForm());
      variant.reachesAtEnd = true;
      variant.horizon *= horizons;
      variant.steps *= horizons;
      variant.tolerance = Math.min(variant.tolerance, tolerance);
      variant.gamma(0);
      return variant;
    }
  }
}
