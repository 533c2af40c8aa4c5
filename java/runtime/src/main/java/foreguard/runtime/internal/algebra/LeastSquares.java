package foreguard.runtime.internal.algebra;

import static foreguard.runtime.internal.search.Vectors.dot;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Drives a few residuals to zero by Levenberg and Marquardt's method, with difference quotients.
 */
public final class LeastSquares {
  private static final int ITERATIONS = 100;
  private static final double DIFFERENCE = 1e-8;

  private final UnaryOperator<double[]> residuals;
  private final double[] scales;

  /** Prepares for unknowns of the given sizes. */
  public LeastSquares(UnaryOperator<double[]> residuals, double[] scales) {
    this.residuals = residuals;
    this.scales = scales;
  }

  /** Returns a point if the residuals' norm gets below a bound. It aims for a hundredth of that. */
  public Optional<double[]> root(double[] start, double enough) {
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
    double[][] gradient = Matrices.product(columns, Matrices.transposed(new double[][] {errors}));
    double[][] step =
        Matrices.solve(Matrices.product(columns, Matrices.transposed(columns)), damping, gradient);
    double[] next = new double[n];
    Arrays.setAll(next, i -> point[i] - scales[i] * step[i][0]);
    return next;
  }
}
