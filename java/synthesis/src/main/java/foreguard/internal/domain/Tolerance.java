package foreguard.internal.domain;

import java.util.List;

/** Tells rounding from a real difference, for each output of a function, whatever its units. */
public final class Tolerance {
  private static final double RELATIVE = 1e-8;
  private static final double ABSOLUTE = 1e-13;
  private static final int VALUES_FOR_SCALE = 33;

  /** The median size of each output, which bounds the rounding where terms cancel. */
  private final double[] scales;

  /** Takes the scales from typical values. */
  public Tolerance(List<double[]> values) {
    scales = new double[values.get(0).length];
    for (int i = 0; i < scales.length; i++) {
      int output = i;
      double[] sizes =
          values.stream()
              .mapToDouble(value -> Math.abs(value[output]))
              .filter(Double::isFinite)
              .limit(VALUES_FOR_SCALE)
              .sorted()
              .toArray();
      scales[i] = sizes.length == 0 ? 0 : sizes[sizes.length / 2];
    }
  }

  /** Returns the usual size of an output. */
  public double scale(int output) {
    return scales[output];
  }

  /** Returns whether two values of an output agree. Any two that are not finite do. */
  public boolean agree(int output, double a, double b) {
    if (!Double.isFinite(a) || !Double.isFinite(b)) {
      return Double.isFinite(a) == Double.isFinite(b);
    }
    return Math.abs(a - b) <= ABSOLUTE + RELATIVE * (scales[output] + Math.abs(a) + Math.abs(b));
  }

  /** Returns whether a value of an output is at least 0, but for rounding. */
  boolean isNonNegative(int output, double value) {
    return value >= 0 || (Double.isFinite(value) && agree(output, value, 0));
  }
}
