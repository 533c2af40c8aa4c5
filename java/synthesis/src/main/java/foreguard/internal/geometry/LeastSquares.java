package foreguard.internal.geometry;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Drives a few residuals to zero by Levenberg and Marquardt's method, with difference quotients.
 * Hipparchus has the method, but jlink cannot link that library, and poses must work without it.
 */
final class LeastSquares {
  private static final int ITERATIONS = 100;
  private static final double DIFFERENCE = 1e-8;

  private final UnaryOperator<double[]> residuals;
  private final double[] scales;

  LeastSquares(UnaryOperator<double[]> residuals, double[] scales) {
    this.residuals = residuals;
    this.scales = scales;
  }

  /** Returns a point if the residuals' norm gets below a bound. It aims for a hundredth of that. */
  Optional<double[]> root(double[] start, double enough) {
    double aim = enough / 100;
    double[] point = start;
    double[] errors = residuals.apply(point);
    double damping = 1e-3;
    for (int n = 0; n < ITERATIONS && dot(errors, errors) > aim * aim && damping < 1e6; n++) {
      double[] trial = step(point, errors, damping);
      double[] trialErrors = residuals.apply(trial);
      boolean better = dot(trialErrors, trialErrors) < dot(errors, errors);
      damping = better ? Math.max(1e-12, damping / 10) : damping * 10;
      point = better ? trial : point;
      errors = better ? trialErrors : errors;
    }
    return dot(errors, errors) <= enough * enough ? Optional.of(point) : Optional.empty();
  }

  private double[] step(double[] point, double[] errors, double damping) {
    int n = point.length;
    double[][] columns = new double[n][];
    for (int j = 0; j < n; j++) {
      double[] moved = point.clone();
      moved[j] += DIFFERENCE * scales[j];
      double[] column = residuals.apply(moved);
      Arrays.setAll(column, i -> (column[i] - errors[i]) / DIFFERENCE);
      columns[j] = column;
    }
    double[][] rows = new double[n][n + 1];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= n; j++) {
        rows[i][j] = dot(columns[i], j < n ? columns[j] : errors) + (i == j ? damping : 0);
      }
    }
    eliminate(rows);
    double[] next = new double[n];
    Arrays.setAll(next, i -> point[i] - scales[i] * rows[i][n] / rows[i][i]);
    return next;
  }

  /** Makes a positive definite system diagonal. */
  private static void eliminate(double[][] rows) {
    for (int pivot = 0; pivot < rows.length; pivot++) {
      for (int i = 0; i < rows.length; i++) {
        double factor = i == pivot ? 0 : rows[i][pivot] / rows[pivot][pivot];
        for (int j = pivot; j <= rows.length; j++) {
          rows[i][j] -= factor * rows[pivot][j];
        }
      }
    }
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
