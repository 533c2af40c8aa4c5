package foreguard;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.NodeStatus;
import java.util.List;
import java.util.Map;

/**
 * A finished table, with what it took and what its user should know.
 *
 * @param table the table
 * @param counts the number of nodes with each status
 * @param solves how often this run called IPOPT
 * @param resumed the number of nodes that came from a checkpoint
 * @param seconds the time of this run, from compiling the problem to the finished table in memory
 * @param warnings broken assumptions, unused symmetries, nodes with no value and the like, in words
 */
public record SynthesisResult(
    BarrierTable table,
    Map<NodeStatus, Long> counts,
    long solves,
    long resumed,
    double seconds,
    List<String> warnings) {
  /** Copies the counts and the warnings. */
  public SynthesisResult {
    counts = Map.copyOf(counts);
    warnings = List.copyOf(warnings);
  }

  /** Returns the number of nodes in the table. */
  public long nodes() {
    return table.grid().size();
  }

  /** Returns the number of nodes with a status. */
  public long count(NodeStatus status) {
    return counts.getOrDefault(status, 0L);
  }
}
