package foreguard.benchmarks.export;

import foreguard.runtime.FilterStatus;
import foreguard.runtime.PlantEstimate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What a step gave.
 *
 * @param readings those of the driver. For a table, the binding obstacle; H at the state; and the
 *     first obstacle's barrier, clearance and breach; and whether the fallback acts
 * @param estimate the delay; whether the bounds are exceeded; and each state's noise, gain, bias
 *     and rate error
 * @param knots the input, state and time at each knot of C's plan
 * @param firstSpan the periods for which that plan's input 1 is held
 * @param isFallback whether that plan ends under the fallback
 * @param isResumed whether it is the rest of an earlier tube
 * @param hasTube whether it has a new one
 */
@SuppressWarnings("ArrayRecordComponent") // They are compared to a tolerance.
record Answer(
    FilterStatus status,
    double nanos,
    double[] readings,
    double[] estimate,
    double[] input,
    double[][] knots,
    int firstSpan,
    boolean isFallback,
    boolean isResumed,
    boolean hasTube) {
  /** Returns whether the statuses are equal, and the inputs within a hundredth of each range. */
  boolean isNear(Answer other, IntToDoubleFunction widths) {
    return status == other.status
        && IntStream.range(0, input.length)
            .allMatch(i -> areNear(input[i], other.input[i], widths.applyAsDouble(i) / 100));
  }

  /** Returns Java's answer, which has no plan. */
  static Answer ofJava(
      FilterStatus status,
      long nanos,
      double[] readings,
      double[] input,
      PlantEstimate seen,
      int states) {
    double[] estimate =
        DoubleStream.concat(
                DoubleStream.of(seen.delay(), seen.exceedsBounds() ? 1 : 0),
                IntStream.range(0, states)
                    .boxed()
                    .flatMapToDouble(
                        i ->
                            DoubleStream.of(
                                seen.noise(i), seen.gain(i), seen.bias(i), seen.rateError(i))))
            .toArray();
    return new Answer(
        status, (double) nanos, readings, estimate, input, new double[0][], 0, false, false, false);
  }

  boolean readsAs(Answer other) {
    return areNear(readings, other.readings);
  }

  boolean estimatesAs(Answer other) {
    return areNear(estimate, other.estimate);
  }

  static boolean areNear(double[] one, double[] other) {
    return IntStream.range(0, one.length).allMatch(i -> areNear(one[i], other[i], 1e-6));
  }

  static boolean areNear(double one, double other, double tolerance) {
    return Double.compare(one, other) == 0 || Math.abs(one - other) <= tolerance;
  }
}
