package foreguard.internal.output;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.NodeStatus;
import java.util.Optional;

/** What the user of a stored table must hear again, since its maker may be someone else. */
public final class Caveats {
  private Caveats() {}

  /** Returns a warning if the values were imported. An import marks all of its values. */
  public static Optional<String> imported(BarrierTable table) {
    long node = 0;
    while (node < table.grid().size() - 1 && !table.nodeStatus(node).hasValue()) {
      node++;
    }
    return table.nodeStatus(node) == NodeStatus.IMPORTED
        ? Optional.of(
            "this table was imported: no witness backs its values, which may be higher than H."
                + " Synthesize its problem for certified ones.")
        : Optional.empty();
  }
}
