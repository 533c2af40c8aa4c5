package foreguard.internal.robust;

import static foreguard.internal.domain.ReportText.sentence;

import foreguard.execution.Progress;
import foreguard.internal.checkpoint.BatchResult;
import foreguard.internal.checkpoint.Checkpoint;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problemfile.ProblemWriter;
import foreguard.internal.robust.Snapshots.Snapshot;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.NodeStatus;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.storage.RobustErrors;
import foreguard.runtime.internal.storage.TableData;
import foreguard.runtime.internal.table.GridTable;
import foreguard.runtime.internal.table.TableBuilder;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The second half of a synthesis under disturbances. It lowers the plain table, which is that of
 * their midpoints, until some input can keep it whatever they do. The idea is that of refineCBF
 * (Tonkens and Herbert, 2022).
 */
public final class RobustRun {

  private static final int MOST_HORIZONS = 200;

  /** The search for a share gives each trial less time, and an unsettled one counts as lost. */
  private static final int TRIAL_HORIZONS = 15;

  /** A cap that leaves less than this share of the safe nodes is worth a warning. */
  private static final double LEAST_KEPT = 0.98;

  private static final int BISECTIONS = 6;
  private static final long LEAST_NANOS_BETWEEN_SNAPSHOTS = 1_000_000_000;

  private final ProblemDefinition problem;
  private final BlockPool pool;
  private final Consumer<Progress> listener;
  private final @Nullable Checkpoint checkpoint;
  private final Snapshots snapshots;
  private final long nodes;
  private final long began = System.nanoTime();
  private long resumed;
  private long done;
  private long nextSnapshot = LEAST_NANOS_BETWEEN_SNAPSHOTS;

  /** Prepares a run, before the plain table is made. Refuses one that the heap cannot hold. */
  public RobustRun(
      ProblemDefinition problem,
      int threads,
      BooleanSupplier stop,
      Consumer<Progress> listener,
      @Nullable Checkpoint checkpoint) {
    this.problem = problem;
    this.listener = listener;
    this.checkpoint = checkpoint;
    pool = new BlockPool(threads, stop);
    nodes = problem.model().grid().size();
    snapshots = new Snapshots(nodes);
    if (BellmanSweep.BYTES_PER_NODE * nodes > Runtime.getRuntime().maxMemory() * 0.8) {
      throw new InvalidInputException(
          "under disturbances, %s nodes need more than the Java heap limit; raise it with -Xmx%sm,"
                  .formatted(nodes, ((2 * BellmanSweep.BYTES_PER_NODE * nodes) >> 20) + 256)
              + " or use fewer points");
    }
  }

  /** Says how a run differs from an estimate, which is that of the plain table. */
  public static String estimateCaveat() {
    return "the estimate is for the table without disturbances; with them, allow about twice the time, and %s to 250 bytes of heap a node"
        .formatted(BellmanSweep.BYTES_PER_NODE);
  }

  /** Takes a batch of a checkpoint, and returns whether it belongs to this half of the run. */
  public boolean restore(BatchResult batch) {
    return snapshots.take(batch);
  }

  /** Tells of the plain table's progress, as the first half of the whole. */
  public void reportPlain(Progress plain) {
    resumed = plain.resumed() / 2;
    report(plain.done() / 2);
  }

  private void report(long now) {
    done = Math.max(done, now);
    listener.accept(new Progress(done, nodes, resumed, Duration.ofNanos(elapsed())));
  }

  private long elapsed() {
    return System.nanoTime() - began;
  }

