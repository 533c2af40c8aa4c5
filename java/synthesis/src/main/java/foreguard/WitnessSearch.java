package foreguard;

import foreguard.internal.check.StepError;
import foreguard.internal.grid.Census;
import foreguard.internal.grid.MissingValues;
import foreguard.internal.grid.SolverThreads;
import foreguard.internal.solver.CompiledProblem;
import foreguard.internal.solver.NodeResults;
import foreguard.internal.solver.Trajectory;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.NodeStatus;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Solves lone states, each by itself, so that no answer depends on the others or their order. */
final class WitnessSearch {
  private WitnessSearch() {}

  static List<Witness> solve(
      Problem problem,
      List<double[]> points,
      int threads,
      BooleanSupplier stop,
      Consumer<String> warnings) {
    double[][] states = points.stream().map(double[]::clone).toArray(double[][]::new);
    for (double[] state : states) {
      validate(problem.model().grid().names(), state);
    }
    CompiledProblem compiled = CompiledProblem.of(problem);
    StepError.warning(problem).ifPresent(warnings);
    Witness[] witnesses = new Witness[states.length];
    SolverThreads.<Map.Entry<Integer, Witness>>run(
        compiled,
        threads,
        states.length,
        (i, solver, signal) ->
            Map.entry(i, witness(compiled, states[i], solver.solvePoints(states[i], null, signal))),
        found -> witnesses[found.getKey()] = found.getValue(),
        stop);
    var census = new Census(states.length, i -> witnesses[(int) i].status());
    new MissingValues(problem, compiled).warn(census, i -> states[(int) i], warnings);
    return List.of(witnesses);
  }

  private static void validate(List<String> names, double[] state) {
    if (state.length != names.size() || !Arrays.stream(state).allMatch(Double::isFinite)) {
      throw new InvalidInputException(
          "%s is not a state; give one finite number for each of %s"
              .formatted(Arrays.toString(state), String.join(", ", names)));
    }
  }

  private static Witness witness(CompiledProblem compiled, double[] state, NodeResults found) {
    double value = found.values()[0];
    NodeStatus status = NodeStatus.ofCode(found.status()[0]);
    if (!status.hasValue()) {
      return new Witness(value, status, new double[0], new double[0][], new double[0][]);
    }
    Trajectory path = compiled.trajectory(state, found.inputs());
    int steps = path.times().length - 1;
    return new Witness(value, status, path.times(), path.states(), rows(found.inputs(), steps));
  }

  private static double[][] rows(double[] flat, int count) {
    int width = flat.length / count;
    double[][] rows = new double[count][];
    Arrays.setAll(rows, row -> Arrays.copyOfRange(flat, row * width, (row + 1) * width));
    return rows;
  }
}
