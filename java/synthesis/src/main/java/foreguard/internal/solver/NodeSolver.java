package foreguard.internal.solver;

import foreguard.Model;
import foreguard.internal.bindings.Solver;
import foreguard.internal.bindings.StopFlag;
import foreguard.runtime.NodeStatus;
import org.jspecify.annotations.Nullable;

/**
 * Finds witnesses. Open, use and close it on one thread.
 *
 * <p>Arrays are row-major with one row a node, in the user's units. Results depend on the arguments
 * alone, never on earlier calls.
 */
public final class NodeSolver implements AutoCloseable {
  private final NativeSolver solver;
  private final Units units;
  private final Model model;
  private final double cap;

  NodeSolver(NativeSolver solver, Units units, Model model, double cap) {
    this.solver = solver;
    this.units = units;
    this.model = model;
    this.cap = cap;
  }

  /**
   * Solves a patch of a grid, sharing branches among its nodes.
   *
   * @param neighbours for each node and axis, the positions below and above it in the patch, or -1
   */
  public NodeResults solvePatch(double[] states, int[] neighbours, long seed, StopSignal stop) {
    if (neighbours.length != 2L * states.length) {
      throw new IllegalArgumentException("A patch needs two neighbours for each node and axis.");
    }
    int count = units.count(states);
    double[] scaled = units.toSolverStates(states);
    return search(
        count,
        stop,
        (flag, values, status, plans) ->
            solver.get().solvePatch(count, scaled, neighbours, seed, flag, values, status, plans));
  }

  /** Searches thoroughly at each state on its own. Any given inputs are one more start. */
  public NodeResults solvePoints(
      double[] states, double @Nullable [] startInputs, StopSignal stop) {
    int count = units.count(states);
    double[] scaled = units.toSolverStates(states);
    double[] starts = startInputs == null ? null : units.toSolverPlans(startInputs, count);
    return search(
        count,
        stop,
        (flag, values, status, plans) ->
            solver.get().solvePoints(count, scaled, starts, flag, values, status, plans));
  }

  /** Returns the values of the given inputs, clipped to their bounds: -inf if they miss F or U. */
  public NodeResults simulate(double[] states, double[] inputs) {
    int count = units.count(states);
    double[] values = new double[count];
    solver
        .get()
        .simulate(count, units.toSolverStates(states), units.toSolverPlans(inputs, count), values);
    units.toUserValues(values);
    byte[] status = new byte[count];
    for (int i = 0; i < count; i++) {
      NodeStatus found = values[i] >= cap ? NodeStatus.SATURATED : NodeStatus.FEASIBLE;
      status[i] = (Double.isFinite(values[i]) ? found : NodeStatus.NOT_CONVERGED).code();
    }
    return new NodeResults(values, status, clipped(inputs), 0, 0);
  }

  private double[] clipped(double[] inputs) {
    double[] result = new double[inputs.length];
    int width = model.inputs().size();
    for (int j = 0; j < width; j++) {
      double min = model.inputMin(j);
      double max = model.inputMax(j);
      for (int at = j; at < inputs.length; at += width) {
        result[at] = inputs[at] < min ? min : (inputs[at] > max ? max : inputs[at]);
      }
    }
    return result;
  }

  private interface Search {
    boolean run(StopFlag flag, double[] values, byte[] status, double[] plans);
  }

  private NodeResults search(int count, StopSignal stop, Search search) {
    Solver counters = solver.get();
    long solves = counters.solves();
    long corrections = counters.corrections();
    double[] values = new double[count];
    byte[] status = new byte[count];
    double[] plans = units.newSolverPlans(count);
    StopFlag flag = stop.watch();
    try {
      if (!search.run(flag, values, status, plans)) {
        throw StopSignal.stopped();
      }
    } finally {
      stop.release();
    }
    return new NodeResults(
        units.toUserValues(values),
        status,
        units.toUserPlans(plans, count),
        counters.solves() - solves,
        counters.corrections() - corrections);
  }

  @Override
  public void close() {
    solver.close();
  }
}
