package foreguard.runtime.internal.search;

/** Arithmetic on short vectors. */
public final class Vectors {
  private Vectors() {}

  /** Returns the scalar product. */
  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** Adds a multiple of one vector to another. */
  public static void addMultiple(double[] sum, double factor, double[] term) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * term[i];
    }
  }

  /**
   * Fills a vector from one that is at least as long. For so few entries, a loop is the fastest
   * way.
   */
  public static void copy(double[] from, double[] to) {
    for (int i = 0; i < to.length; i++) {
      to[i] = from[i];
    }
  }

  /** Returns the most that a row makes of a vector within a box of these half sides. */
  public static double absoluteDot(double[] row, double[] halfSides) {
    double sum = 0;
    for (int i = 0; i < row.length; i++) {
      sum += Math.abs(row[i]) * halfSides[i];
    }
    return sum;
  }
}
