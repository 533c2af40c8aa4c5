package foreguard.internal.grid;

import foreguard.internal.solver.SearchSummary;
import foreguard.internal.threads.SolverThreads;
import foreguard.runtime.Grid;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * The values of a small grid, with their cost by the solver's own counts and not by a clock.
 *
 * @param values by node; NaN at the second end of a periodic axis
 * @param seconds what one core of a current desktop processor needs for that work
 */
@SuppressWarnings("ArrayRecordComponent")
public record TrialTable(Grid grid, double[] values, double seconds) {
  /** For one operation of an iteration: in a lane of the corrector, and in IPOPT. */
  private static final double CORRECTOR_SECONDS = 0.15e-9;

  private static final double IPOPT_SECONDS = 10e-9;

  /** For one such operation at each node, to simulate and verify. */
  private static final double NODE_SECONDS = 0.3e-9;

  /** On a map, verification needs many short pieces. */
  private static final double MAP_NODE_SECONDS = 3e-9;

  /** Solves a job. */
  public static TrialTable of(GridJob job, int threads, BooleanSupplier stop) {
    Grid grid = job.lattice().grid();
    double[] values = new double[(int) grid.size()];
    Arrays.fill(values, Double.NaN);
    List<SearchSummary> work =
        new SolverThreads(job.compiled(), threads, stop)
                .map(
                    job.layout().count(),
                    (number, solver, signal) -> {
                      var batch = new BatchSolver(job, BatchRequest.whole(number), solver, signal);
                      batch.copyValuesTo(values);
                      return batch.work;
                    })
                .stream()
                .flatMap(List::stream)
                .toList();
    long corrector =
        work.stream()
            .flatMap(part -> Stream.of(part.seeds(), part.continuation(), part.multiStart()))
            .mapToLong(SearchSummary.Jobs::iterations)
            .sum();
    long ipopt = work.stream().mapToLong(SearchSummary::ipoptIterations).sum();
    double node = job.problem().maps().isEmpty() ? NODE_SECONDS : MAP_NODE_SECONDS;
    double each = corrector * CORRECTOR_SECONDS + ipopt * IPOPT_SECONDS + values.length * node;
    return new TrialTable(grid, values, each * (double) job.compiled().work());
  }
}
