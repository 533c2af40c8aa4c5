package foreguard.internal.fit;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How far a log lies from the model's own motions. The log is cut into windows of half a horizon,
 * and the nearest motion is found in each, with only the freedom that a problem can declare. So the
 * errors hold the noise, and also whatever the model lacks.
 */
final class Misfit {
  private static final int FEWEST_ROWS = 25;

  /** The share of the errors from which their tail is extrapolated. */
  private static final double TAIL = 0.02;

  /** Under an exponential tail, one log in so many would pass a state's bound. Most are thinner. */
  private static final double LOGS = 100;

  /** By state and row, the measurement less the model. NaN where it is unknown. */
  final double[][] errors;

  /** By disturbance and window, its mean. */
  final double[][] gusts;

  /** The same errors, enlarged by what each window's motion took up of them. */
  private final double[][] sizes;

  private final double[] deviations;

  Misfit(Estimate estimate, double[] unknowns, Spikes spikes) {
    Replay replay = estimate.replay;
    FreeModel model = replay.model;
    Log log = replay.log;
    int n = model.stateCount;
    double length = Math.max(FEWEST_ROWS, model.problem.horizon() / 2 / log.period);
    int windows = (int) Math.max(1, log.size() / length);
    boolean[] starts = estimate.starts.clone();
    IntStream.range(0, windows)
        .forEach(w -> starts[(int) ((long) w * log.size() / windows)] = true);
    double[] variances = estimate.variances.values.clone();
    for (int i = 0; i < n; i++) {
      variances[i] += variances[n + i] * length * log.period / 6;
      variances[n + i] = 0;
    }
    // Late and lost inputs get ample room, since they are not noise.
    int jitter = estimate.variances.jitter;
    variances[jitter] = estimate.jitters ? 4 * variances[jitter] : 0;
    variances[jitter + 1] *= 4;
    gusts = new double[model.disturbances.ranges().size()][windows];
    for (int d = 0; d < gusts.length; d++) {
      variances[jitter + 2 + d] = Math.pow(model.disturbances.range(d).width(), 2);
    }
    var pass = new Smoother(replay, unknowns, variances, starts);
    errors = new double[n][log.size()];
    sizes = new double[n][log.size()];
    for (int row = 0; row < log.size(); row++) {
      for (int i = 0; i < n; i++) {
        double offset = unknowns[model.offset(i)];
        errors[i][row] = pass.terms[row][i] + offset;
        sizes[i][row] = Math.abs(pass.terms[row][i] / Math.sqrt(pass.shares[row][i]) + offset);
      }
      for (int d = 0; d < gusts.length; d++) {
        double gust = unknowns[model.constants.size() + d] + pass.terms[row][jitter + 2 + d];
        gusts[d][(int) ((long) row * windows / log.size())] += gust * windows / log.size();
      }
    }
    deviations = new double[n];
    Arrays.setAll(
        deviations, i -> Math.sqrt(Arrays.stream(sorted(i)).map(e -> e * e).average().orElse(0)));
    for (int i = 0; i < n; i++) {
      for (int row = 0; row < log.size(); row++) {
        if (spikes.heights[i][row] != 0) {
          errors[i][row] = spikes.heights[i][row];
          sizes[i][row] = Math.abs(errors[i][row]);
        }
      }
    }
  }

  /** Returns the root mean square of a state's errors, apart from spikes. */
  double deviation(int state) {
    return deviations[state];
  }

  /** Returns a bound on a state's errors that another log should keep too. */
  double bound(int state) {
    double[] sorted = sorted(state);
    int count = Math.min(sorted.length - 1, (int) Math.max(10, TAIL * sorted.length));
    if (count < 1) {
      return 0;
    }
    double threshold = sorted[sorted.length - 1 - count];
    double excess =
        Arrays.stream(sorted, sorted.length - count, sorted.length).average().orElseThrow()
            - threshold;
    return Math.max(1.05 * sorted[sorted.length - 1], threshold + excess * Math.log(count * LOGS));
  }

  /**
   * Returns the row of a state's largest error if that stands far above nearly all others, or -1.
   */
  int glitch(int state) {
    double[] sorted = sorted(state);
    int last = sorted.length - 1;
    return last > 100 && sorted[last] > 4 * sorted[(int) ((1 - TAIL) * last)]
        ? IntStream.range(0, sizes[state].length)
            .filter(row -> sizes[state][row] == sorted[last])
            .findFirst()
            .orElseThrow()
        : -1;
  }

  private double[] sorted(int state) {
    return Arrays.stream(sizes[state]).filter(Double::isFinite).sorted().toArray();
  }
}
