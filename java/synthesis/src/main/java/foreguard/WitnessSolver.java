package foreguard;

import foreguard.internal.assumption.Assumptions;
import foreguard.internal.grid.StatusCounts;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.solver.CompiledProblem;
import foreguard.internal.solver.NodeSolver;
import foreguard.internal.solver.Solution;
import foreguard.internal.solver.StopSignal;
import foreguard.internal.threads.SolverThreads;
import foreguard.runtime.InvalidInputException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Solves a problem at single states, from any threads. It compiles at the first call, and holds no
 * native memory between calls.
 */
final class WitnessSolver {
  private final ProblemDefinition problem;
  private @Nullable CompiledProblem prepared;

  WitnessSolver(ProblemDefinition problem) {
    this.problem = problem;
  }

  synchronized CompiledProblem prepared() {
    if (prepared == null) {
      var compiling = ForkJoinTask.adapt(() -> CompiledProblem.of(problem));
      Assumptions.require(problem, compiling::invoke);
      prepared = compiling.invoke();
    }
    return prepared;
  }

  List<Witness> at(
      List<double[]> states, int threads, BooleanSupplier stop, Consumer<String> warn) {
    List<double[]> starts = states.stream().map(this::checked).toList();
    List<Witness> found =
        new SolverThreads(prepared(), threads, stop)
            .map(starts.size(), (i, solver, signal) -> solve(starts.get(i), solver, signal));
    new StatusCounts(found.size(), i -> found.get((int) i).status())
        .warn(problem, i -> starts.get((int) i), warn);
    return found;
  }

  private double[] checked(double[] state) {
    List<String> names = problem.model().stateNames();
    if (state.length != names.size() || !Arrays.stream(state).allMatch(Double::isFinite)) {
      throw new InvalidInputException(
          "%s is not a state; give one finite number for each of %s"
              .formatted(Arrays.toString(state), String.join(", ", names)));
    }
    return state.clone();
  }

  private Witness solve(double[] state, NodeSolver solver, StopSignal stop) {
    var results = solver.solvePoints(state, null, problem.options(), stop);
    var found = new Solution(state, results);
    return new Witness(found, solver.gradient(state), problem.horizon());
  }
}
