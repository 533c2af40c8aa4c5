package foreguard.internal.assumption;

import foreguard.internal.assumption.Escapes.Escape;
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
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * Has the solver save a state that no simple input saves. It first seeks a way back into the
 * terminal region. Failing that, it maximises the least h, for a time that doubles while h falls.
 */
final class Rescue {
  private enum Goal {
    /** Any path with h above 0 that ends in F. That guides the solver if the system is unstable. */
    RETURN,
    /** The highest h at the time nodes, wherever the path leads. */
    CLEAR_AT_NODES,
    /** The same at all times, which costs more. */
    CLEAR
  }

  private record Task(Goal goal, int horizons) {}

  private final ProblemDefinition problem;
  private final TerminalRegion region;
  private final Escapes escapes;
  private final double tolerance;
  private final Map<Task, VariantSolver> solvers = new HashMap<>();

  Rescue(ProblemDefinition problem, TerminalRegion region, Escapes escapes, double tolerance) {
    this.problem = problem;
    this.region = region;
    this.escapes = escapes;
    this.tolerance = tolerance;
  }

  /** Returns the best path from a suspect, if even that loses h. */
  Optional<Solution> failure(Escape suspect) {
    double[] state = suspect.state();
    Solution back = solver(Goal.RETURN, 1).at(List.of(state)).get(0);
    if (back.value >= 0 && region.isInRanges(end(back))) {
      return Optional.empty();
    }
    int horizons = 1;
    while (horizons * problem.steps() < suspect.steps() && allows(2 * horizons)) {
      horizons *= 2;
    }
    for (double before = region.level(state); allows(horizons); horizons *= 2) {
      Solution best = clearest(state, horizons);
      if (best.value < -tolerance) {
        boolean lost = best.exists() && solve(Goal.RETURN, horizons, state).value < -tolerance;
        return lost ? Optional.of(best) : Optional.empty();
      }
      boolean falling =
          best.value < before - tolerance && region.level(end(best)) <= best.value + tolerance;
      if (!falling || Arrays.stream(best.path).skip(1).anyMatch(region::contains)) {
        break;
      }
      before = best.value;
    }
    return Optional.empty();
  }

  private static double[] end(Solution solution) {
    return solution.path[solution.path.length - 1];
  }

  private boolean allows(int horizons) {
    long steps = (long) horizons * problem.steps();
    return horizons <= Escapes.MOST_HORIZONS
        && steps <= Limit.STEPS.most()
        && steps * problem.substeps() <= Limit.RK4_STEPS.most();
  }

  private Solution clearest(double[] state, int horizons) {
    Solution best = solve(Goal.CLEAR_AT_NODES, horizons, state);
    boolean jumps =
        IntStream.range(1, best.path.length)
            .anyMatch(k -> !escapes.isClear(best.path[k - 1], best.path[k]));
    return jumps && best.value >= -tolerance ? solve(Goal.CLEAR, horizons, state) : best;
  }

  /** Solves again, thoroughly, if h is lost. */
  private Solution solve(Goal goal, int horizons, double[] state) {
    return solver(goal, horizons).at(List.of(state), (i, found) -> -tolerance - found.value).get(0);
  }

  private VariantSolver solver(Goal goal, int horizons) {
    return solvers.computeIfAbsent(
        new Task(goal, horizons),
        task -> new VariantSolver(variant(task), problem.options().effort(), 1));
  }

  private ProblemDraft variant(Task task) {
    ProblemDraft variant =
        problem.variant(problem.model().withoutDisturbances(), problem.fixedForm());
    variant.reachesAtEnd = true;
    variant.horizon *= task.horizons;
    variant.steps *= task.horizons;
    variant.tolerance = Math.min(variant.tolerance, tolerance);
    variant.gamma(0);
    variant.scoresAtAllTimes = task.goal != Goal.CLEAR_AT_NODES;
    if (task.goal == Goal.RETURN) {
      variant.saturate = true;
      variant.delta = OptionalDouble.of(2 * tolerance);
    } else {
      variant.terminalSet = List.of(Inequality.atLeast(Node.constant(1), 0));
    }
    return variant;
  }
}
