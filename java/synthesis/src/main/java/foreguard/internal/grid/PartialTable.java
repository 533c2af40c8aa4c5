package foreguard.internal.grid;

import foreguard.internal.checkpoint.BatchResult;
import foreguard.internal.modeltapes.ModelCompiler;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.Grid;
import foreguard.runtime.NodeStatus;
import foreguard.runtime.internal.table.TableBuilder;
import java.util.BitSet;

/** A table being filled, and the record of which work is done. It belongs to one thread. */
final class PartialTable {
  private final GridJob job;
  private final TableBuilder table;
  private final BitSet doneBatches = new BitSet();

  /**
   * The nodes restored from batches of another layout; otherwise empty. It is complete before any
   * batch is solved, so solver threads may read it.
   */
  private final BitSet adopted = new BitSet(0);

  private long settledNodes;

  PartialTable(GridJob job) {
    this.job = job;
    table = new TableBuilder(job.lattice().grid());
  }

  /** Enters a batch from a checkpoint. */
  void restore(BatchResult result) {
    if (isWholeBatch(result)) {
      enter(result);
      return;
    }
    store(result);
    for (long node : result.nodes()) {
      adopted.set((int) node);
    }
  }

  /** The nodes are compared too, since a batch wrongly taken as done would leave a hole. */
  private boolean isWholeBatch(BatchResult result) {
    return result.layout() == job.fingerprint()
        && result.batch() < job.layout().count()
        && new BatchNodes(job, BatchRequest.whole(result.batch())).yields(result.nodes());
  }

  /** Enters a whole batch, unless it is already done. */
  void enter(BatchResult result) {
    if (!doneBatches.get(result.batch())) {
      doneBatches.set(result.batch());
      store(result);
    }
  }

  private void store(BatchResult result) {
    for (int i = 0; i < result.size(); i++) {
      long node = result.nodes()[i];
      if (!adopted.get((int) node)) {
        table.set(node, result.values()[i], NodeStatus.ofCode(result.status()[i]));
        settledNodes++;
      }
    }
  }

  boolean hasAdoptedNodes() {
    return !adopted.isEmpty();
  }

  /** Returns the batches that are still to do, in the order in which to do them. */
  int[] pendingBatches() {
    return job.layout().scattered().filter(batch -> !doneBatches.get(batch)).toArray();
  }

  /** Returns what is left to solve of a batch. Any thread may call this. */
  BatchRequest assignment(int batch) {
    BatchRequest whole = BatchRequest.whole(batch);
    return hasAdoptedNodes()
        ? new BatchRequest(
            batch, new BatchNodes(job, whole).settledBy(node -> adopted.get((int) node)))
        : whole;
  }

  /** Returns the nodes done, counting the repeated ends of periodic axes in proportion. */
  long done() {
    long distinct = job.lattice().size();
    return Math.min(settledNodes, distinct) * job.lattice().grid().size() / distinct;
  }

  BarrierTable finish() {
    for (int axis = 0; axis < job.lattice().dimension(); axis++) {
      if (job.lattice().wraps(axis)) {
        repeatFirstEnd(axis);
      }
    }
    return ModelCompiler.build(table, job.text(), job.problem());
  }

  private void repeatFirstEnd(int axis) {
    Grid grid = job.lattice().grid();
    long stride = grid.stride(axis);
    long block = stride * grid.axis(axis).points();
    for (long start = 0; start < grid.size(); start += block) {
      for (long first = start; first < start + stride; first++) {
        table.set(first + block - stride, table.value(first), table.status(first));
      }
    }
  }
}
