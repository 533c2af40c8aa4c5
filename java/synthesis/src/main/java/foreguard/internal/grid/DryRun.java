package foreguard.internal.grid;

import foreguard.execution.Estimate;
import foreguard.internal.checkpoint.BatchResult;
import foreguard.internal.solver.NodeSolver;
import foreguard.internal.solver.StopSignal;
import foreguard.internal.threads.Cancellation;
import foreguard.internal.threads.SolverThreads;
import foreguard.runtime.Grid;
import foreguard.runtime.internal.grid.NodeStore;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BooleanSupplier;

/**
 * Times batches from all over the grid, and scales up. It allocates no table.
 *
 * <p>A few batches may hold most of the work. So it takes as many as its time allows, lets those
 * under way finish, and counts the time of any that it has to cut short.
 */
public final class DryRun {
  /** Since the preparations began: when the last batch may start, and when it must end. */
  private static final double LAST_START_SECONDS = 3.4;

  private static final double LAST_END_SECONDS = 4.5;
  private static final int MOST_BATCHES = 100_000;

  /** The Java runtime and the native libraries, and one thread's solver and batch. */
  private static final long BASE_BYTES = 150L << 20;

  private static final long THREAD_BYTES = 16L << 20;

  private final GridJob job;
  private final long startNanos;
  private final LongAdder sampledNodes = new LongAdder();
  private final DoubleAdder busySeconds = new DoubleAdder();

  private DryRun(GridJob job, long startNanos) {
    this.job = job;
    this.startNanos = startNanos;
  }

  /** Returns the estimate for a run on this many threads, whose preparations began then. */
  public static Estimate estimate(GridJob job, long startNanos, int threads, BooleanSupplier stop) {
    var run = new DryRun(job, startNanos);
    // More threads than cores would only stretch each batch.
    int cores = Math.min(threads, Runtime.getRuntime().availableProcessors());
    run.sample(cores, stop);
    long sampled = run.sampledNodes.sum();
    double perNode = run.busySeconds.sum() / (double) Math.max(1, sampled);
    double left = (double) (job.lattice().size() - sampled);
    Grid grid = job.lattice().grid();
    return new Estimate(
        grid.size(),
        sampled,
        threads,
        secondsSince(startNanos) + perNode * left / Math.min(cores, job.layout().count()),
        NodeStore.bytes(grid) + BASE_BYTES + THREAD_BYTES * threads,
        NodeStore.bytes(grid) + job.text().length(),
        job.lattice().size() * BatchResult.BYTES_PER_NODE);
  }

  private void sample(int threads, BooleanSupplier stop) {
    int[] order = job.layout().scattered().limit(MOST_BATCHES).toArray();
    try {
      new SolverThreads(
              job.compiled(), threads, () -> stop.getAsBoolean() || isPast(LAST_END_SECONDS))
          .run(
              order.length,
              (i, solver, signal) ->
                  isPast(LAST_START_SECONDS) ? 0 : time(order[i], solver, signal),
              (Integer nodes) -> sampledNodes.add(nodes));
    } catch (CancellationException ended) {
      Cancellation.check(() -> stop.getAsBoolean() || !isPast(LAST_END_SECONDS));
    }
  }

  /** Returns the nodes of the batch. */
  private int time(int batch, NodeSolver solver, StopSignal signal) {
    long start = System.nanoTime();
    try {
      return BatchSolver.solve(job, BatchRequest.whole(batch), solver, signal).size();
    } finally {
      busySeconds.add(secondsSince(start));
    }
  }

  /** No deadline holds until there is something to scale up. */
  private boolean isPast(double seconds) {
    return sampledNodes.sum() > 0 && secondsSince(startNanos) >= seconds;
  }

  private static double secondsSince(long nanos) {
    return (System.nanoTime() - nanos) * 1e-9;
  }
}
