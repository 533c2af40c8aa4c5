package foreguard.internal.checkpoint;

import foreguard.runtime.NodeStatus;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;

/**
 * The nodes that one batch settled. It names each node, so it can be put in a table without knowing
 * how the grid was cut into batches.
 *
 * <p>Encoded, it is the layout (8 bytes), the batch (4), the solves (8) and the node count (4), and
 * then for each node its distance from the one before (a zigzag varint), its value (8) and its
 * status (1). Numbers are big-endian.
 *
 * @param layout the fingerprint of the way the grid was cut, or {@link #NO_LAYOUT}
 * @param batch the batch's number in that layout
 * @param solves the calls of IPOPT that it took
 */
@SuppressWarnings("ArrayRecordComponent") // Results are handed on, never compared or shared.
public record BatchResult(
    long layout, int batch, long solves, long[] nodes, double[] values, byte[] status) {

  /** The layout of a result that holds only part of its batch. */
  public static final long NO_LAYOUT = 0;

  /** The usual encoded size of a node. */
  public static final int BYTES_PER_NODE = 11;

  private static final int HEADER_BYTES = 24;
  private static final int LEAST_NODE_BYTES = 10;
  private static final int MOST_NODE_BYTES = 19;
  private static final NodeStatus[] STATUSES = NodeStatus.values();

  /** Returns the number of nodes. */
  public int size() {
    return nodes.length;
  }

  /** Returns the form that checkpoints store and clusters send. */
  public byte[] encode() {
    ByteBuffer out = ByteBuffer.allocate(HEADER_BYTES + MOST_NODE_BYTES * size());
    out.putLong(layout).putInt(batch).putLong(solves).putInt(size());
    long previous = 0;
    for (int i = 0; i < size(); i++) {
      putVarint(out, nodes[i] - previous);
      out.putDouble(values[i]).put(status[i]);
      previous = nodes[i];
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  /** Reads the next result, or nothing if the bytes are not a result on a grid of this size. */
  public static Optional<BatchResult> decode(ByteBuffer in, long gridSize) {
    try {
      long layout = in.getLong();
      int batch = in.getInt();
      long solves = in.getLong();
      int size = in.getInt();
      if (batch < 0 || size < 0 || size > in.remaining() / LEAST_NODE_BYTES) {
        return Optional.empty();
      }
      var result =
          new BatchResult(layout, batch, solves, new long[size], new double[size], new byte[size]);
      return result.readNodes(in, gridSize) ? Optional.of(result) : Optional.empty();
    } catch (BufferUnderflowException cutOff) {
      return Optional.empty();
    }
  }

  private boolean readNodes(ByteBuffer in, long gridSize) {
    long node = 0;
    for (int i = 0; i < size(); i++) {
      node += getVarint(in);
      nodes[i] = node;
      values[i] = in.getDouble();
      status[i] = in.get();
      if (node < 0 || node >= gridSize || !agree(values[i], status[i])) {
        return false;
      }
    }
    return true;
  }

  private static boolean agree(double value, byte code) {
    if (code < 0 || code >= STATUSES.length) {
      return false;
    }
    return NodeStatus.ofCode(code).hasValue()
        ? Double.isFinite(value)
        : value == Double.NEGATIVE_INFINITY;
  }

  private static void putVarint(ByteBuffer out, long number) {
    long bits = (number << 1) ^ (number >> 63);
    for (; (bits & ~0x7FL) != 0; bits >>>= 7) {
      out.put((byte) (bits | 0x80));
    }
    out.put((byte) bits);
  }

  private static long getVarint(ByteBuffer in) {
    long bits = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      byte next = in.get();
      bits |= (next & 0x7FL) << shift;
      if (next >= 0) {
        break;
      }
    }
    return (bits >>> 1) ^ -(bits & 1);
  }
}
