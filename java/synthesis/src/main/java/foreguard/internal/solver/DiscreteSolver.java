package foreguard.internal.solver;

import foreguard.internal.bindings.CallOptions;
import foreguard.internal.bindings.Solver;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** The native solver at one resolution. Arrays have one row a node, in the solver's units. */
final class DiscreteSolver implements AutoCloseable {
  /** What a search found, before it is verified. */
  @SuppressWarnings("ArrayRecordComponent")
  record Found(byte[] status, double[] plans, SearchSummary summary) {}

  final Solver solver;
  private final Units units;

  DiscreteSolver(CompiledProblem compiled) {
    int[] words = compiled.words;
    double[] numbers = compiled.numbers;
    solver = NativeCalls.construct(() -> new Solver(words, words.length, numbers, numbers.length));
    compiled.calls.defineAll(solver::define);
    units = compiled.units;
  }

  /** Any given plans are one more start at each node. */
  Found solvePatch(
      Mesh mesh, double @Nullable [] starts, long seed, CallOptions call, StopSignal stop) {
    int count = mesh.size();
    byte[] status = new byte[count];
    double[] plans = starts == null ? units.newSolverPlans(count) : starts.clone();
    call.warm(starts != null).startsPerNode(mesh.startsPerNode());
    requireFinished(
        solver.solvePatch(
            call,
            count,
            mesh.states(),
            mesh.first(),
            mesh.neighbours(),
            seed,
            stop.flag,
            new double[count],
            status,
            plans));
    return new Found(status, plans, new SearchSummary(solver.summary()));
  }

  Found solvePoints(
      double[] states, double @Nullable [] starts, CallOptions call, StopSignal stop) {
    int count = units.count(states);
    byte[] status = new byte[count];
    double[] plans = units.newSolverPlans(count);
    call.startsPerNode(0);
    requireFinished(
        solver.solvePoints(
            call, count, states, starts, stop.flag, new double[count], status, plans));
    return new Found(status, plans, new SearchSummary(solver.summary()));
  }

  /** Returns the numbers of the {@link Verdict}s. It writes what was flown to any given arrays. */
  double[] verify(
      double[] states,
      double[] plans,
      CallOptions call,
      StopSignal stop,
      double @Nullable [] flownPlans,
      double @Nullable [] flownStates) {
    int count = units.count(states);
    double[] verdicts = new double[count * Verdict.LENGTH];
    requireFinished(
        solver.verify(call, count, states, plans, stop.flag, verdicts, flownPlans, flownStates));
    return verdicts;
  }

  private static void requireFinished(boolean finished) {
    if (!finished) {
      throw new CancellationException("The solve was stopped.");
    }
  }

  @Override
  public void close() {
    solver.close();
  }
}
