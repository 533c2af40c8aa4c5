package foreguard.runtime.internal.algebra;

import foreguard.runtime.internal.search.Vectors;
import java.util.Arrays;

/** Arithmetic on small dense matrices. Only the methods that return one allocate. */
public final class Matrices {
  /** Up to so many entries, looking for zeros costs more than it saves. */
  private static final int MOST_SMALL = 16;

  private Matrices() {}

  /** Returns a b. */
  public static double[][] product(double[][] a, double[][] b) {
    double[][] product = new double[a.length][b[0].length];
    multiply(a, b, product);
    return product;
  }

  /** Writes a b. It is quick where a is sparse. */
  public static void multiply(double[][] a, double[][] b, double[][] product) {
    for (int i = 0; i < a.length; i++) {
      double[] row = product[i];
      if (b.length * row.length > MOST_SMALL) {
        combine(a[i], b, row.length, row);
        continue;
      }
      for (int j = 0; j < row.length; j++) {
        double sum = 0;
        for (int k = 0; k < b.length; k++) {
          sum += a[i][k] * b[k][j];
        }
        row[j] = sum;
      }
    }
  }

  /**
   * Writes the first entries of a sum of multiples of rows. It takes three rows to a pass, since
   * starting a vectorised loop costs as much as running it, and skips those with a factor of 0.
   */
  public static void combine(double[] factors, double[][] rows, int entries, double[] sum) {
    int end = factors.length;
    int first = nextTerm(factors, 0, end);
    if (first == end) {
      Arrays.fill(sum, 0, entries, 0);
    }
    for (boolean isEmpty = true; first < end; isEmpty = false) {
      int second = nextTerm(factors, first + 1, end);
      int third = nextTerm(factors, second + 1, end);
      double a = factors[first];
      double b = second < end ? factors[second] : 0;
      double c = third < end ? factors[third] : 0;
      double[] x = rows[first];
      double[] y = second < end ? rows[second] : x;
      double[] z = third < end ? rows[third] : x;
      for (int j = 0; isEmpty && j < entries; j++) {
        sum[j] = a * x[j] + b * y[j] + c * z[j];
      }
      for (int j = 0; !isEmpty && j < entries; j++) {
        sum[j] = sum[j] + a * x[j] + b * y[j] + c * z[j];
      }
      first = nextTerm(factors, third + 1, end);
    }
  }

  private static int nextTerm(double[] factors, int from, int end) {
    int term = from;
    while (term < end && factors[term] == 0) {
      term++;
    }
    return Math.min(term, end);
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
    transpose(a, transposed);
    return transposed;
  }

  /** Writes a'. */
  public static void transpose(double[][] a, double[][] transposed) {
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < a[i].length; j++) {
        transposed[j][i] = a[i][j];
      }
    }
  }

  /** Returns the x with (a + damping I) x = b, where that matrix is positive definite. */
  public static double[][] solve(double[][] a, double damping, double[][] b) {
    double[][] left = sum(a, 0, a);
    double[][] x = sum(b, 0, b);
    for (int i = 0; i < a.length; i++) {
      left[i][i] += damping;
    }
    solveInPlace(left, x);
    return x;
  }

  /** Replaces a right side by the solution, for a positive definite matrix, which is destroyed. */
  public static void solveInPlace(double[][] left, double[][] x) {
    for (int pivot = 0; pivot < left.length; pivot++) {
      for (int i = 0; i < left.length; i++) {
        double factor = i == pivot ? 0 : left[i][pivot] / left[pivot][pivot];
        if (factor != 0) {
          Vectors.addMultiple(left[i], -factor, left[pivot]);
          Vectors.addMultiple(x[i], -factor, x[pivot]);
        }
      }
    }
    for (int i = 0; i < left.length; i++) {
      for (int j = 0; j < x[i].length; j++) {
        x[i][j] /= left[i][i];
      }
    }
  }
}
