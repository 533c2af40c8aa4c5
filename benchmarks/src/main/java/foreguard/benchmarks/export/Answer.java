package foreguard.benchmarks.export;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.FilterStatus;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What a step gave.
 *
 * @param readings the binding obstacle; H at the state; the first obstacle's barrier, clearance and
 *     breach; and the plan's size and last time
 */
@SuppressWarnings("ArrayRecordComponent") // They are compared to a tolerance.
record Answer(FilterStatus status, double nanos, double[] readings, double[] input) {
  private static final int BEFORE_INPUT = 9;
  private static final double TOLERANCE = 1e-6;

  @SuppressWarnings("EnumOrdinal") // C numbers the statuses in this order.
  static Answer read(InputStream in, int inputs) throws IOException {
    double[] all = new double[BEFORE_INPUT + inputs];
    byte[] bytes = new byte[Double.BYTES * all.length];
    new DataInputStream(in).readFully(bytes);
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().get(all);
    return new Answer(
        FilterStatus.values()[(int) all[0]],
        all[1],
        Arrays.copyOfRange(all, 2, BEFORE_INPUT),
        Arrays.copyOfRange(all, BEFORE_INPUT, all.length));
  }

  /** Returns whether the statuses are equal, and the inputs within 1e-6 of U's width. */
  boolean agreesWith(Answer other, BarrierTable table) {
    return status == other.status
        && IntStream.range(0, input.length)
            .allMatch(
                i -> areNear(input[i], other.input[i], table.inputMax(i) - table.inputMin(i)));
  }

  boolean readsAs(Answer other) {
    return IntStream.range(0, readings.length)
        .allMatch(i -> areNear(readings[i], other.readings[i], 1));
  }

  private static boolean areNear(double one, double other, double scale) {
    return Double.compare(one, other) == 0 || Math.abs(one - other) <= TOLERANCE * scale;
  }
}
