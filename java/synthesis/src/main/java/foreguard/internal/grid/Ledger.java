package foreguard.internal.grid;

import foreguard.internal.checkpoint.BatchResult;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.Grid;
import foreguard.runtime.NodeStatus;
import foreguard.runtime.internal.table.TableBuilder;
import java.util.BitSet;

/** A table being filled, and the record of which work is done. It belongs to one thread. */
final class Ledger {
  private final Plan plan;
  private final TableBuilder table;
  private final BitSet doneBatches = new BitSet();

  /**
   * The nodes restored from batches of another layout; otherwise empty. It is complete before any
   * batch is solved, so solver threads may read it.
   */
  private final BitSet adopted = new BitSet(0);

  private long settledNodes;
  private long solves;

  Ledger(Plan plan) {
    this.plan = plan;
    table = new TableBuilder(plan.lattice().grid());
  }

  /** Enters a batch from a checkpoint. */
  void restore(BatchResult result) {
    if (isWholeBatch(result)) {
      storeOnce(result);
      return;
    }
    store(result);
    for (long node : result.nodes()) {
      adopted.set((int) node);
    }
  }

  /** The nodes are compared too, since a batch wrongly taken as done would leave a hole. */
  private boolean isWholeBatch(BatchResult result) {
    return result.layout() == plan.fingerprint()
        && result.batch() < plan.layout().count()
        && new Patch(plan, Assignment.whole(result.batch())).yields(result.nodes());
  }

  /** Enters a batch that this run solved. */
  void enter(BatchResult result) {
    solves += result.solves();
    storeOnce(result);
  }

  private void storeOnce(BatchResult result) {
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
    return plan.layout().scattered().filter(batch -> !doneBatches.get(batch)).toArray();
  }

  /** Returns what is left to solve of a batch. Any thread may call this. */
  Assignment assignment(int batch) {
    Assignment whole = Assignment.whole(batch);
    return hasAdoptedNodes()
        ? new Assignment(batch, new Patch(plan, whole).settledBy(node -> adopted.get((int) node)))
        : whole;
  }

  /** Returns the nodes done, counting the repeated ends of periodic axes in proportion. */
  long done() {
    long distinct = plan.lattice().size();
    return Math.min(settledNodes, distinct) * plan.lattice().grid().size() / distinct;
  }

  long solves() {
    return solves;
  }

  BarrierTable finish() {
    for (int axis = 0; axis < plan.lattice().dimension(); axis++) {
      if (plan.lattice().wraps(axis)) {
        repeatFirstEnd(axis);
      }
    }
    return Plants.build(table, plan.text(), plan.problem());
  }

  private void repeatFirstEnd(int axis) {
    Grid grid = plan.lattice().grid();
    long stride = grid.stride(axis);
    long block = stride * grid.axis(axis).points();
    for (long start = 0; start < grid.size(); start += block) {
      for (long first = start; first < start + stride; first++) {
        table.set(first + block - stride, table.value(first), table.status(first));
      }
    }
  }
}
