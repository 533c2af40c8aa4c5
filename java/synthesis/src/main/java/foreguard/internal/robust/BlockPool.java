package foreguard.internal.robust;

import foreguard.internal.threads.WorkerPool;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** The threads that share a pass over numbered blocks, and the condition that cancels it. */
record BlockPool(int threads, BooleanSupplier stop) {
  /** Works on every block, with a worker for each thread. Returns the largest result, or 0. */
  double run(int blocks, Supplier<WorkerPool.Worker<Double>> workers) {
    var largest = new DoubleAccumulator(Math::max, 0);
    new WorkerPool<>(blocks, threads, workers, () -> {}).run(largest::accumulate, stop);
    return largest.get();
  }
}
