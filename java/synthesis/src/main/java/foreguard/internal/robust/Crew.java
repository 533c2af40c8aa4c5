package foreguard.internal.robust;

import foreguard.internal.grid.WorkerPool;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** The threads that share a pass over numbered blocks, and the condition that cancels it. */
record Crew(int threads, BooleanSupplier stop) {
  /** The work on one block, with a thread's own tools. */
  interface Job<T> {
    double on(T tools, int block);
  }

  /** Works on every block, and returns the largest result, or 0. */
  <T> double run(int blocks, Supplier<T> tools, Job<T> job) {
    var largest = new DoubleAccumulator(Math::max, 0);
    new WorkerPool<Double>(blocks, threads, () -> worker(tools.get(), job), () -> {})
        .run(largest::accumulate, stop);
    return largest.get();
  }

  private static <T> WorkerPool.Worker<Double> worker(T tools, Job<T> job) {
    return new WorkerPool.Worker<>() {
      @Override
      public Double work(int block) {
        return job.on(tools, block);
      }

      @Override
      public void close() {}
    };
  }
}
