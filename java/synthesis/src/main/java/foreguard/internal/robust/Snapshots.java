package foreguard.internal.robust;

import foreguard.internal.checkpoint.BatchResult;
import foreguard.runtime.NodeStatus;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/**
 * The values after a sweep, as batches of a checkpoint. Their batch number is the sweep, and their
 * count of solves is the attempt. Only a snapshot of which every batch survived is resumed.
 */
final class Snapshots {
  /** Even, and so the layout of no grid job. */
  private static final long LAYOUT = 4;

  /** That of a release whose attempts were others. Its values serve to start the first from. */
  private static final long FORMER_LAYOUT = 2;

  private static final int CHUNK = 1 << 16;

  /** The values after some sweeps of an attempt, each of which has its own level. */
  @SuppressWarnings("ArrayRecordComponent") // Snapshots are never compared.
  record Snapshot(int attempt, int sweeps, double[] values) {}

  private final int nodes;
  private Optional<Snapshot> whole = Optional.empty();
  private Snapshot partial = new Snapshot(0, 0, new double[0]);
  private int filled;

  /** Prepares to read the snapshots of a grid of this size. */
  Snapshots(long nodes) {
    this.nodes = (int) nodes;
  }

  /** Takes a batch of a checkpoint, and returns whether it is part of a snapshot. */
  boolean take(BatchResult batch) {
    if ((batch.layout() != LAYOUT && batch.layout() != FORMER_LAYOUT) || batch.size() == 0) {
      return false;
    }
    int attempt = batch.layout() == LAYOUT ? (int) batch.solves() : 0;
    if (batch.nodes()[0] == 0) {
      partial = new Snapshot(attempt, batch.batch(), new double[nodes]);
      filled = 0;
    }
    if (batch.nodes()[0] == filled
        && batch.batch() == partial.sweeps
        && attempt == partial.attempt
        && batch.size() <= partial.values.length - filled) {
      System.arraycopy(batch.values(), 0, partial.values, filled, batch.size());
      filled += batch.size();
      whole = filled == nodes ? Optional.of(partial) : whole;
    }
    return true;
  }

  Optional<Snapshot> latest() {
    return whole;
  }

  static void write(Snapshot snapshot, Consumer<BatchResult> out) {
    for (long from = 0; from < snapshot.values.length; from += CHUNK) {
      int to = (int) Math.min(snapshot.values.length, from + CHUNK);
      byte[] codes = new byte[to - (int) from];
      Arrays.fill(codes, NodeStatus.ROBUST.code());
      long[] nodes = LongStream.range(from, to).toArray();
      double[] values = Arrays.copyOfRange(snapshot.values, (int) from, to);
      out.accept(new BatchResult(LAYOUT, snapshot.sweeps, snapshot.attempt, nodes, values, codes));
    }
  }
}
