package foreguard.internal.solver;

import foreguard.internal.bindings.CallOptions;
import foreguard.internal.bindings.Solver;
import foreguard.internal.bindings.StopFlag;
import foreguard.internal.problem.SolverOptions;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds witnesses. Open, use and close it on one thread.
 *
 * <p>Arrays are row-major with one row a node, in the user's units. Results depend on the arguments
 * and the parameters alone, never on earlier calls.
 */
public final class NodeSolver implements AutoCloseable {
  private final NativeSolver solver;
  private final Units units;

  NodeSolver(NativeSolver solver, Units units) {
    this.solver = solver;
    this.units = units;
  }

  /**
   * Nodes that share their branches. Node i has the {@code neighbours} from {@code first[i]} up to
   * {@code first[i + 1]}, where -1 lies beyond the rim.
   *
   * @param startsPerNode the starts at effort 1, before any evidence of rival branches
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Mesh(double[] states, int[] first, int[] neighbours, double startsPerNode) {}

  /**
   * Sets the start time and the parameters of all later calls, without allocating. The problem must
   * come from {@link CompiledProblem#varying}.
   */
  public void give(double[] parameters) {
    solver.get().setParameters(parameters, parameters.length);
  }

  /** Solves a patch, whose random starts follow from the seed. It gives inputs only if wanted. */
  public NodeResults solvePatch(
      Mesh mesh, long seed, SolverOptions options, StopSignal stop, boolean wantsInputs) {
    int count = units.count(mesh.states);
    if (mesh.first.length != count + 1 || mesh.first[count] != mesh.neighbours.length) {
      throw new IllegalArgumentException("A patch needs a list of neighbours for each node.");
    }
    double[] scaled = units.toSolverStates(mesh.states);
    CallOptions call = solver.convert(options).startsPerNode(mesh.startsPerNode);
    return search(
        count,
        wantsInputs ? count : 0,
        stop,
        (open, flag, values, status, plans) ->
            open.solvePatch(
                call,
                count,
                scaled,
                mesh.first,
                mesh.neighbours,
                seed,
                flag,
                values,
                status,
                wantsInputs ? plans : null));
  }

  /** Searches thoroughly at each state on its own. Any given inputs are one more start. */
  public NodeResults solvePoints(
      double[] states, double @Nullable [] startInputs, SolverOptions options, StopSignal stop) {
    int count = units.count(states);
    double[] scaled = units.toSolverStates(states);
    double[] starts = startInputs == null ? null : units.toSolverPlans(startInputs, count);
    CallOptions call = solver.convert(options).startsPerNode(0);
    return search(
        count,
        count,
        stop,
        (open, flag, values, status, plans) ->
            open.solvePoints(call, count, scaled, starts, flag, values, status, plans));
  }

  /** Returns dH/dx at the lone state of the last {@link #solvePoints}: NaN if no duals give it. */
  public double[] gradient(double[] state) {
    double[] slopes = new double[state.length];
    solver.get().gradient(units.toSolverStates(state), slopes);
    Arrays.setAll(slopes, i -> slopes[i] * units.score / units.state[i] + 0.0);
    return slopes;
  }

  /** Returns the values of the given inputs, clipped to their bounds: -inf if they miss F or U. */
  public double[] simulate(double[] states, double[] inputs) {
    int count = units.count(states);
    double[] values = new double[count];
    double[] plans = units.toSolverPlans(inputs, count);
    solver.get().simulate(count, units.toSolverStates(states), plans, values);
    return units.toUserValues(values);
  }

  private interface Search {
    boolean run(Solver open, StopFlag flag, double[] values, byte[] status, double[] plans);
  }

  private NodeResults search(int count, int planCount, StopSignal stop, Search search) {
    double[] values = new double[count];
    byte[] status = new byte[count];
    double[] plans = units.newSolverPlans(planCount);
    StopFlag flag = stop.watch();
    try {
      if (!search.run(solver.get(), flag, values, status, plans)) {
        throw StopSignal.stopped();
      }
    } finally {
      stop.release();
    }
    var summary = new SearchSummary(solver.get().summary());
    return new NodeResults(
        units.toUserValues(values), status, units.toUserPlans(plans, planCount), summary);
  }

  @Override
  public void close() {
    solver.close();
  }
}
