package foreguard.internal.grid;

import static foreguard.GridProblems.disc;
import static org.assertj.core.api.Assertions.assertThat;

import foreguard.execution.Cluster;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ClusterRunTest {
  /** The high effort makes for small batches, and so for more of them than there are tasks. */
  private final GridJob job =
      GridJob.of(
          disc("states.x.points=200", "states.y.points=200", "effort=1000").definition(),
          false,
          w -> {});

  /** Solves 400 batches, and returns the number of tasks in each round. */
  private List<Integer> rounds(Duration taskTime) {
    List<Integer> rounds = new ArrayList<>();
    List<Integer> solved = new ArrayList<>();
    Cluster cluster =
        (tasks, results, stop) -> {
          rounds.add(tasks.size());
          tasks.forEach(task -> results.accept(task.call(stop)));
        };
    int[] batches = IntStream.range(0, 400).toArray();
    new ClusterRun(job, taskTime, () -> false)
        .solve(cluster, batches, BatchRequest::whole, result -> solved.add(result.batch()));
    assertThat(solved.stream().mapToInt(batch -> batch).sorted().toArray()).isEqualTo(batches);
    return rounds;
  }

  @Test
  void quickBatchesShareATask() {
    assertThat(rounds(Duration.ofHours(1))).containsExactly(200);
  }

  @Test
  void batchesThatATaskHadNoTimeForGoOutAgain() {
    assertThat(rounds(Duration.ZERO)).containsExactly(200, 200);
  }
}