  /** Returns the robust table. If no state can be kept safe, it has no value at all. */
  public BarrierTable lower(BarrierTable plain, Consumer<String> warnings) {
    ModelTapes model = GridTable.dataOf(plain).plant().orElseThrow();
    InitialValues initial = InitialValues.of(problem, plain);
    Snapshot from = snapshots.latest().orElseGet(() -> ValueIteration.beginning(initial, 0));
    DiscreteGame game = game(model, initial, 1);
    game.warnings().forEach(warnings);
    var iteration = new ValueIteration(game, initial, pool, from, MOST_HORIZONS);
    boolean safe = settle(iteration);
    if (!safe) {
      warnings.accept(nothingSafe(model, initial));
    } else if (!iteration.isSettled()) {
      warnings.accept(
          sentence(
              "after %s sweeps the values still fall by up to %s in each, so the table may call"
                  + " states safe that are slowly lost; give gamma above 0, or use more points",
              iteration.present().sweeps(), iteration.fall()));
    } else if (iteration.level() < initial.level()) {
      warnings.accept(
          sentence(
              "under the disturbances no state can be held at a value of %s, so the barrier rises"
                  + " only to %s; lower delta, or use more points",
              initial.level(), iteration.level()));
    }
    var table = new TableBuilder(plain.grid());
    double[] values = safe ? iteration.cappedAt(problem.cap()) : initial.values();
    if (safe && safeNodes(values) < LEAST_KEPT * safeNodes(iteration.present().values())) {
      warnings.accept(
          sentence(
              "the values are capped so near 0 that only %s of %s safe nodes remain; raise delta,"
                  + " or use more points",
              safeNodes(values), safeNodes(iteration.present().values())));
    }
    for (int node = 0; node < values.length; node++) {
      if (safe && values[node] > initial.floor() + initial.tolerance()) {
        table.set(node, values[node], NodeStatus.ROBUST);
      } else {
        NodeStatus before = plain.nodeStatus(node);
        NodeStatus status = before.hasValue() ? NodeStatus.UNCERTIFIED : before;
        table.set(node, Double.NEGATIVE_INFINITY, status);
      }
    }
    TableData data =
        GridTable.dataOf(
            table.build(
                ProblemWriter.text(problem),
                Optional.of(model),
                GridTable.dataOf(plain).geometry()));
    RobustErrors errors =
        safe
            ? new InterpolationErrors(game, initial.with(values), data.largestValue()).measure(pool)
            : RobustErrors.NONE;
    report(nodes);
    return new GridTable(data.with(errors));
  }

  private static long safeNodes(double[] values) {
    return Arrays.stream(values).filter(value -> value >= 0).count();
  }

  private DiscreteGame game(ModelTapes model, InitialValues initial, double share) {
    return new DiscreteGame(problem.model().grid(), model, initial.tolerance(), share, pool);
  }

  private boolean settle(ValueIteration iteration) {
    try {
      return iteration.run(this::passed);
    } catch (CancellationException cancelled) {
      save(iteration.present());
      throw cancelled;
    }
  }

  /** The number of sweeps is not known ahead. Most runs take about as many as there are steps. */
  private void passed(Snapshot snapshot) {
    double left = Math.exp(-2.0 * snapshot.sweeps() / problem.steps()) / 2;
    if (elapsed() >= nextSnapshot) {
      save(snapshot);
    }
    report(Math.min(nodes - 1, (long) (nodes * (1 - left))));
  }

  /** Snapshots come ever more seldom, since each makes the checkpoint longer. */
  private void save(Snapshot snapshot) {
    if (checkpoint != null && snapshot.sweeps() > 0) {
      Snapshots.write(snapshot, checkpoint::append);
      nextSnapshot = elapsed() + Math.max(LEAST_NANOS_BETWEEN_SNAPSHOTS, elapsed() / 4);
    }
  }

  private String nothingSafe(ModelTapes model, InitialValues initial) {
    double withstood = 0;
    for (int k = 1; k <= BISECTIONS; k++) {
      double share = withstood + 1.0 / (1 << k);
      Snapshot from = ValueIteration.beginning(initial, ValueIteration.LAST_ATTEMPT);
      var trial =
          new ValueIteration(game(model, initial, share), initial, pool, from, TRIAL_HORIZONS);
      withstood = trial.run(snapshot -> report(done)) && trial.isSettled() ? share : withstood;
    }
    return ("no state can be kept safe under the disturbances, so the table has no values. About"
            + " %s %% of their ranges, around the midpoints, could be withstood; %s")
        .formatted(
            (int) (100 * withstood),
            withstood > 0
                ? "narrow them, widen the inputs' bounds, or lower gamma"
                : "check the problem without them first");
  }
}
