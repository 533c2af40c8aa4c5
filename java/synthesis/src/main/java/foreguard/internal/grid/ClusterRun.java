package foreguard.internal.grid;

import foreguard.Cluster;
import foreguard.ClusterException;
import foreguard.internal.checkpoint.BatchResult;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/** Packs batches into a cluster's tasks, and unpacks what comes back. */
final class ClusterRun {
  /** Long enough to hide the cost of scheduling, and short enough to lose little in a kill. */
  private static final double TASK_SECONDS = 2;

  private static final int WANTED_TASKS = 200;

  private final Plan plan;
  private final BooleanSupplier stop;
  private final BitSet awaited = new BitSet();

  ClusterRun(Plan plan, BooleanSupplier stop) {
    this.plan = plan;
    this.stop = stop;
  }

  void solve(
      Cluster cluster,
      int[] batches,
      IntFunction<Assignment> assignments,
      Consumer<BatchResult> results) {
    List<Assignment> work = new ArrayList<>();
    for (int batch : batches) {
      Cancellation.check(stop);
      Assignment assignment = assignments.apply(batch);
      if (plan.orbits().mapCount() == 0 || new Patch(plan, assignment).size() > 0) {
        work.add(assignment);
        awaited.set(batch);
      }
    }
    if (!work.isEmpty()) {
      cluster.run(tasks(work), bytes -> unpack(bytes, results), stop);
    }
    if (!awaited.isEmpty()) {
      Cancellation.check(stop);
      throw new ClusterException(
          "the cluster ended with %s batches missing; run again".formatted(awaited.cardinality()));
    }
  }

  private List<Cluster.Task> tasks(List<Assignment> work) {
    double nodesPerBatch =
        (double) plan.lattice().size() / plan.layout().count() * (plan.orbits().mapCount() + 1);
    double most =
        Math.min(
            TASK_SECONDS / plan.secondsPerBatch(),
            BatchSize.MOST_NODES_WITH_IMAGES / nodesPerBatch);
    int length = Math.max(1, Math.min((int) most, work.size() / WANTED_TASKS));
    String problem = plan.problem().text();
    List<Cluster.Task> tasks = new ArrayList<>();
    for (int from = 0; from < work.size(); from += length) {
      List<Assignment> part = List.copyOf(work.subList(from, Math.min(from + length, work.size())));
      tasks.add(new ClusterTask(problem, plan.usesSymmetry(), plan.fingerprint(), part));
    }
    return tasks;
  }

  private void unpack(byte[] bytes, Consumer<BatchResult> results) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    while (in.hasRemaining()) {
      BatchResult result =
          BatchResult.decode(in, plan.lattice().grid().size())
              .orElseThrow(
                  () -> new ClusterException("the cluster returned a damaged result; run again"));
      if (awaited.get(result.batch())) {
        awaited.clear(result.batch());
        results.accept(result);
      }
    }
  }
}
