package foreguard.internal.chart;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleBinaryOperator;
import org.jfree.data.Range;

/**
 * A function of two variables, sampled on an even lattice. A sample that is not finite is a hole.
 */
public final class Field {
  private final Range xRange;
  private final Range yRange;
  private final int columns;
  private final int rows;
  private final double[] samples;

  /** Samples {@code function} at both ends of each range, and evenly between. */
  public Field(Range xRange, int columns, Range yRange, int rows, DoubleBinaryOperator function) {
    this.xRange = xRange;
    this.yRange = yRange;
    this.columns = columns;
    this.rows = rows;
    samples = new double[columns * rows];
    for (int i = 0; i < columns; i++) {
      for (int j = 0; j < rows; j++) {
        samples[i * rows + j] =
            function.applyAsDouble(along(xRange, i, columns), along(yRange, j, rows));
      }
    }
  }

  /** Returns the least and greatest finite sample. */
  public DoubleSummaryStatistics statistics() {
    return Arrays.stream(samples).filter(Double::isFinite).summaryStatistics();
  }

  /** Tells whether any sample is not finite. */
  public boolean hasHoles() {
    return statistics().getCount() < samples.length;
  }

  Range xRange() {
    return xRange;
  }

  Range yRange() {
    return yRange;
  }

  int columns() {
    return columns;
  }

  int rows() {
    return rows;
  }

  double x(double column) {
    return along(xRange, column, columns);
  }

  double y(double row) {
    return along(yRange, row, rows);
  }

  double at(int column, int row) {
    return samples[column * rows + row];
  }

  private static double along(Range range, double index, int count) {
    return Math.min(
        range.getUpperBound(), range.getLowerBound() + range.getLength() * index / (count - 1));
  }
}
