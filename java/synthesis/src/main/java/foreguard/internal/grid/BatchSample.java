package foreguard.internal.grid;

import foreguard.internal.checkpoint.BatchResult;
import foreguard.internal.threads.SolverThreads;
import java.util.function.Consumer;

/** Solves a share of a job's batches, for benchmarks that cannot afford the whole table. */
public final class BatchSample {
  private BatchSample() {}

  /** The batches come from all over the grid, and get the values that a whole run would give. */
  public static void solve(GridJob job, double share, int threads, Consumer<BatchResult> results) {
    long count = (long) Math.ceil(share * job.layout().count());
    int[] batches = job.layout().scattered().limit(count).toArray();
    new SolverThreads(job.compiled(), threads, () -> false)
        .run(
            batches.length,
            (i, solver, signal) ->
                BatchSolver.solve(job, BatchRequest.whole(batches[i]), solver, signal),
            results);
  }
}
