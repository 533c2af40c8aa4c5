package foreguard.internal.robust;

import java.util.Arrays;

/**
 * How fast a disturbance must switch to do its worst to a linear system x' = A x. A mode with the
 * eigenvalue -s + iw is driven in time with its swings. If the disturbance is held for dt instead,
 * the mode's amplitude falls short by a share of about q (w dt)^2 / 24. Here q = 2 / (1 + exp(pi s
 * / w)) is the part of the amplitude that is owed to resonance.
 */
final class Resonance {
  private static final int ITERATIONS = 100;
  private static final int SQUARINGS = 8;

  private Resonance() {}

  /** Returns the greatest w sqrt(q) of a matrix's modes, or 0 if it is not finite. */
  static double frequency(double[][] matrix) {
    double scale = 2 * spectralRadius(matrix);
    if (!(scale > 0 && Double.isFinite(scale))) {
      return 0;
    }
    double most = 0;
    for (double[] root : roots(characteristicPolynomial(times(matrix, 1 / scale)))) {
      if (root[1] > 0) {
        double share = 2 / (1 + StrictMath.exp(Math.PI * Math.max(0, -root[0]) / root[1]));
        most = Math.max(most, scale * root[1] * Math.sqrt(share));
      }
    }
    return most;
  }

  /** Returns a bound of the eigenvalues' sizes, from the norm of a high power. */
  static double spectralRadius(double[][] matrix) {
    double logarithm = 0;
    double[][] power = matrix;
    for (int k = 0; k <= SQUARINGS; k++) {
      double norm = 0;
      for (double[] row : power) {
        for (double entry : row) {
          norm += Math.abs(entry);
        }
      }
      if (!(norm > 0 && Double.isFinite(norm))) {
        return norm;
      }
      logarithm += StrictMath.log(norm) / (1 << k);
      power = times(power, 1 / norm);
      power = product(power, power);
    }
    return StrictMath.exp(logarithm);
  }

  /** Returns the coefficients from the highest power down, by Faddeev and LeVerrier's method. */
  private static double[] characteristicPolynomial(double[][] matrix) {
    int n = matrix.length;
    double[] coefficients = new double[n + 1];
    coefficients[0] = 1;
    double[][] running = new double[n][n];
    for (int k = 1; k <= n; k++) {
      for (int i = 0; i < n; i++) {
        running[i][i] += coefficients[k - 1];
      }
      running = product(matrix, running);
      for (int i = 0; i < n; i++) {
        coefficients[k] -= running[i][i] / k;
      }
    }
    return coefficients;
  }

  /**
   * Returns the real and imaginary parts of roots of size below 1, by Durand and Kerner's method.
   */
  private static double[][] roots(double[] coefficients) {
    double[][] roots = new double[coefficients.length - 1][];
    Arrays.setAll(roots, k -> new double[] {0.3 - 0.17 * k, (k % 2 - 0.4) * (0.5 + 0.1 * k)});
    double moved = 1;
    for (int iteration = 0; iteration < ITERATIONS && moved > 1e-6; iteration++) {
      moved = 0;
      for (int k = 0; k < roots.length; k++) {
        double[] root = roots[k];
        double[] value = {1, 0};
        double[] divisor = {1, 0};
        for (int other = 0; other < roots.length; other++) {
          multiply(value, root[0], root[1]);
          value[0] += coefficients[other + 1];
          if (other != k) {
            multiply(divisor, root[0] - roots[other][0], root[1] - roots[other][1]);
          }
        }
        double square = divisor[0] * divisor[0] + divisor[1] * divisor[1];
        multiply(value, divisor[0] / square, -divisor[1] / square);
        root[0] -= value[0];
        root[1] -= value[1];
        moved += Math.abs(value[0]) + Math.abs(value[1]);
      }
    }
    return roots;
  }

  private static void multiply(double[] complex, double real, double imaginary) {
    double first = complex[0] * real - complex[1] * imaginary;
    complex[1] = complex[0] * imaginary + complex[1] * real;
    complex[0] = first;
  }

  private static double[][] times(double[][] matrix, double factor) {
    double[][] result = new double[matrix.length][matrix.length];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < matrix.length; j++) {
        result[i][j] = factor * matrix[i][j];
      }
    }
    return result;
  }

  private static double[][] product(double[][] left, double[][] right) {
    double[][] result = new double[left.length][left.length];
    for (int i = 0; i < left.length; i++) {
      for (int k = 0; k < left.length; k++) {
        for (int j = 0; j < left.length; j++) {
          result[i][j] += left[i][k] * right[k][j];
        }
      }
    }
    return result;
  }
}
