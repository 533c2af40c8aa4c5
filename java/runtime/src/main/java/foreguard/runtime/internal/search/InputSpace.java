package foreguard.runtime.internal.search;

import foreguard.runtime.InvalidInputException;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The box of inputs and the norm P. With P = L L', the coordinates z = L' (u - target) turn the
 * cost into |z|^2.
 */
public final class InputSpace {
  private final double[] min;
  private final double[] max;

  /** The lower triangular L, and its inverse. */
  private final double[][] factor;

  private final double[][] inverse;

  /** The largest change of each input within the unit ball of the norm. */
  private final double[] reach;

  private final boolean coupled;

  /** Prepares a box and a symmetric positive definite matrix. */
  public InputSpace(double[] min, double[] max, double[][] norm) {
    this.min = min.clone();
    this.max = max.clone();
    factor = cholesky(norm);
    inverse = invert(factor);
    coupled =
        IntStream.range(0, min.length)
            .anyMatch(i -> Arrays.stream(factor[i], 0, i).anyMatch(entry -> entry != 0));
    reach = new double[min.length];
    for (int i = 0; i < reach.length; i++) {
      for (double[] row : inverse) {
        reach[i] = Math.hypot(reach[i], row[i]);
      }
    }
  }

  /** Returns the matrix that has these entries on its diagonal. */
  public static double[][] diagonal(double[] entries) {
    double[][] matrix = new double[entries.length][entries.length];
    for (int i = 0; i < entries.length; i++) {
      matrix[i][i] = entries[i];
    }
    return matrix;
  }

  private static double[][] cholesky(double[][] matrix) {
    double[][] lower = new double[matrix.length][matrix.length];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j <= i; j++) {
        double rest = matrix[i][j] - Vectors.dot(lower[i], lower[j]);
        lower[i][j] = i == j ? Math.sqrt(rest) : rest / lower[j][j];
        double asymmetry = Math.abs(matrix[i][j] - matrix[j][i]);
        if (!Double.isFinite(lower[i][j])
            || (i == j && rest == 0)
            || !(asymmetry <= 1e-9 * Math.sqrt(matrix[i][i] * matrix[j][j]))) {
          throw new InvalidInputException(
              "the filter's norm P is not symmetric and positive definite in row "
                  + i
                  + "; give finite weights above 0");
        }
      }
    }
    return lower;
  }

  private static double[][] invert(double[][] lower) {
    double[][] inverse = new double[lower.length][lower.length];
    for (int i = 0; i < lower.length; i++) {
      for (int j = 0; j <= i; j++) {
        double rest = i == j ? 1 : 0;
        for (int k = j; k < i; k++) {
          rest -= lower[i][k] * inverse[k][j];
        }
        inverse[i][j] = rest / lower[i][i];
      }
    }
    return inverse;
  }

  /**
   * Multiplies what a change of one input counts in the norm. A power of 2 can be undone exactly.
   */
  public void scale(int input, double by) {
    for (int k = 0; k < min.length; k++) {
      factor[input][k] *= by;
      inverse[k][input] /= by;
    }
    reach[input] /= by;
  }

  /** Returns the number of inputs. */
  public int dimension() {
    return min.length;
  }

  /** Returns whether P is not diagonal, so that clamping does not give the box's nearest input. */
  public boolean isCoupled() {
    return coupled;
  }

  /** Returns the lower bound of an input. */
  public double min(int i) {
    return min[i];
  }

  /** Returns the upper bound of an input. */
  public double max(int i) {
    return max[i];
  }

  /** Returns the range of an input. */
  public double width(int i) {
    return max[i] - min[i];
  }

  double reach(int i) {
    return reach[i];
  }

  /** Returns the nearest number within the bounds of input i. One inside keeps its bits. */
  public double clamp(int i, double value) {
    if (value < min[i]) {
      return min[i];
    }
    return value > max[i] ? max[i] : value;
  }

  /** Returns (a - b)' P (a - b). */
  public double squaredDistance(double[] a, double[] b) {
    double sum = 0;
    for (int k = 0; k < min.length; k++) {
      double z = 0;
      for (int i = k; i < min.length; i++) {
        z += factor[i][k] * (a[i] - b[i]);
      }
      sum += z * z;
    }
    return sum;
  }

  /** Turns a gradient with respect to u into one with respect to z. */
  void toNormal(double[] gradient, double[] normal) {
    for (int k = 0; k < min.length; k++) {
      normal[k] = Vectors.dot(inverse[k], gradient);
    }
  }

  /** Returns the derivative of input i with respect to coordinate k of z. */
  double sensitivity(int i, int k) {
    return inverse[k][i];
  }

  /** Writes the input, within the box, that has the coordinates z. */
  void toInput(double[] z, double[] target, double[] input) {
    for (int i = 0; i < min.length; i++) {
      double change = 0;
      for (int k = i; k < min.length; k++) {
        change += inverse[k][i] * z[k];
      }
      input[i] = clamp(i, target[i] + change);
    }
  }
}
