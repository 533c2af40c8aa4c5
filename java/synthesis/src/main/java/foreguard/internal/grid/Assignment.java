package foreguard.internal.grid;

import java.io.Serializable;
import java.util.BitSet;

/**
 * A batch to solve.
 *
 * @param settled the positions in its box whose orbits came from a checkpoint with another layout
 */
record Assignment(int batch, BitSet settled) implements Serializable {
  static Assignment whole(int batch) {
    return new Assignment(batch, new BitSet(0));
  }
}
