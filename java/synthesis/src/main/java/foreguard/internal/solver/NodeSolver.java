package foreguard.internal.solver;

import foreguard.internal.bindings.CallOptions;
import foreguard.internal.bindings.Solver;
import foreguard.internal.nativelib.NativeLibrary;
import foreguard.internal.problem.SolverOptions;
import foreguard.runtime.InvalidInputException;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds witnesses. Open, use and close it on one thread.
 *
 * <p>Arrays are row-major with one row a node, in the user's units. Results depend on the arguments
 * and the parameters alone, never on earlier calls.
 */
public final class NodeSolver implements AutoCloseable {
  private final Thread owner = Thread.currentThread();
  private final Solver solver;
  private final CallOptions call;
  private final Units units;

  NodeSolver(int[] words, double[] numbers, NativeCalls calls, Units units) {
    solver = construct(() -> new Solver(words, words.length, numbers, numbers.length));
    calls.defineAll(solver::define);
    call = new CallOptions();
    this.units = units;
  }

  /** Makes a native object that chooses its kernels. */
  static <T> T construct(Supplier<T> constructor) {
    NativeLibrary.load();
    try {
      return constructor.get();
    } catch (RuntimeException e) {
      // Only its message survives a C++ exception's way into Java.
      String message = String.valueOf(e.getMessage());
      throw message.startsWith("FOREGUARD_SIMD") ? new InvalidInputException(message, e) : e;
    }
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
  public void setParameters(double[] parameters) {
    solver().setParameters(parameters, parameters.length);
  }

  /** Solves a patch, whose random starts follow from the seed. It gives inputs only if wanted. */
  public NodeResults solvePatch(
      Mesh mesh, long seed, SolverOptions options, StopSignal stop, boolean wantsInputs) {
    int count = units.count(mesh.states);
    if (mesh.first.length != count + 1 || mesh.first[count] != mesh.neighbours.length) {
      throw new IllegalArgumentException("A patch needs a list of neighbours for each node.");
    }
    double[] scaled = units.toSolverStates(mesh.states);
    units.convert(options, call).startsPerNode(mesh.startsPerNode);
    double[] values = new double[count];
    byte[] status = new byte[count];
    double[] plans = units.newSolverPlans(wantsInputs ? count : 0);
    requireFinished(
        solver()
            .solvePatch(
                call,
                count,
                scaled,
                mesh.first,
                mesh.neighbours,
                seed,
                stop.flag,
                values,
                status,
                wantsInputs ? plans : null));
    return results(values, status, units.toUserPlans(plans, wantsInputs ? count : 0));
  }

  /** Searches thoroughly at each state on its own. Any given inputs are one more start. */
  public NodeResults solvePoints(
      double[] states, double @Nullable [] startInputs, SolverOptions options, StopSignal stop) {
    int count = units.count(states);
    double[] scaled = units.toSolverStates(states);
    double[] starts = startInputs == null ? null : units.toSolverPlans(startInputs, count);
    units.convert(options, call).startsPerNode(0);
    double[] values = new double[count];
    byte[] status = new byte[count];
    double[] plans = units.newSolverPlans(count);
    requireFinished(
        solver().solvePoints(call, count, scaled, starts, stop.flag, values, status, plans));
    return results(values, status, units.toUserPlans(plans, count));
  }

  /**
   * Returns dH/dx at the single state of the last {@link #solvePoints}: NaN if no duals give it.
   */
  public double[] gradient(double[] state) {
    double[] slopes = new double[state.length];
    solver().gradient(units.toSolverStates(state), slopes);
    Arrays.setAll(slopes, i -> slopes[i] * units.score / units.state[i] + 0.0);
    return slopes;
  }

  /** Returns the values of the given inputs, clipped to their bounds: -inf if they miss F or U. */
  public double[] simulate(double[] states, double[] inputs) {
    int count = units.count(states);
    double[] values = new double[count];
    double[] plans = units.toSolverPlans(inputs, count);
    solver().simulate(count, units.toSolverStates(states), plans, values);
    return units.toUserValues(values);
  }

  private static void requireFinished(boolean finished) {
    if (!finished) {
      throw new CancellationException("The solve was stopped.");
    }
  }

  private NodeResults results(double[] values, byte[] status, double[] inputs) {
    var summary = new SearchSummary(solver.summary());
    return new NodeResults(units.toUserValues(values), status, inputs, summary);
  }

  private Solver solver() {
    if (solver.isNull() || !owner.equals(Thread.currentThread())) {
      throw new IllegalStateException(
          "A solver works only while open, on the thread that opened it.");
    }
    return solver;
  }

  @Override
  public void close() {
    solver.close();
    call.close();
  }
}
