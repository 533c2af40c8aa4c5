package foreguard.runtime.internal.grid;

import foreguard.runtime.Axis;

/** Turns a coordinate into a position along an axis, measured in cells from the first node. */
public final class AxisScale {
  private static final double LEAST_SNAP = 1e-9;

  private final double min;
  private final double max;
  private final double cellsPerUnit;
  private final int cells;
  private final boolean periodic;

  /** Rounding must not move a node into a neighbouring cell, which may be uncertified. */
  private final double snap;

  /** Prepares the scale of an axis. */
  public AxisScale(Axis axis) {
    min = axis.min();
    max = axis.max();
    cells = axis.points() - 1;
    periodic = axis.isPeriodic();
    cellsPerUnit = cells == 0 ? 0 : cells / (max - min);
    snap = LEAST_SNAP + 8 * Math.ulp(Math.max(Math.abs(min), Math.abs(max))) * cellsPerUnit;
  }

  /** Returns a position from 0 to {@link #cells()}, or NaN where the axis has none. */
  public double position(double coordinate) {
    double offset = coordinate - min;
    if (!(coordinate >= min && coordinate <= max)) {
      if (!periodic) {
        return Double.NaN;
      }
      offset = wrap(offset);
    }
    double position = offset * cellsPerUnit;
    double node = Math.rint(position);
    return Math.abs(position - node) <= snap ? node : position;
  }

  /** Returns an offset within one period. NaN and the infinities give NaN. */
  private double wrap(double offset) {
    double period = max - min;
    double wrapped = offset - period * Math.floor(offset / period);
    // Rounding can leave the result just outside, or far outside for a huge offset.
    return Math.min(Math.max(wrapped, 0), period);
  }

  /** Returns how far a coordinate is beyond the axis's ends; not positive where it is within. */
  public double excess(double coordinate) {
    return periodic ? Double.NEGATIVE_INFINITY : Math.max(min - coordinate, coordinate - max);
  }

  /** Returns the coordinate on the axis that is nearest to this one. */
  public double nearest(double coordinate) {
    return periodic ? coordinate : Math.min(Math.max(coordinate, min), max);
  }

  double min() {
    return min;
  }

  /** Returns how close to a node a position counts as on it, in cells. */
  public double snap() {
    return snap;
  }

  /** Returns the number of cells, one less than the number of nodes. */
  public int cells() {
    return cells;
  }

  /** Returns the reciprocal of the spacing, or 0 on an axis of one point. */
  public double cellsPerUnit() {
    return cellsPerUnit;
  }

  /** Returns whether the last node is the same state as the first. */
  public boolean isPeriodic() {
    return periodic;
  }
}
