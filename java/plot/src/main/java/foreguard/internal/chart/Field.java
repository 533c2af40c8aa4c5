package foreguard.internal.chart;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.jfree.data.Range;

/** A function of two variables, sampled on a lattice. A sample that is not finite is a hole. */
public final class Field {
  final double[] xs;
  final double[] ys;
  final double[][] samples;

  /** Samples {@code function} at every pair of the rising coordinates. */
  public Field(double[] xs, double[] ys, DoubleBinaryOperator function) {
    this.xs = xs;
    this.ys = ys;
    samples =
        Arrays.stream(xs)
            .mapToObj(x -> Arrays.stream(ys).map(y -> function.applyAsDouble(x, y)).toArray())
            .toArray(double[][]::new);
  }

  /** Returns both ends of a range, and evenly spaced values between. */
  public static double[] linspace(Range range, int count) {
    return IntStream.range(0, count)
        .mapToDouble(i -> range.getLowerBound() + range.getLength() * i / (count - 1))
        .map(range::constrain)
        .toArray();
  }

  /** Returns the least and greatest finite sample. */
  public DoubleSummaryStatistics statistics() {
    return Arrays.stream(samples)
        .flatMapToDouble(Arrays::stream)
        .filter(Double::isFinite)
        .summaryStatistics();
  }

  boolean hasHoles() {
    return statistics().getCount() < (long) xs.length * ys.length;
  }

  /** The four samples from this one on. */
  Field cell(int column, int row) {
    return new Field(
        Arrays.copyOfRange(xs, column, column + 2),
        Arrays.copyOfRange(ys, row, row + 2),
        (x, y) -> samples[x == xs[column] ? column : column + 1][y == ys[row] ? row : row + 1]);
  }
}
