package foreguard.internal.grid;

import static org.assertj.core.api.Assertions.assertThat;

import foreguard.ExampleFiles;
import foreguard.internal.solver.NodeSolver;
import foreguard.internal.solver.SearchSummary;
import foreguard.internal.solver.SearchSummary.Jobs;
import foreguard.internal.solver.StopSignal;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Holds the search to the work that it is known to need, on batches from all over a grid. The work
 * is counted, not timed. A change that lowers a count should lower it here too.
 */
class WorkBudgetTest {
  /** IPOPT rounds differently on unlike processors, which changes the starts that follow. */
  private static final double ALLOWANCE = 1.5;

  @ParameterizedTest
  @CsvSource({
    // example, batches, nodes, iterations, rounds, simulations, IPOPT's iterations
    "bicycle-20, 600, 18666, 110631, 8571, 38912, 253",
    "tug, 10, 8750, 153569, 9788, 14241, 56"
  })
  void theSearchStaysWithinItsBudget(
      String example,
      int batches,
      long nodes,
      long iterations,
      long rounds,
      long simulations,
      long ipopt) {
    GridJob job = GridJob.of(ExampleFiles.load(example).definition(), true, warning -> {});
    List<BatchRequest> sample =
        job.layout().scattered().limit(batches).mapToObj(BatchRequest::whole).toList();
    List<SearchSummary> work = solve(job, sample);
    long solved = sample.stream().mapToLong(batch -> new BatchNodes(job, batch).size()).sum();

    assertThat(solved).as("the nodes that the budget is for").isEqualTo(nodes);
    assertWithin("iterations", iterations, work, WorkBudgetTest::iterations);
    assertWithin("rounds", rounds, work, SearchSummary::rounds);
    assertWithin("simulations", simulations, work, SearchSummary::simulations);
    assertWithin("IPOPT's iterations", ipopt, work, SearchSummary::ipoptIterations);
    assertThat(sum(work, call -> call.continuation().finds()))
        .as("continuation does most of the finding")
        .isGreaterThan(sum(work, call -> call.seeds().finds() + call.multiStart().finds()));
  }

  private static List<SearchSummary> solve(GridJob job, List<BatchRequest> batches) {
    try (NodeSolver solver = new NodeSolver(job.compiled());
        var stop = new StopSignal()) {
      return batches.stream()
          .flatMap(batch -> new BatchSolver(job, batch, solver, stop).work.stream())
          .toList();
    }
  }

  /** The lower limit catches a count that has stopped counting. */
  private static void assertWithin(
      String name, long known, List<SearchSummary> work, ToLongFunction<SearchSummary> count) {
    assertThat(sum(work, count)).as(name).isBetween(known / 4, (long) (ALLOWANCE * (double) known));
  }

  private static long iterations(SearchSummary call) {
    return Stream.of(call.seeds(), call.continuation(), call.multiStart(), call.ipopt())
        .mapToLong(Jobs::iterations)
        .sum();
  }

  private static long sum(List<SearchSummary> work, ToLongFunction<SearchSummary> count) {
    return work.stream().mapToLong(count).sum();
  }
}
