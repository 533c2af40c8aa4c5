package foreguard.internal.grid;

import foreguard.internal.solver.CompiledProblem;
import foreguard.internal.solver.NodeSolver;
import foreguard.internal.solver.StopSignal;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Threads that each own a native solver. */
public final class SolverThreads {
  /** What is to be done for each numbered item. */
  @FunctionalInterface
  public interface Job<R> {
    /** Does one item on the current thread's solver. */
    R run(int item, NodeSolver solver, StopSignal stop);
  }

  private SolverThreads() {}

  /**
   * Runs a job on each item. {@code results} and {@code stop} are called on the calling thread.
   *
   * @throws java.util.concurrent.CancellationException if stopped or interrupted
   */
  public static <R> void run(
      CompiledProblem problem,
      int threads,
      int items,
      Job<R> job,
      Consumer<R> results,
      BooleanSupplier stop) {
    try (var signal = new StopSignal()) {
      new WorkerPool<R>(items, threads, () -> worker(problem.open(), job, signal), signal::raise)
          .run(results, stop);
    }
  }

  private static <R> WorkerPool.Worker<R> worker(NodeSolver solver, Job<R> job, StopSignal signal) {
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
