package foreguard.internal.fit;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Single measurements that stand far off both neighbours. Least squares would chase them. */
final class Spikes {
  /** A spike is so many times as high as all but this share of a state's steps. */
  private static final double HEIGHT = 8;

  private static final double SHARE = 0.05;

  /** The log with their cells empty. */
  final Log cleaned;

  /** By state and row, the height of a spike, or 0. */
  final double[][] heights;

  Spikes(FreeModel model, Log log) {
    double[][] values = Arrays.stream(log.values).map(double[]::clone).toArray(double[][]::new);
    boolean[][] given = Arrays.stream(log.given).map(boolean[]::clone).toArray(boolean[][]::new);
    heights = new double[model.stateCount][log.size()];
    for (int i = 0; i < model.stateCount; i++) {
      int state = i;
      int[] rows = IntStream.range(0, log.size()).filter(k -> log.given[k][state]).toArray();
      double[] steps = new double[rows.length - 1];
      Arrays.setAll(
          steps,
          k -> model.wrapped(state, log.values[rows[k + 1]][state] - log.values[rows[k]][state]));
      double usual =
          Arrays.stream(steps)
              .map(Math::abs)
              .sorted()
              .toArray()[(int) ((1 - SHARE) * steps.length)];
      for (int k = 1; k < steps.length && usual > 0; k++) {
        double height = (steps[k - 1] - steps[k]) / 2;
        if (Math.abs(height) > HEIGHT * usual
            && Math.abs(steps[k - 1] + steps[k]) < Math.abs(height) / 2) {
          heights[i][rows[k]] = height;
          values[rows[k]][i] -= height;
          given[rows[k]][i] = false;
        }
      }
    }
    cleaned = new Log(log.source, log.times, values, given);
  }
}
