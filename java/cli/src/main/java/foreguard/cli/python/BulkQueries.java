package foreguard.cli.python;

import foreguard.runtime.BarrierTable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;

/**
 * Queries of many states. Each reads {@code count} rows, and writes a result for each: a status as
 * its ordinal or code. Buffers may be lent for the call only, so none is kept.
 */
@SuppressWarnings("EnumOrdinal") // A test holds Python's enums to the same order.
public final class BulkQueries {
  private static final int ROWS_AT_ONCE = 256;

  private BulkQueries() {}

  public static DoubleBuffer doubles(ByteBuffer bytes) {
    return bytes.order(ByteOrder.nativeOrder()).asDoubleBuffer();
  }

  /** Goes through small arrays, since single reads of a buffer would add a third to the time. */
  public static void value(BarrierTable table, DoubleBuffer rows, DoubleBuffer results, int count) {
    double[] state = new double[table.grid().dimension()];
    double[] values = new double[Math.min(count, ROWS_AT_ONCE)];
    double[] points = new double[values.length * state.length];
    for (int first = 0; first < count; first += values.length) {
      int size = Math.min(values.length, count - first);
      rows.get(first * state.length, points, 0, size * state.length);
      values(table, points, state, values, size);
      results.put(first, values, 0, size);
    }
  }

  private static void values(
      BarrierTable table, double[] points, double[] state, double[] values, int size) {
    for (int row = 0; row < size; row++) {
      for (int i = 0; i < state.length; i++) {
        state[i] = points[row * state.length + i];
      }
      values[row] = table.value(state);
    }
  }

  public static void status(
      BarrierTable table, DoubleBuffer rows, DoubleBuffer results, int count) {
    double[] state = new double[table.grid().dimension()];
    for (int row = 0; row < count; row++) {
      results.put(row, table.status(read(rows, row, state)).ordinal());
    }
  }

  public static void constraint(
      BarrierTable table, DoubleBuffer rows, DoubleBuffer results, int count) {
    double[] state = new double[table.grid().dimension()];
    for (int row = 0; row < count; row++) {
      results.put(row, table.constraint(read(rows, row, state)));
    }
  }

  public static void gradient(
      BarrierTable table, DoubleBuffer rows, DoubleBuffer results, int count) {
    double[] state = new double[table.grid().dimension()];
    double[] gradient = new double[state.length];
    for (int row = 0; row < count; row++) {
      table.gradient(read(rows, row, state), gradient);
      results.put(row * gradient.length, gradient);
    }
  }

  /** Each row is a state and then a direction. */
  public static void directionalDerivative(
      BarrierTable table, DoubleBuffer rows, DoubleBuffer results, int count) {
    double[] state = new double[table.grid().dimension()];
    double[] direction = new double[state.length];
    for (int row = 0; row < count; row++) {
      read(rows, 2 * row, state);
      results.put(row, table.directionalDerivative(state, read(rows, 2 * row + 1, direction)));
    }
  }

  public static void nodeValues(BarrierTable table, long first, DoubleBuffer results, int count) {
    for (int i = 0; i < count; i++) {
      results.put(i, table.nodeValue(first + i));
    }
  }

  public static void nodeStatuses(BarrierTable table, long first, DoubleBuffer results, int count) {
    for (int i = 0; i < count; i++) {
      results.put(i, table.nodeStatus(first + i).code());
    }
  }

  private static double[] read(DoubleBuffer rows, int row, double[] into) {
    for (int i = 0; i < into.length; i++) {
      into[i] = rows.get(row * into.length + i);
    }
    return into;
  }
}
