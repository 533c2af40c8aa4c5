package foreguard.runtime.internal.grid;

import foreguard.runtime.Grid;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.NodeStatus;
import java.util.Arrays;
import java.util.Locale;

/**
 * A value and a status code for each node. They are kept in chunks, because a heap may have room
 * for a table and yet no single gap of its size.
 */
public final class NodeStore {
  private static final int CHUNK_BITS = 24;
  private static final int CHUNK_LENGTH = 1 << CHUNK_BITS;
  private static final int BYTES_PER_NODE = Double.BYTES + 1;
  private static final double MEGABYTE = 1 << 20;

  private final double[][] values;
  private final byte[][] codes;

  private NodeStore(long size) {
    int chunks = (int) ((size + CHUNK_LENGTH - 1) >>> CHUNK_BITS);
    values = new double[chunks][];
    codes = new byte[chunks][];
    for (int chunk = 0; chunk < chunks; chunk++) {
      int length = (int) Math.min(CHUNK_LENGTH, size - ((long) chunk << CHUNK_BITS));
      values[chunk] = new double[length];
      codes[chunk] = new byte[length];
      Arrays.fill(values[chunk], Double.NEGATIVE_INFINITY);
      Arrays.fill(codes[chunk], NodeStatus.NOT_CONVERGED.code());
    }
  }

  /** Returns a store in which no node has a value, or explains that the heap is too small. */
  public static NodeStore allocate(Grid grid) {
    checkHeap(grid);
    try {
      return new NodeStore(grid.size());
    } catch (OutOfMemoryError e) {
      throw new InvalidInputException(heapTooSmall(grid), e);
    }
  }

  /** Refuses a grid whose table could not fit even in an empty heap. */
  public static void checkHeap(Grid grid) {
    if (bytes(grid) > Runtime.getRuntime().maxMemory()) {
      throw new InvalidInputException(heapTooSmall(grid));
    }
  }

  /** Returns the size of a grid's table, in memory and very nearly on disk. */
  public static long bytes(Grid grid) {
    return grid.size() * BYTES_PER_NODE;
  }

  private static String heapTooSmall(Grid grid) {
    double needed = Math.ceil(bytes(grid) / MEGABYTE);
    return String.format(
        Locale.ROOT,
        "a table of %,d nodes needs %,.0f MB, more than is free under the Java heap limit of %,.0f"
            + " MB; raise the limit with -Xmx%.0fm, or use fewer points",
        grid.size(),
        needed,
        Runtime.getRuntime().maxMemory() / MEGABYTE,
        1.5 * needed + 256);
  }

  /** Returns a node's value. */
  public double value(long node) {
    return values[(int) (node >>> CHUNK_BITS)][(int) node & (CHUNK_LENGTH - 1)];
  }

  /** Returns a node's status code. */
  public byte code(long node) {
    return codes[(int) (node >>> CHUNK_BITS)][(int) node & (CHUNK_LENGTH - 1)];
  }

  /** Sets a node. Only the code that is making a table may do so. */
  public void set(long node, double value, byte code) {
    values[(int) (node >>> CHUNK_BITS)][(int) node & (CHUNK_LENGTH - 1)] = value;
    codes[(int) (node >>> CHUNK_BITS)][(int) node & (CHUNK_LENGTH - 1)] = code;
  }

  /** Returns the values in node order, without copying. */
  public double[][] valueChunks() {
    return values;
  }

  /** Returns the status codes in node order, without copying. */
  public byte[][] codeChunks() {
    return codes;
  }
}
