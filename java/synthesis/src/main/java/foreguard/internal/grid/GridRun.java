package foreguard.internal.grid;

import foreguard.execution.Cluster;
import foreguard.execution.Progress;
import foreguard.internal.checkpoint.BatchResult;
import foreguard.internal.checkpoint.Checkpoint;
import foreguard.internal.threads.Cancellation;
import foreguard.internal.threads.SolverThreads;
import foreguard.runtime.BarrierTable;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One pass over a job's batches. They are solved elsewhere; the calling thread alone writes the
 * table and the checkpoint, and tells of progress.
 */
public final class GridRun {
  private final GridJob job;
  private final Consumer<Progress> listener;
  private final BooleanSupplier stop;
  private final PartialTable table;
  private @Nullable Checkpoint checkpoint;
  private long resumed;
  private long solves;
  private long startNanos;

  /** Allocates the table. */
  public GridRun(GridJob job, Consumer<Progress> listener, BooleanSupplier stop) {
    this.job = job;
    this.listener = listener;
    this.stop = stop;
    table = new PartialTable(job);
  }

  /**
   * Takes over the work in a checkpoint, but for what another stage takes, and adds to it from now
   * on.
   */
  public void resume(
      Checkpoint checkpoint, Predicate<BatchResult> taken, Consumer<String> warnings) {
    checkpoint.resume(
        result -> {
          if (!taken.test(result)) {
            Cancellation.check(stop);
            table.restore(result);
          }
        },
        warnings);
    this.checkpoint = checkpoint;
    resumed = table.done();
    if (table.hasAdoptedNodes()) {
      warnings.accept(
          "the checkpoint was made by another release or with another symmetry setting; all its"
              + " nodes are kept, so the table may differ slightly from that of an unbroken run");
    }
  }

  /** Solves the remaining batches on this machine. */
  public void solve(int threads) {
    int[] batches = begin();
    new SolverThreads(job.compiled(), threads, stop)
        .run(
            batches.length,
            (i, solver, signal) ->
                BatchSolver.solve(job, table.assignment(batches[i]), solver, signal),
            this::collect);
  }

  /** Solves the remaining batches on a cluster. */
  public void solve(Cluster cluster) {
    int[] batches = begin();
    new ClusterRun(job, ClusterRun.TASK_TIME, stop)
        .solve(cluster, batches, table::assignment, this::collect);
  }

  private int[] begin() {
    startNanos = System.nanoTime();
    report();
    return table.pendingBatches();
  }

  private void collect(BatchResult result) {
    if (result.size() > 0) {
      table.enter(result);
      solves += result.solves();
      if (checkpoint != null) {
        checkpoint.append(result);
      }
      report();
    }
  }

  private void report() {
    Duration elapsed = Duration.ofNanos(System.nanoTime() - startNanos);
    listener.accept(new Progress(table.done(), job.lattice().grid().size(), resumed, elapsed));
  }

  /** Returns the finished table. */
  public BarrierTable finish() {
    return table.finish();
  }

  /** Returns the calls of IPOPT in this run. */
  public long solves() {
    return solves;
  }

  /** Returns the nodes that came from the checkpoint. */
  public long resumed() {
    return resumed;
  }
}
