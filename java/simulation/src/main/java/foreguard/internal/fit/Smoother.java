package foreguard.internal.fit;

import static foreguard.runtime.internal.algebra.Matrices.product;
import static foreguard.runtime.internal.algebra.Matrices.transposed;
import static foreguard.runtime.internal.search.Vectors.dot;

import foreguard.internal.fit.Shocks.Shock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One pass of an extended Kalman filter over a log, and of the disturbance smoother back over it.
 * Measurements are taken one at a time, so nothing is inverted and empty cells are skipped (Durbin
 * and Koopman, Time Series Analysis by State Space Methods).
 */
final class Smoother {
  /** The way back spans at most so many rows at once, which bounds the memory. */
  private static final int STRETCH = 2000;

  /** By row, whether the filter starts there, from the measurement. */
  final boolean[] starts;

  /**
   * By row and state, the gain of a measurement, and 1 over its innovation's variance or else 0.
   */
  final double[][][] gains;

  final double[][] weights;

  /**
   * By row, each random term's estimate, in the order of {@link Variances}. Noise is NaN if unseen.
   */
  final double[][] terms;

  /** By row and state, the share of the noise's variance that is left in its estimate. */
  final double[][] shares;

  /** For each variance, the two parts of the slope of the log likelihood. */
  final double[] energy;

  final double[] expected;
  double logLikelihood;

  /** The rows to which the model has no finite step. */
  int failures;

  private final Replay replay;
  private final int n;
  private final double[] variances;
  private final double[][] innovations;

  /** The steps since the last way back. The first leads from the row {@code first}. */
  private final List<Shocks> steps = new ArrayList<>();

  private int first;
  private double[] state;
  private double[][] covariance;

  Smoother(Replay replay, double[] unknowns, double[] variances, boolean[] plannedStarts) {
    this.replay = replay;
    this.variances = variances;
    n = replay.model.stateCount;
    int rows = replay.log.size();
    starts = plannedStarts.clone();
    gains = new double[rows][n][n];
    weights = new double[rows][n];
    innovations = new double[rows][n];
    shares = new double[rows][n];
    terms = new double[rows][variances.length];
    energy = new double[variances.length];
    expected = new double[variances.length];
    state = new double[n];
    covariance = new double[n][n];
    for (int row = 0; row < rows; row++) {
      Arrays.fill(terms[row], 0, n, Double.NaN);
      if (steps.size() == STRETCH) {
        smooth();
      }
      starts[row] = starts[row] || !predict(row, unknowns);
      if (starts[row]) {
        smooth();
        start(row, unknowns);
      } else {
        correct(row, unknowns);
      }
    }
    smooth();
  }

  private void start(int row, double[] unknowns) {
    first = row;
    state = replay.measured(row, unknowns);
    covariance = new double[n][n];
    for (int i = 0; i < n; i++) {
      covariance[i][i] =
          replay.log.given[row][i] ? variances[i] : Math.pow(replay.model.scales[i] / 10, 2);
    }
  }

  private boolean predict(int row, double[] unknowns) {
    var step = new Shocks(replay, state, row, unknowns, variances);
    if (!step.isFinite()) {
      failures++;
      return false;
    }
    steps.add(step);
    state = step.end.clone();
    covariance = product(product(transposed(step.byState), covariance), step.byState);
    for (int i = 0; i < n; i++) {
      covariance[i][i] += variances[n + i] * duration(row);
      for (int j = 0; j <= i; j++) {
        for (Shock shock : step.all) {
          covariance[i][j] +=
              variances[shock.variance()] * shock.direction()[i] * shock.direction()[j];
        }
        covariance[j][i] = covariance[i][j];
      }
    }
    return true;
  }

  private void correct(int row, double[] unknowns) {
    for (int i = 0; i < n; i++) {
      if (replay.log.given[row][i]) {
        double weight = 1 / (Math.max(0, covariance[i][i]) + variances[i]);
        double innovation = replay.innovation(state, row, i, unknowns);
        double[] column = covariance[i].clone();
        for (int j = 0; j < n; j++) {
          double gain = weight * column[j];
          gains[row][i][j] = gain;
          state[j] += gain * innovation;
          for (int k = 0; k < n; k++) {
            covariance[j][k] -= gain * column[k];
          }
        }
        weights[row][i] = weight;
        innovations[row][i] = innovation;
        logLikelihood += (Math.log(weight) - weight * innovation * innovation) / 2;
      }
    }
  }

  /** Carries back r, the slope of the log likelihood by the state, and its variance. */
  private void smooth() {
    double[] r = new double[n];
    double[][] spread = new double[n][n];
    for (int row = first + steps.size(); row > first; row--) {
      for (int i = n - 1; i >= 0; i--) {
        if (weights[row][i] > 0) {
          double[] gain = gains[row][i];
          double[] pull = times(spread, gain);
          double error = weights[row][i] * innovations[row][i] - dot(gain, r);
          double variance = weights[row][i] + dot(gain, pull);
          record(row, i, error, variance);
          shares[row][i] = variances[i] * variance;
          r[i] += error;
          for (int j = 0; j < n; j++) {
            spread[i][j] -= pull[j];
            spread[j][i] -= pull[j];
          }
          spread[i][i] += variance;
        }
      }
      Shocks step = steps.get(row - first - 1);
      for (int i = 0; i < n; i++) {
        record(row, n + i, r[i] * Math.sqrt(duration(row)), spread[i][i] * duration(row));
      }
      for (Shock shock : step.all) {
        double[] along = shock.direction();
        record(row, shock.variance(), dot(along, r), dot(along, times(spread, along)));
      }
      r = times(step.byState, r);
      spread = product(product(step.byState, spread), transposed(step.byState));
    }
    first += steps.size();
    steps.clear();
  }

  private void record(int row, int term, double slope, double variance) {
    terms[row][term] = variances[term] * slope;
    energy[term] += slope * slope;
    expected[term] += variance;
  }

  private double duration(int row) {
    return replay.log.times[row] - replay.log.times[row - 1];
  }

  private static double[] times(double[][] matrix, double[] vector) {
    double[] product = new double[matrix.length];
    Arrays.setAll(product, i -> dot(matrix[i], vector));
    return product;
  }
}
