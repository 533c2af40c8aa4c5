package foreguard.internal.grid;

import foreguard.Estimate;
import foreguard.internal.checkpoint.BatchResult;
import foreguard.runtime.Grid;
import foreguard.runtime.internal.NodeStore;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/** Times a few batches from all over the grid, and scales up. It allocates no table. */
public final class DryRun {
  private static final double SAMPLING_SECONDS = 2;
  private static final int LEAST_BATCHES = 6;
  private static final int MOST_BATCHES = 100_000;

  /** The Java runtime and the native libraries, and one thread's solver and batch. */
  private static final long BASE_BYTES = 150L << 20;

  private static final long THREAD_BYTES = 16L << 20;

  /** The first batch pays for loading and compiling code. */
  private static final int WARM_UP_BATCHES = 1;

  private record Sample(int nodes, double seconds) {}

  private final long startNanos = System.nanoTime();
  private int batches;
  private long sampledNodes;
  private long timedNodes;
  private double timedSeconds;
  private double warmUpSeconds;

  private DryRun() {}

  /** Returns the estimate for a run on this many threads. */
  public static Estimate estimate(Plan plan, int threads, BooleanSupplier stop) {
    var run = new DryRun();
    // More threads than cores would only stretch each batch.
    int cores = Math.min(threads, Runtime.getRuntime().availableProcessors());
    run.sample(plan, cores, stop);
    double perNode = run.timedNodes == 0 ? 0 : run.timedSeconds / run.timedNodes;
    int busy = Math.min(cores, plan.layout().count());
    Grid grid = plan.lattice().grid();
    return new Estimate(
        grid.size(),
        run.sampledNodes,
        threads,
        run.warmUpSeconds + perNode * (double) plan.lattice().size() / busy,
        NodeStore.bytes(grid) + BASE_BYTES + THREAD_BYTES * threads,
        NodeStore.bytes(grid) + plan.problem().text().length(),
        plan.lattice().size() * BatchResult.BYTES_PER_NODE);
  }

  private void sample(Plan plan, int threads, BooleanSupplier stop) {
    int[] order = plan.layout().scattered().limit(MOST_BATCHES).toArray();
    try {
      SolverThreads.run(
          plan.compiled(),
          threads,
          order.length,
          (i, solver, signal) -> {
            long start = System.nanoTime();
            int nodes = BatchSolver.solve(plan, Assignment.whole(order[i]), solver, signal).size();
            return new Sample(nodes, secondsSince(start));
          },
          this::add,
          () -> stop.getAsBoolean() || hasEnough());
    } catch (CancellationException ended) {
      Cancellation.check(() -> stop.getAsBoolean() || !hasEnough());
    }
  }

  private void add(Sample sample) {
    sampledNodes += sample.nodes();
    if (sample.nodes() > 0 && ++batches <= WARM_UP_BATCHES) {
      warmUpSeconds += sample.seconds();
    } else {
      timedNodes += sample.nodes();
      timedSeconds += sample.seconds();
    }
  }

  private boolean hasEnough() {
    return batches >= LEAST_BATCHES && secondsSince(startNanos) >= SAMPLING_SECONDS;
  }

  private static double secondsSince(long nanos) {
    return (System.nanoTime() - nanos) * 1e-9;
  }
}
