package foreguard.runtime.internal.algebra;

import java.util.Arrays;

/**
 * Sums multiples of long rows, three to a pass, since starting a vectorised loop costs as much as
 * running it. Terms are added in their order, and those with a factor of 0 cost nothing.
 */
public final class RowSum {
  private double[] sum = {};
  private int length;
  private boolean isEmpty;

  /** The terms that wait for a pass. */
  private int waiting;

  private double firstFactor;
  private double secondFactor;
  private double[] first = {};
  private double[] second = {};

  /** Starts a sum in the first entries of a row. */
  public void start(double[] row, int entries) {
    sum = row;
    length = entries;
    isEmpty = true;
    waiting = 0;
  }

  /** Adds a multiple of another row. */
  public void add(double factor, double[] row) {
    if (factor == 0) {
      return;
    }
    if (waiting == 0) {
      firstFactor = factor;
      first = row;
      waiting = 1;
    } else if (waiting == 1) {
      secondFactor = factor;
      second = row;
      waiting = 2;
    } else {
      pass(firstFactor, first, secondFactor, second, factor, row);
    }
  }

  /** Completes the sum. */
  public void end() {
    if (waiting > 0) {
      pass(
          firstFactor,
          first,
          waiting > 1 ? secondFactor : 0,
          waiting > 1 ? second : first,
          0,
          first);
    } else if (isEmpty) {
      Arrays.fill(sum, 0, length, 0);
    }
  }

  private void pass(double a, double[] x, double b, double[] y, double c, double[] z) {
    double[] row = sum;
    int entries = length;
    if (isEmpty) {
      for (int g = 0; g < entries; g++) {
        row[g] = a * x[g] + b * y[g] + c * z[g];
      }
    } else {
      for (int g = 0; g < entries; g++) {
        row[g] = row[g] + a * x[g] + b * y[g] + c * z[g];
      }
    }
    isEmpty = false;
    waiting = 0;
  }
}
