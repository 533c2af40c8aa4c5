package foreguard.runtime.internal.algebra;

import foreguard.runtime.internal.search.Vectors;

/** Arithmetic on small dense matrices, for work that is done once. Each result is a new array. */
public final class Matrices {
  private Matrices() {}

  /** Returns a b. */
  public static double[][] product(double[][] a, double[][] b) {
    double[][] product = new double[a.length][b[0].length];
    for (int i = 0; i < a.length; i++) {
      for (int k = 0; k < b.length; k++) {
        for (int j = 0; a[i][k] != 0 && j < b[k].length; j++) {
          product[i][j] += a[i][k] * b[k][j];
        }
      }
    }
    return product;
  }

  /** Returns a + factor b. */
  public static double[][] sum(double[][] a, double factor, double[][] b) {
    double[][] sum = new double[a.length][a[0].length];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < a[i].length; j++) {
        sum[i][j] = a[i][j] + factor * b[i][j];
      }
    }
    return sum;
  }

  /** Returns a'. */
  public static double[][] transposed(double[][] a) {
    double[][] transposed = new double[a[0].length][a.length];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < a[i].length; j++) {
        transposed[j][i] = a[i][j];
      }
    }
    return transposed;
  }

  /** Returns the x with (a + damping I) x = b, where that matrix is positive definite. */
  public static double[][] solve(double[][] a, double damping, double[][] b) {
    double[][] left = sum(a, 0, a);
    double[][] x = sum(b, 0, b);
    for (int i = 0; i < a.length; i++) {
      left[i][i] += damping;
    }
    for (int pivot = 0; pivot < a.length; pivot++) {
      for (int i = 0; i < a.length; i++) {
        double factor = i == pivot ? 0 : left[i][pivot] / left[pivot][pivot];
        Vectors.addMultiple(left[i], -factor, left[pivot]);
        Vectors.addMultiple(x[i], -factor, x[pivot]);
      }
    }
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < x[i].length; j++) {
        x[i][j] /= left[i][i];
      }
    }
    return x;
  }
}
