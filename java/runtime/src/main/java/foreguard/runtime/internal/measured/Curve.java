package foreguard.runtime.internal.measured;

import foreguard.runtime.InvalidInputException;
import java.util.Arrays;
import java.util.Objects;

/** Straight lines between measured points. Beyond them, the first and last values hold. */
public final class Curve implements Measured {
  private static final int MOST_POINTS = 10_000;

  private final String name;
  private final double[] xs;
  private final double[] ys;

  /** Copies and checks the points. */
  public Curve(String name, double[] x, double[] y) {
    this.name = name;
    xs = Arrays.stream(x).map(value -> value + 0.0).toArray();
    ys = Arrays.stream(y).map(value -> value + 0.0).toArray();
    if (xs.length != ys.length) {
      throw new InvalidInputException(
          "x has %s numbers and y has %s; give one y for each x".formatted(xs.length, ys.length));
    }
    if (xs.length < 2 || xs.length > MOST_POINTS) {
      throw new InvalidInputException(
          "a lookup has 2 to 10,000 points, and this has %s; resample it".formatted(xs.length));
    }
    for (int i = 1; i < xs.length; i++) {
      if (xs[i] <= xs[i - 1]) {
        throw new InvalidInputException(
            "x = %s follows x = %s; sort the points by x, and give each x once"
                .formatted(xs[i], xs[i - 1]));
      }
      if (!Double.isFinite(xs[i] - xs[i - 1]) || !Double.isFinite(slopeFrom(i - 1))) {
        throw new InvalidInputException(
            "the line from (%s, %s) to (%s, %s) is not finite; give finite points"
                .formatted(xs[i - 1], ys[i - 1], xs[i], ys[i]));
      }
    }
  }

  /** Returns a copy of the arguments. */
  public double[] xs() {
    return xs.clone();
  }

  /** Returns a copy of the values. */
  public double[] ys() {
    return ys.clone();
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public int arity() {
    return 1;
  }

  @Override
  public double at(double x, double unused) {
    int i = segment(x);
    if (i < 0 || i == xs.length - 1) {
      return Double.isNaN(x) ? x : ys[Math.max(i, 0)];
    }
    return ys[i] + (x - xs[i]) * slopeFrom(i);
  }

  /** Returns the slope just above x. */
  public double slope(double x) {
    int i = segment(x);
    return i < 0 || i == xs.length - 1 ? 0 : slopeFrom(i);
  }

  @Override
  public void bound(double xLow, double xHigh, double yLow, double yHigh, double[] range) {
    double from = at(xLow, 0);
    double to = at(xHigh, 0);
    range[0] = Math.min(from, to);
    range[1] = Math.max(from, to);
    for (int i = segment(xLow) + 1; i < xs.length && xs[i] < xHigh; i++) {
      range[0] = Math.min(range[0], ys[i]);
      range[1] = Math.max(range[1], ys[i]);
    }
  }

  /** Returns the range of the curve about its chord. */
  @Override
  public double roughness(double xLow, double xHigh, double yLow, double yHigh, double pairs) {
    double from = at(xLow, 0);
    double slope = (at(xHigh, 0) - from) / (xHigh - xLow);
    double least = 0;
    double most = 0;
    for (int i = segment(xLow) + 1; i < xs.length && xs[i] < xHigh; i++) {
      double off = ys[i] - from - slope * (xs[i] - xLow);
      least = Math.min(least, off);
      most = Math.max(most, off);
    }
    return most - least;
  }

  /** Returns the last point at or before x, or -1. */
  private int segment(double x) {
    int found = Arrays.binarySearch(xs, x + 0.0);
    return found >= 0 ? found : -found - 2;
  }

  private double slopeFrom(int i) {
    return (ys[i + 1] - ys[i]) / (xs[i + 1] - xs[i]);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Curve that
        && name.equals(that.name)
        && Arrays.equals(xs, that.xs)
        && Arrays.equals(ys, that.ys);
  }

  @Override
  public int hashCode() {
    return Objects.hash(name, xs.length);
  }
}
