package foreguard.internal.grid;

import foreguard.Cluster;
import foreguard.ClusterException;
import foreguard.Problem;
import foreguard.internal.checkpoint.BatchResult;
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
 * @param layout the fingerprint of the sender's plan
 * @param time how long the task may go on starting batches; it always solves the first
 */
record ClusterTask(
    String problem, boolean usesSymmetry, long layout, List<Assignment> assignments, Duration time)
    implements Cluster.Task {

  private static final int REMEMBERED_PLANS = 4;

  /** The latest plans, so that a machine compiles a problem once and not for each task. */
  private static final Map<List<Object>, Plan> PLANS = new LinkedHashMap<>();

  @Override
  public byte[] call(BooleanSupplier stop) {
    Plan plan = plan();
    if (plan.fingerprint() != layout) {
      throw new ClusterException(
          "an executor cuts the grid into other batches than the driver does; give both the same"
              + " release of Foreguard");
    }
    var out = new ByteArrayOutputStream();
    long deadline = System.nanoTime() + time.toNanos();
    SolverThreads.<Optional<BatchResult>>run(
        plan.compiled(),
        1,
        assignments.size(),
        (i, solver, signal) ->
            i == 0 || System.nanoTime() - deadline < 0
                ? Optional.of(BatchSolver.solve(plan, assignments.get(i), solver, signal))
                : Optional.empty(),
        result -> result.map(BatchResult::encode).ifPresent(out::writeBytes),
        stop);
    return out.toByteArray();
  }

  private Plan plan() {
    synchronized (PLANS) {
      Plan plan =
          PLANS.computeIfAbsent(
              List.of(problem, usesSymmetry),
              key -> Plan.of(Problem.parse(problem), usesSymmetry, warning -> {}));
      if (PLANS.size() > REMEMBERED_PLANS) {
        PLANS.remove(PLANS.keySet().iterator().next());
      }
      return plan;
    }
  }
}
