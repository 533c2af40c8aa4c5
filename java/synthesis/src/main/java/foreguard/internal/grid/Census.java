package foreguard.internal.grid;

import foreguard.runtime.NodeStatus;
import java.util.function.LongFunction;

/** Numbered states, counted by status. */
public final class Census {
  private final long size;
  private final long[] counts = new long[NodeStatus.values().length];
  private final long[] firsts = new long[counts.length];

  /** Counts the statuses at the positions from 0 up to {@code size}. */
  public Census(long size, LongFunction<NodeStatus> statuses) {
    this.size = size;
    for (long position = 0; position < size; position++) {
      int code = statuses.apply(position).code();
      if (counts[code]++ == 0) {
        firsts[code] = position;
      }
    }
  }

  /** Returns the number of states with a status. */
  public long count(NodeStatus status) {
    return counts[status.code()];
  }

  long first(NodeStatus status) {
    return firsts[status.code()];
  }

  long size() {
    return size;
  }
}
