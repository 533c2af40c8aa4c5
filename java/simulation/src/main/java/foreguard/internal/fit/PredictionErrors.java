package foreguard.internal.fit;

import java.util.Arrays;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/**
 * The errors with which a Kalman filter of fixed gains predicts each row from those above it. A
 * prediction uses only the past, so feedback from the noise to the inputs does not bias their least
 * squares, as it does that of a simulation's errors. And an unstable plant stays near its log.
 */
record PredictionErrors(Replay replay, Smoother filter) {
  /** The stretches of a log whose slopes count as independent. */
  static final int BLOCKS = 20;

  /** A prediction that is further off, or not finite, counts as off by so many deviations. */
  private static final double LARGEST = 1e9;

  /** For weighted errors e with the Jacobian J: e'e, J'J, and J'e for each block as a row. */
  record Sums(double cost, RealMatrix curvature, RealMatrix slopes) {
    RealVector slope() {
      return slopes.preMultiply(MatrixUtils.createRealVector(BLOCKS).mapAdd(1));
    }
  }

  double cost(double[] unknowns) {
    double[] state = new double[replay.model.stateCount];
    double[] errors = new double[state.length];
    double cost = 0;
    for (int row = 0; row < replay.log.size(); row++) {
      step(row, unknowns, state, errors);
      for (double error : errors) {
        cost += error * error;
      }
    }
    return cost;
  }

  /** Returns the sums, with derivatives by the unknowns in units of {@code scales}. */
  Sums sums(double[] unknowns, double[] scales, double step) {
    int count = unknowns.length;
    int n = replay.model.stateCount;
    double[][] moved = new double[count + 1][];
    Arrays.setAll(moved, j -> unknowns.clone());
    for (int j = 0; j < count; j++) {
      moved[j][j] += step * scales[j];
    }
    double[][] states = new double[count + 1][n];
    double[][] errors = new double[count + 1][n];
    double[][] curvature = new double[count][count];
    double[][] slopes = new double[BLOCKS][count];
    double[] derivative = new double[count];
    double cost = 0;
    for (int row = 0; row < replay.log.size(); row++) {
      for (int j = 0; j <= count; j++) {
        step(row, moved[j], states[j], errors[j]);
      }
      double[] slope = slopes[(int) ((long) row * BLOCKS / replay.log.size())];
      for (int i = 0; i < n; i++) {
        double error = errors[count][i];
        cost += error * error;
        for (int j = 0; j < count; j++) {
          derivative[j] = (errors[j][i] - error) / step;
          slope[j] += derivative[j] * error;
          for (int k = 0; k <= j; k++) {
            curvature[j][k] += derivative[j] * derivative[k];
            curvature[k][j] = curvature[j][k];
          }
        }
      }
    }
    return new Sums(
        cost, MatrixUtils.createRealMatrix(curvature), MatrixUtils.createRealMatrix(slopes));
  }

  private void step(int row, double[] unknowns, double[] state, double[] errors) {
    Arrays.fill(errors, 0);
    if (filter.starts[row]) {
      System.arraycopy(replay.measured(row, unknowns), 0, state, 0, state.length);
      return;
    }
    replay.advance(state, row, unknowns);
    for (int i = 0; i < state.length; i++) {
      if (filter.weights[row][i] > 0) {
        double innovation = replay.innovation(state, row, i, unknowns);
        double error = innovation * Math.sqrt(filter.weights[row][i]);
        errors[i] = Math.abs(error) < LARGEST ? error : LARGEST;
        for (int j = 0; j < state.length; j++) {
          state[j] += filter.gains[row][i][j] * innovation;
        }
      }
    }
  }
}
