package foreguard.internal.grid;

import foreguard.internal.problem.SolverOptions;
import foreguard.internal.solver.CompiledProblem;
import foreguard.internal.solver.Solution;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Solves lone states, each by itself, so that no answer depends on the others or on earlier calls.
 * Keep it to call again without compiling. It needs no grid, and keeps no native memory.
 */
public record PointSolver(CompiledProblem compiled, int threads, BooleanSupplier stop) {
  /** Solves at each state, where {@code starts} may give the inputs of one more start. */
  public List<Solution> solve(
      List<double[]> states, IntFunction<double @Nullable []> starts, SolverOptions options) {
    Solution[] solutions = new Solution[states.size()];
    SolverThreads.<Map.Entry<Integer, Solution>>run(
        compiled,
        threads,
        states.size(),
        (i, solver, signal) -> {
          var found = solver.solvePoints(states.get(i), starts.apply(i), options, signal);
          return Map.entry(i, new Solution(compiled, states.get(i), found));
        },
        solved -> solutions[solved.getKey()] = solved.getValue(),
        stop);
    return List.of(solutions);
  }
}
