package foreguard.internal.threads;

import foreguard.internal.problem.SolverOptions;
import foreguard.internal.solver.CompiledProblem;
import foreguard.internal.solver.NodeSolver;
import foreguard.internal.solver.Solution;
import foreguard.internal.solver.StopSignal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Threads that each own a native solver. They live for one call, so nothing is left to close. A
 * call throws {@link java.util.concurrent.CancellationException} once {@code stop} turns true.
 */
public record SolverThreads(CompiledProblem compiled, int threads, BooleanSupplier stop) {
  /** The states that fill a solver's lanes together. No value depends on the number of threads. */
  private static final int GROUP = 32;

  /** What is to be done for each numbered item. */
  @FunctionalInterface
  public interface Job<R> {
    /** Does one item on the current thread's solver. */
    R run(int item, NodeSolver solver, StopSignal stop);
  }

  /** Solves each state by itself, where {@code starts} may give the inputs of one more start. */
  public List<Solution> solve(
      List<double[]> states, IntFunction<double @Nullable []> starts, SolverOptions options) {
    return map(
        states.size(),
        (i, solver, signal) -> {
          var found = solver.solvePoints(states.get(i), starts.apply(i), options, signal);
          return new Solution(states.get(i), found);
        });
  }

  /** Returns a lower bound on the value at each state, by {@link NodeSolver#follow}. */
  public double[] follow(List<double[]> states, List<double[]> inputs, SolverOptions options) {
    Job<double[]> job =
        (i, solver, signal) -> solver.follow(group(states, i), group(inputs, i), options, signal);
    return joined(map((states.size() + GROUP - 1) / GROUP, job).stream());
  }

  private static double[] group(List<double[]> rows, int number) {
    return joined(rows.stream().skip((long) number * GROUP).limit(GROUP));
  }

  private static double[] joined(Stream<double[]> rows) {
    return rows.flatMapToDouble(Arrays::stream).toArray();
  }

  /** Returns the result of a job for each item, in order. */
  public <R> List<R> map(int items, Job<R> job) {
    Map<Integer, R> results = new TreeMap<>();
    this.<Map.Entry<Integer, R>>run(
        items,
        (i, solver, signal) -> Map.entry(i, job.run(i, solver, signal)),
        result -> results.put(result.getKey(), result.getValue()));
    return List.copyOf(results.values());
  }

  /** Runs a job on each item, and hands each result to the calling thread as it comes. */
  public <R> void run(int items, Job<R> job, Consumer<R> results) {
    try (var signal = new StopSignal()) {
      new WorkerPool<R>(items, threads, () -> worker(job, signal), signal::raise)
          .run(results, stop);
    }
  }

  private <R> WorkerPool.Worker<R> worker(Job<R> job, StopSignal signal) {
    NodeSolver solver = new NodeSolver(compiled);
    return new WorkerPool.Worker<>() {
      @Override
      public R work(int item) {
        return job.run(item, solver, signal);
      }

      @Override
      public void close() {
        solver.close();
      }
    };
  }
}
