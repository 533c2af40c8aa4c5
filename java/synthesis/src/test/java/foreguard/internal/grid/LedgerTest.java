package foreguard.internal.grid;

import static foreguard.GridProblems.disc;
import static org.assertj.core.api.Assertions.assertThat;

import foreguard.internal.checkpoint.BatchResult;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LedgerTest {
  private final GridJob job = GridJob.of(disc().definition(), false, warning -> {});
  private final Ledger ledger = new Ledger(job);

  private BatchResult result(int batch, long[] nodes) {
    int size = nodes.length;
    return new BatchResult(job.fingerprint(), batch, 0, nodes, new double[size], new byte[size]);
  }

  private long[] nodesOf(int batch) {
    var patch = new Patch(job, Assignment.whole(batch));
    return IntStream.range(0, patch.size()).mapToLong(patch::node).toArray();
  }

  @Test
  void aRestoredBatchCountsOnceAndIsNotSolvedAgain() {
    ledger.restore(result(0, nodesOf(0)));
    ledger.restore(result(0, nodesOf(0)));
    assertThat(ledger.done()).isEqualTo(nodesOf(0).length);
    assertThat(ledger.pendingBatches()).doesNotContain(0).hasSize(job.layout().count() - 1);
  }

  @Test
  void aBatchUnderAWrongNumberKeepsItsNodesAndLeavesNoHole() {
    ledger.restore(result(0, nodesOf(1)));
    ledger.restore(result(Integer.MAX_VALUE, nodesOf(2)));
    assertThat(ledger.pendingBatches()).contains(0);
    assertThat(new Patch(job, ledger.assignment(0)).size()).isEqualTo(nodesOf(0).length);
    assertThat(new Patch(job, ledger.assignment(1)).size()).isZero();
    assertThat(new Patch(job, ledger.assignment(2)).size()).isZero();
  }
}
