package foreguard.internal.threads;

import foreguard.internal.solver.CompiledProblem;
import foreguard.internal.solver.NodeSolver;
import foreguard.internal.solver.StopSignal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Threads that each own a native solver. They live for one call, so nothing is left to close. A
 * call throws {@link java.util.concurrent.CancellationException} once {@code stop} turns true.
 */
public record SolverThreads(CompiledProblem compiled, int threads, BooleanSupplier stop) {
  /** What is to be done for each numbered item. */
  @FunctionalInterface
  public interface Job<R> {
    /** Does one item on the current thread's solver. */
    R run(int item, NodeSolver solver, StopSignal stop);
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
