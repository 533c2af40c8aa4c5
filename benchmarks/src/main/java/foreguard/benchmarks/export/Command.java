package foreguard.benchmarks.export;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** One call of a filter, which both Java and native/filter/tests/driver.c obey. */
@SuppressWarnings("ArrayRecordComponent") // Commands are never compared.
record Command(Kind kind, double... given) {
  /** In the driver's order. */
  enum Kind {
    INIT,
    CONFIGURE,
    ADD,
    REMOVE,
    PLACE,
    TURN,
    SHIFT,
    VARY_SHIFT,
    STEP
  }

  static Command joining(Kind kind, double[]... parts) {
    return new Command(kind, Arrays.stream(parts).flatMapToDouble(Arrays::stream).toArray());
  }

  /** Returns the driver's shift that varies. */
  static double wave(double height, double period, double time) {
    return height * Math.abs(time / period - Math.floor(time / period) - 0.5);
  }

  @SuppressWarnings("EnumOrdinal")
  byte[] bytes() {
    var bytes = ByteBuffer.allocate(Double.BYTES * (given.length + 2));
    bytes
        .order(ByteOrder.LITTLE_ENDIAN)
        .asDoubleBuffer()
        .put(given.length + 1)
        .put(kind.ordinal())
        .put(given);
    return bytes.array();
  }
}
