package foreguard.internal.fit;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The variances of all that is random in a log, in one vector: each state's noise, and then the
 * <em>shocks</em> that move the plant off its model. Those are each state's drift, the jitter of
 * the delay, inputs that were sent between the rows, and each disturbance's gusts.
 */
final class Variances {
  /** No sensor is taken to be finer than this share of its state's range. */
  private static final double RESOLUTION = 1e-6;

  /**
   * The least variance of a step's drift, against the noise. It keeps the filter well conditioned.
   */
  private static final double LEAST_DRIFT = 1e-6;

  private static final double LARGEST_FACTOR = 30;

  final double[] values;

  /** The position of the jitter. The unlogged inputs and the gusts follow it. */
  final int jitter;

  private final FreeModel model;
  private final double period;

  /** The power of each variance's next correction, signed as its last one was. */
  private final double[] powers;

  /** Starts from the errors of one step of the stated model, as if all of them were drift. */
  Variances(Replay replay) {
    model = replay.model;
    period = replay.log.period;
    int n = model.stateCount;
    jitter = 2 * n;
    values = new double[jitter + 2 + model.disturbances.ranges().size()];
    powers = new double[values.length];
    for (int row = 1; row < replay.log.size(); row++) {
      double[] state = replay.measured(row - 1, model.stated);
      replay.advance(state, row, model.stated);
      for (int i = 0; i < n; i++) {
        double error = replay.innovation(state, row, i, model.stated);
        values[n + i] +=
            Double.isFinite(error)
                ? Math.min(error * error, model.scales[i] * model.scales[i]) / replay.log.duration()
                : 0;
      }
    }
    for (int i = 0; i < n; i++) {
      values[i] = Math.min(Math.pow(roughness(replay, i), 2), values[n + i] * period / 2);
    }
    values[jitter] = period * period / 10;
    values[jitter + 1] = 0.1;
    keepAboveZero();
  }

  /** Returns a bound on the deviation of a state's white noise, which needs no model. */
  static double roughness(Replay replay, int i) {
    Log log = replay.log;
    double[] seen =
        IntStream.range(0, log.size())
            .filter(k -> log.given[k][i])
            .mapToDouble(k -> log.values[k][i])
            .toArray();
    double sum = 0;
    for (int k = 2; k < seen.length; k++) {
      sum += Math.pow(replay.model.wrapped(i, seen[k] - 2 * seen[k - 1] + seen[k - 2]), 2);
    }
    return Math.sqrt(sum / (6 * (seen.length - 2)));
  }

  /**
   * Moves towards the greatest likelihood, by MacKay's fixed point: each variance is multiplied by
   * the ratio of the energy that the smoother gives its term to that which it expects. Returns the
   * largest slope of the log likelihood by the logarithm of a variance.
   */
  double learn(double[] energy, double[] expected) {
    double slope = 0;
    double[] before = values.clone();
    for (int c = 0; c < jitter + 2; c++) {
      if (expected[c] > 0 && energy[c] >= 0) {
        double sign = Math.signum(energy[c] - expected[c]);
        powers[c] = sign * (sign * powers[c] > 0 ? Math.min(8, 1.5 * Math.abs(powers[c])) : 1);
        double factor = Math.pow(energy[c] / expected[c], Math.abs(powers[c]));
        values[c] *= Math.max(1 / LARGEST_FACTOR, Math.min(LARGEST_FACTOR, factor));
      }
    }
    keepAboveZero();
    for (int c = 0; c < values.length; c++) {
      boolean stuck = energy[c] < expected[c] && values[c] > 0.999 * before[c] && isLeast(c);
      slope = Math.max(slope, stuck ? 0 : before[c] * Math.abs(energy[c] - expected[c]) / 2);
    }
    return slope;
  }

  private boolean isLeast(int c) {
    return values[c] <= least(c);
  }

  private void keepAboveZero() {
    Arrays.setAll(values, c -> Math.max(values[c], least(c)));
    values[jitter] = Math.min(values[jitter], 25 * period * period);
  }

  private double least(int c) {
    int n = model.stateCount;
    if (c < n) {
      return Math.pow(RESOLUTION * model.scales[c], 2);
    }
    return c < jitter
        ? LEAST_DRIFT * values[c - n] / period
        : c < jitter + 2 ? 1e-8 * period * period : 0;
  }
}
