package foreguard;

import foreguard.internal.check.StepError;
import foreguard.internal.grid.Census;
import foreguard.internal.grid.MissingValues;
import foreguard.internal.grid.SolverThreads;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.solver.CompiledProblem;
import foreguard.internal.solver.NodeSolver;
import foreguard.internal.solver.Solution;
import foreguard.internal.solver.StopSignal;
import foreguard.runtime.InvalidInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Solves a problem at single states, from any threads. It compiles at the first call, and holds no
 * native memory between calls.
 */
final class LoneSolves {
  record Prepared(CompiledProblem compiled, Optional<String> stepWarning) {}

  private final ProblemDefinition problem;
  private @Nullable Prepared prepared;

  LoneSolves(ProblemDefinition problem) {
    this.problem = problem;
  }

  synchronized Prepared prepared() {
    if (prepared == null) {
      prepared = new Prepared(CompiledProblem.of(problem), StepError.warning(problem));
    }
    return prepared;
  }

  List<Witness> at(
      List<double[]> states, int threads, BooleanSupplier stop, Consumer<String> warn) {
    List<double[]> starts = states.stream().map(this::checked).toList();
    CompiledProblem compiled = prepared().compiled();
    prepared().stepWarning().ifPresent(warn);
    Witness[] found = new Witness[starts.size()];
    SolverThreads.<Map.Entry<Integer, Witness>>run(
        compiled,
        threads,
        found.length,
        (i, solver, signal) -> Map.entry(i, solve(compiled, solver, starts.get(i), signal)),
        solved -> found[solved.getKey()] = solved.getValue(),
        stop);
    var census = new Census(found.length, i -> found[(int) i].status());
    new MissingValues(problem, compiled).warn(census, i -> starts.get((int) i), warn);
    return List.of(found);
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

  private Witness solve(
      CompiledProblem compiled, NodeSolver solver, double[] state, StopSignal stop) {
    var found =
        new Solution(compiled, state, solver.solvePoints(state, null, problem.options(), stop));
    double[] gradient = solver.gradient(state);
    if (!found.exists()) {
      return new Witness(
          found.value, found.status, gradient, new double[0], new double[0][], new double[0][]);
    }
    double[] times = new double[problem.steps() + 1];
    double[][] inputs = new double[problem.steps()][];
    Arrays.setAll(times, k -> k * problem.horizon() / problem.steps());
    Arrays.setAll(inputs, found::input);
    return new Witness(found.value, found.status, gradient, times, found.path, inputs);
  }
}
