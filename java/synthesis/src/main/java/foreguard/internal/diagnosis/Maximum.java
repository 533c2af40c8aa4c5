package foreguard.internal.diagnosis;

import java.util.Comparator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The largest of some measurements, and the state at which it was taken. */
public final class Maximum {
  private double value;
  private double @Nullable [] state;

  /** Starts from a floor, which stays the value, with no state, until something exceeds it. */
  public Maximum(double floor) {
    value = floor;
  }

  /** Returns the first of the indices below a count that have the largest score. */
  public static int indexAmong(int count, ToDoubleFunction<Integer> score) {
    return IntStream.range(0, count).boxed().max(Comparator.comparingDouble(score)).orElseThrow();
  }

  public void offer(double measurement, double[] at) {
    if (measurement > value) {
      value = measurement;
      state = at.clone();
    }
  }

  public double value() {
    return value;
  }

  public double @Nullable [] state() {
    return state;
  }
}
