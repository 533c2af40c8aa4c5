package foreguard.internal.robust;

import foreguard.runtime.Grid;
import java.util.Arrays;

/** Interpolates arrays of node values at a position that is measured in cells. For one thread. */
final class CellInterpolator {
  private final int[] cells;
  private final int[] strides;
  private final boolean[] periodic;
  private final int[] lower;
  private final double[] fractions;
  private final int[] corners;
  private final double[] weights;
  private int count;
  private int nearest;

  /** By how many cells the position lay beyond each axis, with a sign. */
  final double[] beyond;

  CellInterpolator(Grid grid) {
    int dimension = grid.dimension();
    cells = new int[dimension];
    strides = new int[dimension];
    periodic = new boolean[dimension];
    for (int axis = 0; axis < dimension; axis++) {
      cells[axis] = grid.axis(axis).points() - 1;
      strides[axis] = (int) grid.stride(axis);
      periodic[axis] = grid.axis(axis).isPeriodic();
    }
    lower = new int[dimension];
    fractions = new double[dimension];
    beyond = new double[dimension];
    corners = new int[1 << Arrays.stream(cells).filter(n -> n > 0).count()];
    weights = new double[corners.length];
  }

  /** Goes to the nearest position in the grid, and returns whether that is the one given. */
  boolean moveTo(double[] position) {
    boolean inside = true;
    count = 1;
    corners[0] = 0;
    weights[0] = 1;
    nearest = 0;
    int base = 0;
    for (int axis = 0; axis < cells.length; axis++) {
      double at = position[axis];
      beyond[axis] = 0;
      if (!(at >= 0 && at <= cells[axis])) {
        at = periodic[axis] ? at - cells[axis] * Math.floor(at / cells[axis]) : at;
        at = at > cells[axis] ? cells[axis] : at > 0 ? at : 0;
        beyond[axis] = periodic[axis] ? 0 * position[axis] : position[axis] - at;
        inside &= beyond[axis] == 0;
      }
      int index = (int) at;
      double fraction = at - index;
      lower[axis] = index;
      fractions[axis] = fraction;
      base += index * strides[axis];
      if (fraction > 0) {
        nearest += fraction > 0.5 ? strides[axis] : 0;
        for (int k = 0; k < count; k++) {
          corners[count + k] = corners[k] + strides[axis];
          weights[count + k] = weights[k] * fraction;
          weights[k] -= weights[count + k];
        }
        count *= 2;
      }
    }
    for (int k = 0; k < count; k++) {
      corners[k] += base;
    }
    nearest += base;
    return inside;
  }

  /** Returns the position along an axis. */
  double position(int axis) {
    return lower[axis] + fractions[axis];
  }

  /** Returns the multilinear interpolant. */
  double value(double[] values) {
    return shifted(values, 0);
  }

  /** Returns the number of corners that have any weight. */
  int cornerCount() {
    return count;
  }

  int corner(int k) {
    return corners[k];
  }

  double leastCorner(double[] values) {
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < count; k++) {
      least = Math.min(least, values[corners[k]]);
    }
    return least;
  }

  /** On a face, returns by how much the values rise over the last cell towards it. */
  double outwardRise(double[] values, int axis) {
    int inward = cells[axis] == 0 ? 0 : beyond[axis] > 0 ? -strides[axis] : strides[axis];
    return value(values) - shifted(values, inward);
  }

  private double shifted(double[] values, int offset) {
    double sum = 0;
    for (int k = 0; k < count; k++) {
      sum += weights[k] * values[corners[k] + offset];
    }
    return sum;
  }

  /**
   * Returns how far the interpolant may lie above the values, where they have a kink such as that
   * between passing left and right. Along an axis, a convex function stays above the lines that
   * continue the two neighbouring cells, and on a kink it meets them.
   */
  double overstatement(double[] values) {
    double most = 0;
    for (int axis = 0; axis < cells.length; axis++) {
      double fraction = fractions[axis];
      boolean first = lower[axis] == 0;
      boolean last = lower[axis] == cells[axis] - 1;
      if (fraction > 0 && (periodic[axis] || !(first || last))) {
        int stride = strides[axis];
        int at = fraction > 0.5 ? nearest - stride : nearest;
        int round = cells[axis] * stride;
        double across = values[at + stride] - values[at];
        double before = values[at] - values[at - stride + (first ? round : 0)];
        double after = values[at + 2 * stride - (last ? round : 0)] - values[at + stride];
        double left = fraction * (across - before);
        double right = (1 - fraction) * (after - across);
        double gap = left < right ? left : right;
        most = gap > most ? gap : most;
      }
    }
    return most;
  }
}
