package foreguard.internal.robust;

import foreguard.runtime.internal.tape.IntervalTape;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;

/**
 * Looks for values of h below a threshold, on a line or in a box. It halves until interval bounds
 * clear each part, so no obstacle is too thin to be found. For one thread.
 */
final class DipSearch {
  private static final int MOST_LINE_HALVINGS = 16;
  private static final int MOST_BOX_HALVINGS = 40;

  /** After so many halvings in all, a search keeps what it has found. */
  private static final int BUDGET = 512;

  private final TapeFunction constraint;
  private final IntervalTape bounds;
  private final double[] units;
  private final double tolerance;
  private final double[] low;
  private final double[] high;

  /** By depth, the end of the first half, the start of the second, and the middle. */
  private final double[][][] points;

  /** Where the last search found its result. */
  final double[] lowest;

  private double threshold;
  private double found;
  private int left;

  /** Prepares to find a dip's depth to a tolerance, on a grid with cells of these widths. */
  DipSearch(Tape h, double[] units, double tolerance) {
    this.units = units;
    this.tolerance = tolerance;
    constraint = new TapeFunction(h);
    bounds = new IntervalTape(h);
    lowest = new double[units.length];
    low = new double[units.length];
    high = new double[units.length];
    points = new double[MOST_BOX_HALVINGS][3][units.length];
  }

  /** Returns a number that h is never below, in the box that has two states as opposite corners. */
  double bound(double[] one, double[] other) {
    for (int i = 0; i < low.length; i++) {
      low[i] = one[i] < other[i] ? one[i] : other[i];
      high[i] = one[i] < other[i] ? other[i] : one[i];
    }
    return bounds.lowerBound(low, high);
  }

  /** Returns the least h on the line between two states if it is below a value, or +infinity. */
  double onLine(double[] from, double[] to, double below) {
    return search(from, to, below, true);
  }

  /** Returns the same for the box between them. */
  double inBox(double[] from, double[] to, double below) {
    return search(from, to, below, false);
  }

  private double search(double[] from, double[] to, double below, boolean isLine) {
    threshold = below;
    found = Double.POSITIVE_INFINITY;
    left = BUDGET;
    halve(from, to, 0, isLine);
    return found;
  }

  private void halve(double[] from, double[] to, int depth, boolean isLine) {
    int deepest = isLine ? MOST_LINE_HALVINGS : MOST_BOX_HALVINGS;
    if (depth == deepest || bound(from, to) >= threshold || left-- <= 0) {
      return;
    }
    double[] top = points[depth][0];
    double[] bottom = points[depth][1];
    double[] middle = points[depth][2];
    int widest = 0;
    for (int i = 0; i < middle.length; i++) {
      middle[i] = (from[i] + to[i]) / 2;
      widest =
          (to[i] - from[i]) / units[i] > (to[widest] - from[widest]) / units[widest] ? i : widest;
    }
    for (int i = 0; i < middle.length; i++) {
      top[i] = isLine || i == widest ? middle[i] : to[i];
      bottom[i] = isLine || i == widest ? middle[i] : from[i];
    }
    double h = constraint.applyAsDouble(middle);
    if (!(h >= threshold)) {
      found = Double.isNaN(h) ? Double.NEGATIVE_INFINITY : h;
      System.arraycopy(middle, 0, lowest, 0, middle.length);
      threshold = found - Math.min(tolerance, Math.abs(found));
    }
    halve(from, top, depth + 1, isLine);
    halve(bottom, to, depth + 1, isLine);
  }
}
