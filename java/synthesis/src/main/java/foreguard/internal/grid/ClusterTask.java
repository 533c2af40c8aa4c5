package foreguard.internal.grid;

import foreguard.execution.Cluster;
import foreguard.execution.ClusterException;
import foreguard.internal.assembly.ProblemAssembler;
import foreguard.internal.checkpoint.BatchResult;
import foreguard.internal.threads.SolverThreads;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * Some batches, with all that another machine needs to solve them.
 *
 * @param problem the problem file
 * @param layout the fingerprint of the sender's job
 * @param time how long the task may go on starting batches; it always solves the first
 */
record ClusterTask(
    String problem,
    boolean usesSymmetry,
    long layout,
    List<BatchRequest> assignments,
    Duration time)
    implements Cluster.Task {

  private static final int REMEMBERED_JOBS = 4;

  /** The latest jobs, so that a machine compiles a problem once and not for each task. */
  private static final Map<List<Object>, GridJob> JOBS = new LinkedHashMap<>();

  @Override
  public byte[] call(BooleanSupplier stop) {
    GridJob job = job();
    if (job.fingerprint() != layout) {
      throw new ClusterException(
          "an executor cuts the grid into other batches than the driver does; give both the same"
              + " release of Foreguard");
    }
    var out = new ByteArrayOutputStream();
    long deadline = System.nanoTime() + time.toNanos();
    new SolverThreads(job.compiled(), 1, stop)
        .<Optional<BatchResult>>run(
            assignments.size(),
            (i, solver, signal) ->
                i == 0 || System.nanoTime() - deadline < 0
                    ? Optional.of(BatchSolver.solve(job, assignments.get(i), solver, signal))
                    : Optional.empty(),
            result -> result.map(BatchResult::encode).ifPresent(out::writeBytes));
    return out.toByteArray();
  }

  private GridJob job() {
    synchronized (JOBS) {
      GridJob job =
          JOBS.computeIfAbsent(
              List.of(problem, usesSymmetry),
              key ->
                  GridJob.of(
                      ProblemAssembler.parse(problem, Map.of()), usesSymmetry, warning -> {}));
      if (JOBS.size() > REMEMBERED_JOBS) {
        JOBS.remove(JOBS.keySet().iterator().next());
      }
      return job;
    }
  }
}
