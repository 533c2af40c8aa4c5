package foreguard.internal.grid;

import static foreguard.GridProblems.disc;
import static org.assertj.core.api.Assertions.assertThat;

import foreguard.internal.checkpoint.BatchResult;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PartialTableTest {
  private final GridJob job = GridJob.of(disc().definition(), false, warning -> {});
  private final PartialTable table = new PartialTable(job);

  private BatchResult result(int batch, long[] nodes) {
    int size = nodes.length;
    return new BatchResult(job.fingerprint(), batch, 0, nodes, new double[size], new byte[size]);
  }

  private long[] nodesOf(int batch) {
    var nodes = new BatchNodes(job, BatchRequest.whole(batch));
    return IntStream.range(0, nodes.size()).mapToLong(nodes::node).toArray();
  }

  @Test
  void aRestoredBatchCountsOnceAndIsNotSolvedAgain() {
    table.restore(result(0, nodesOf(0)));
    table.restore(result(0, nodesOf(0)));
    assertThat(table.done()).isEqualTo(nodesOf(0).length);
    assertThat(table.pendingBatches()).doesNotContain(0).hasSize(job.layout().count() - 1);
  }

  @Test
  void aBatchUnderAWrongNumberKeepsItsNodesAndLeavesNoHole() {
    table.restore(result(0, nodesOf(1)));
    table.restore(result(Integer.MAX_VALUE, nodesOf(2)));
    assertThat(table.pendingBatches()).contains(0);
    assertThat(new BatchNodes(job, table.assignment(0)).size()).isEqualTo(nodesOf(0).length);
    assertThat(new BatchNodes(job, table.assignment(1)).size()).isZero();
    assertThat(new BatchNodes(job, table.assignment(2)).size()).isZero();
  }
}
