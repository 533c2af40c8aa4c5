package foreguard.check;

import org.jspecify.annotations.Nullable;

/** The largest of some measurements, and the state at which it was taken. */
final class Largest {
  private double value;
  private double @Nullable [] state;

  /** Starts from a floor, which stays the value, with no state, until something exceeds it. */
  Largest(double floor) {
    value = floor;
  }

  void offer(double measurement, double[] at) {
    if (measurement > value) {
      value = measurement;
      state = at.clone();
    }
  }

  double value() {
    return value;
  }

  double @Nullable [] state() {
    return state;
  }
}
