package foreguard.benchmarks.export;

import java.util.Arrays;
import java.util.function.Consumer;

/**
 * One call to a problem's filter.
 *
 * @param numbers its arguments, as native/filter/tests/problem_driver.c reads them
 * @param inJava makes the same call to Java's filter; for a step it does nothing
 */
@SuppressWarnings("ArrayRecordComponent") // Calls are never compared.
record Call(Kind kind, double[] numbers, Consumer<JavaProblem> inJava) {
  /** In the driver's order. */
  enum Kind {
    RESTART,
    STEP,
    CLOUD,
    SCAN,
    MAP,
    PARAMETER
  }

  static Call of(Kind kind, Consumer<JavaProblem> inJava, double[]... parts) {
    return new Call(kind, Arrays.stream(parts).flatMapToDouble(Arrays::stream).toArray(), inJava);
  }
}
