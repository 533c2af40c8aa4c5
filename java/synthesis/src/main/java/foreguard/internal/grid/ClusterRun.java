package foreguard.internal.grid;

import foreguard.execution.Cluster;
import foreguard.execution.ClusterException;
import foreguard.internal.checkpoint.BatchResult;
import foreguard.internal.threads.Cancellation;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/**
 * Packs batches into a cluster's tasks, and unpacks what comes back.
 *
 * <p>A batch may take milliseconds or seconds, and nothing tells beforehand. So a task gets many,
 * and returns when its time is up. Those left over go out in another round, packed at the speed of
 * the last. The packing has no effect on the table.
 */
final class ClusterRun {
  /** Long enough to hide the cost of scheduling, and short enough to lose little in a kill. */
  static final Duration TASK_TIME = Duration.ofSeconds(2);

  private static final int WANTED_TASKS = 200;

  private final GridJob job;
  private final Duration taskTime;
  private final BooleanSupplier stop;
  private final BitSet awaited = new BitSet();

  ClusterRun(GridJob job, Duration taskTime, BooleanSupplier stop) {
    this.job = job;
    this.taskTime = taskTime;
    this.stop = stop;
  }

  void solve(
      Cluster cluster,
      int[] batches,
      IntFunction<BatchRequest> assignments,
      Consumer<BatchResult> results) {
    List<BatchRequest> work = withoutEmptyBatches(batches, assignments);
    work.forEach(assignment -> awaited.set(assignment.batch()));
    long nodesPerBatch =
        job.lattice().size() * (job.orbits().mapCount() + 1) / job.layout().count();
    int batchesPerTask = (int) (BatchSize.MOST_NODES_WITH_IMAGES / nodesPerBatch);
    while (!work.isEmpty()) {
      List<ClusterTask> tasks =
          pack(work, Math.max(1, Math.min(batchesPerTask, work.size() / WANTED_TASKS)));
      cluster.run(List.copyOf(tasks), bytes -> unpack(bytes, results), stop);
      requireAResultOfEach(tasks);
      batchesPerTask = (work.size() - awaited.cardinality()) / tasks.size();
      work = work.stream().filter(assignment -> awaited.get(assignment.batch())).toList();
    }
  }

  private List<BatchRequest> withoutEmptyBatches(
      int[] batches, IntFunction<BatchRequest> assignments) {
    List<BatchRequest> work = new ArrayList<>();
    for (int batch : batches) {
      Cancellation.check(stop);
      BatchRequest assignment = assignments.apply(batch);
      if (job.orbits().mapCount() == 0 || new BatchNodes(job, assignment).size() > 0) {
        work.add(assignment);
      }
    }
    return work;
  }

  private List<ClusterTask> pack(List<BatchRequest> work, int length) {
    String problem = job.text();
    List<ClusterTask> tasks = new ArrayList<>();
    for (int from = 0; from < work.size(); from += length) {
      List<BatchRequest> part =
          List.copyOf(work.subList(from, Math.min(from + length, work.size())));
      tasks.add(new ClusterTask(problem, job.usesSymmetry(), job.fingerprint(), part, taskTime));
    }
    return tasks;
  }

  private void requireAResultOfEach(List<ClusterTask> tasks) {
    if (tasks.stream().anyMatch(task -> awaited.get(task.assignments().get(0).batch()))) {
      Cancellation.check(stop);
      throw new ClusterException(
          "the cluster ended with %s batches missing; run again".formatted(awaited.cardinality()));
    }
  }

  private void unpack(byte[] bytes, Consumer<BatchResult> results) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    while (in.hasRemaining()) {
      BatchResult result =
          BatchResult.decode(in, job.lattice().grid().size())
              .orElseThrow(
                  () -> new ClusterException("the cluster returned a damaged result; run again"));
      if (awaited.get(result.batch())) {
        awaited.clear(result.batch());
        results.accept(result);
      }
    }
  }
}
