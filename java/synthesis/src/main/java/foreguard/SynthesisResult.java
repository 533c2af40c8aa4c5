package foreguard;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.NodeStatus;
import java.util.List;
import java.util.function.ToLongFunction;

/** A finished table, with what it took and what its user should know. */
public final class SynthesisResult {
  private final BarrierTable table;
  private final ToLongFunction<NodeStatus> census;
  private final long solves;
  private final long resumed;
  private final double seconds;
  private final List<String> warnings;

  SynthesisResult(
      BarrierTable table,
      ToLongFunction<NodeStatus> census,
      long solves,
      long resumed,
      double seconds,
      List<String> warnings) {
    this.table = table;
    this.census = census;
    this.solves = solves;
    this.resumed = resumed;
    this.seconds = seconds;
    this.warnings = List.copyOf(warnings);
  }

  /** Returns the table. */
  public BarrierTable table() {
    return table;
  }

  /** Returns the number of nodes in the table. */
  public long nodes() {
    return table.grid().size();
  }

  /** Returns the number of nodes with a status. */
  public long count(NodeStatus status) {
    return census.applyAsLong(status);
  }

  /** Returns how often this run called IPOPT. */
  public long solves() {
    return solves;
  }

  /** Returns the number of nodes that came from a checkpoint. */
  public long resumed() {
    return resumed;
  }

  /** Returns the time of this run, from compiling the problem to the finished table in memory. */
  public double seconds() {
    return seconds;
  }

  /** Returns broken assumptions, unused symmetries, nodes with no value and the like, in words. */
  public List<String> warnings() {
    return warnings;
  }
}
