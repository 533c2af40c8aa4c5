package foreguard.internal.symbolic;

import foreguard.runtime.internal.tape.Op;
import java.util.Arrays;

/**
 * The storage behind a graph: each distinct entry once, operands before their users.
 *
 * <p>A node is {@code 2 * entry}, plus 1 if it stands for the entry's negative. Negation therefore
 * costs nothing, and x and -x share all their work.
 */
final class NodeTable {
  static final int ABSENT = -1;

  /** The constants 0 and 1, which every table starts with. */
  static final int ZERO = 0;

  static final int ONE = 2;

  private static final int INPUT = -1;
  private static final int CONSTANT = -2;
  private static final int WIDTH = 4;

  /** {kind, a, b, c} for each entry; a constant keeps its bits in a and b. */
  private int[] cells = new int[WIDTH * 256];

  /** Open addressing: an entry plus 1, or 0 where free. */
  private int[] buckets = new int[512];

  private int size;

  NodeTable() {
    constant(0);
    constant(1);
  }

  static int negateIf(boolean negate, int node) {
    return negate && node != ZERO ? node ^ 1 : node;
  }

  static int entry(int node) {
    return node >> 1;
  }

  static int node(int entry) {
    return entry << 1;
  }

  static boolean isNegated(int node) {
    return (node & 1) != 0;
  }

  static int unsigned(int node) {
    return node & ~1;
  }

  int size() {
    return size;
  }

  int input(int position) {
    return intern(INPUT, position, 0, 0);
  }

  int constant(double value) {
    long bits = Double.doubleToLongBits(Math.abs(value));
    return negateIf(value < 0, intern(CONSTANT, (int) (bits >>> 32), (int) bits, 0));
  }

  /** Returns the node of a constant that is already stored, or {@link #ABSENT}. */
  int findConstant(long bits) {
    int found = buckets[bucket(CONSTANT, (int) (bits >>> 32), (int) bits, 0)];
    return found == 0 ? ABSENT : node(found - 1);
  }

  int operation(Op op, int a, int b, int c) {
    return intern(op.code(), a, b, c);
  }

  boolean isInput(int node) {
    return kind(node) == INPUT;
  }

  boolean isConstant(int node) {
    return kind(node) == CONSTANT;
  }

  boolean isOperation(int node) {
    return kind(node) >= 0;
  }

  /** Returns whether the node's entry is this operation, whatever the node's sign. */
  boolean is(int node, Op op) {
    return kind(node) == op.code();
  }

  Op op(int node) {
    return Op.ofCode(kind(node));
  }

  int arity(int node) {
    int kind = kind(node);
    return kind < 0 ? 0 : Op.ofCode(kind).arity();
  }

  /** Returns an operand of the node's entry, or the position of an input. */
  int operand(int node, int position) {
    return cells[WIDTH * (node >> 1) + 1 + position];
  }

  double value(int node) {
    long bits = ((long) operand(node, 0) << 32) | Integer.toUnsignedLong(operand(node, 1));
    double magnitude = Double.longBitsToDouble(bits);
    return isNegated(node) ? -magnitude : magnitude;
  }

  /** Returns the unsigned nodes that the roots need, the roots included, in ascending order. */
  int[] below(int... roots) {
    return belowFrom(0, roots);
  }

  /** Returns those of them that are stored from an entry on. */
  int[] belowFrom(int first, int[] roots) {
    boolean[] seen = new boolean[size];
    int[] found = new int[size];
    int count = 0;
    int top = first - 1;
    for (int root : roots) {
      seen[root >> 1] = true;
      top = Math.max(top, root >> 1);
    }
    for (int at = top; at >= first; at--) {
      if (seen[at]) {
        found[size - ++count] = at << 1;
        for (int i = arity(at << 1); i > 0; i--) {
          seen[cells[WIDTH * at + i] >> 1] = true;
        }
      }
    }
    return Arrays.copyOfRange(found, size - count, size);
  }

  private int kind(int node) {
    return cells[WIDTH * (node >> 1)];
  }

  private int intern(int kind, int a, int b, int c) {
    int bucket = bucket(kind, a, b, c);
    if (buckets[bucket] != 0) {
      return node(buckets[bucket] - 1);
    }
    int at = WIDTH * size;
    cells[at] = kind;
    cells[at + 1] = a;
    cells[at + 2] = b;
    cells[at + 3] = c;
    buckets[bucket] = ++size;
    if (WIDTH * size == cells.length) {
      grow();
    }
    return node(size - 1);
  }

  private void grow() {
    cells = Arrays.copyOf(cells, 2 * cells.length);
    buckets = new int[2 * buckets.length];
    for (int entry = 0; entry < size; entry++) {
      int at = WIDTH * entry;
      buckets[bucket(cells[at], cells[at + 1], cells[at + 2], cells[at + 3])] = entry + 1;
    }
  }

  private int bucket(int kind, int a, int b, int c) {
    long golden = 0x9e3779b97f4a7c15L;
    long hash = (((kind * golden + a) * golden + b) * golden + c) * golden;
    int mask = buckets.length - 1;
    int bucket = (int) (hash >>> 33) & mask;
    while (buckets[bucket] != 0) {
      int at = WIDTH * (buckets[bucket] - 1);
      if (cells[at] == kind && cells[at + 1] == a && cells[at + 2] == b && cells[at + 3] == c) {
        break;
      }
      bucket = (bucket + 1) & mask;
    }
    return bucket;
  }
}
