package foreguard.internal.grid;

import java.io.Serializable;
import java.util.BitSet;

/**
 * A batch to solve.
 *
 * @param settled the positions in its box whose orbits came from a checkpoint with another layout
 */
record BatchRequest(int batch, BitSet settled) implements Serializable {
  static BatchRequest whole(int batch) {
    return new BatchRequest(batch, new BitSet(0));
  }
}
