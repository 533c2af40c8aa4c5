package foreguard.internal.assumption;

import foreguard.internal.assumption.Escapes.Escape;
import foreguard.internal.assumption.VariantSolver.Severity;
import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Limit;
import foreguard.internal.expr.Node;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.problem.SolverOptions;
import foreguard.internal.solver.CompiledProblem;
import foreguard.internal.solver.Mesh;
import foreguard.internal.solver.NodeResults;
import foreguard.internal.solver.Solution;
import foreguard.internal.threads.SolverThreads;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Has the solver save a state that no simple input saves. It first seeks a way back into F. Failing
 * that, it maximises the least h, for a time that doubles while h falls.
 */
final class Rescue {
  /** The most steps times states of a path of several horizons. */
  private static final int LARGEST_PATH = 4000;

  /** Any witness will do, however low its value. */
  private static final SolverOptions ROUGH = new SolverOptions(0.1, 0.25, false);

  private static final int ROUGH_STARTS = 16;

  private enum Goal {
    /** Any path with h above 0 that ends in F. That guides the solver if the system is unstable. */
    RETURN,
    /** The highest h, wherever the path leads. */
    CLEAR
  }

  private record Task(Goal goal, int horizons, boolean atAllTimes) {}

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

  /**
   * Returns the suspects for which the problem's own solver finds no plain way back: one that is
   * clear, and whose drift does not lower h. That spares most problems the variants.
   */
  List<Escape> unsettled(List<Escape> suspects, Supplier<CompiledProblem> compiled) {
    if (suspects.isEmpty() || !problem.reachesAtEnd() || problem.usesPNorm()) {
      return suspects;
    }
    List<double[]> states = suspects.stream().map(Escape::state).toList();
    Mesh mesh = SampleMesh.of(region.box(), states, ROUGH_STARTS);
    NodeResults found =
        new SolverThreads(compiled.get(), 1, () -> false)
            .map(1, (i, solver, stop) -> solver.solveSamples(mesh, null, ROUGH, false, stop))
            .get(0);
    return IntStream.range(0, suspects.size())
        .filter(i -> !leadsBack(new Solution(states.get(i), found, i)))
        .mapToObj(suspects::get)
        .toList();
  }

  private boolean leadsBack(Solution witness) {
    return witness.exists()
        && Arrays.stream(witness.path).allMatch(state -> region.level(state) >= 0)
        && !jumps(witness)
        && !driftsBelow(region.level(end(witness)), witness);
  }

  /** Returns the best path from a suspect, if even that loses h. */
  Optional<Solution> failure(Escape suspect) {
    double[] state = suspect.state();
    Solution back = solve(Goal.RETURN, 1, state, (i, found) -> 0);
    if (back.value >= 0 && !driftsBelow(0, back)) {
      return Optional.empty();
    }
    Severity loss = (i, found) -> -tolerance - found.value;
    int horizons = 1;
    while (horizons * problem.steps() < suspect.steps() && allows(2 * horizons)) {
      horizons *= 2;
    }
    for (double before = region.level(state); allows(horizons); horizons *= 2) {
      Solution best = solve(Goal.CLEAR, horizons, state, loss);
      if (best.value < -tolerance) {
        boolean lost =
            best.exists() && solve(Goal.RETURN, horizons, state, loss).value < -tolerance;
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

  /** Continues a path's motion along the axes whose ranges it has left, as when fuel runs down. */
  private boolean driftsBelow(double level, Solution path) {
    double[] end = end(path);
    double[] inside = region.box().nearest(end);
    double[] state = end.clone();
    for (int n = 0; n < Escapes.MOST_HORIZONS; n++) {
      for (int i = 0; i < state.length; i++) {
        boolean hasLeft = inside[i] != end[i] && !region.box().range(i).periodic();
        state[i] += hasLeft ? end[i] - path.start[i] : 0;
      }
      if (!(region.level(state) >= level - tolerance)) {
        return true;
      }
    }
    return false;
  }

  private static double[] end(Solution solution) {
    return solution.path[solution.path.length - 1];
  }

  private boolean allows(int horizons) {
    long steps = (long) horizons * problem.steps();
    return horizons <= Escapes.MOST_HORIZONS
        && (horizons == 1 || steps * problem.model().stateNames().size() <= LARGEST_PATH)
        && steps <= Limit.STEPS.most()
        && steps * problem.substeps() <= Limit.RK4_STEPS.most();
  }

  /** Counts h only at the time nodes, which costs far less, unless the path then jumps a wall. */
  private Solution solve(Goal goal, int horizons, double[] state, Severity retry) {
    Solution best = solve(new Task(goal, horizons, false), state, retry);
    return jumps(best) && best.value >= -tolerance
        ? solve(new Task(goal, horizons, true), state, retry)
        : best;
  }

  private Solution solve(Task task, double[] state, Severity retry) {
    return solvers
        .computeIfAbsent(task, key -> new VariantSolver(variant(key), problem.options().effort()))
        .at(List.of(state), retry)
        .get(0);
  }

  private boolean jumps(Solution solution) {
    return IntStream.range(1, solution.path.length)
        .anyMatch(k -> !escapes.isClear(solution.path[k - 1], solution.path[k]));
  }

  private ProblemDraft variant(Task task) {
    ProblemDraft variant =
        problem.variant(problem.model().withoutDisturbances(), problem.fixedForm());
    variant.reachesAtEnd = true;
    variant.horizon *= task.horizons;
    variant.steps *= task.horizons;
    variant.tolerance = Math.min(variant.tolerance, tolerance);
    variant.gamma(0);
    variant.scoresAtAllTimes = task.atAllTimes;
    if (task.goal == Goal.RETURN) {
      variant.saturate = true;
      variant.delta = OptionalDouble.of(2 * tolerance);
    } else {
      variant.terminalSet = List.of(Inequality.atLeast(Node.constant(1), 0));
    }
    return variant;
  }
}
