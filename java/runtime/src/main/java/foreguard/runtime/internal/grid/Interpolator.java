package foreguard.runtime.internal.grid;

import static foreguard.runtime.internal.grid.InteriorLookup.bilinear;
import static foreguard.runtime.internal.grid.InteriorLookup.mix;

import foreguard.runtime.Grid;
import foreguard.runtime.QueryStatus;

/**
 * Multilinear interpolation of a table, with no allocation and no mutable state.
 *
 * <p>A node of weight zero is never read, so a state on the face of an uncertified cell keeps its
 * value. Any other missing corner, like a state beyond the grid, gives -infinity.
 */
public final class Interpolator {
  private static final double NONE = Double.NEGATIVE_INFINITY;
  private static final int NO_AXIS = -1;

  private final NodeStore nodes;
  private final AxisScale[] scales;
  private final int[] strides;

  /** The first chunk of values, and whether it holds them all. */
  private final double[] flat;

  private final boolean isFlat;

  private final InteriorLookup interiorLookup;
  private final boolean hasInteriorLookup;

  /** Prepares to interpolate a table. */
  public Interpolator(Grid grid, NodeStore nodes) {
    this.nodes = nodes;
    scales = new AxisScale[grid.dimension()];
    strides = new int[grid.dimension()];
    for (int axis = 0; axis < scales.length; axis++) {
      scales[axis] = new AxisScale(grid.axis(axis));
      strides[axis] = Math.toIntExact(grid.stride(axis));
    }
    flat = nodes.valueChunks()[0];
    isFlat = nodes.valueChunks().length == 1;
    hasInteriorLookup = isFlat && scales.length == 3;
    interiorLookup =
        new InteriorLookup(flat, scales[0], scales[scales.length / 2], scales[scales.length - 1]);
  }

  /** Returns the scale of an axis. */
  public AxisScale scale(int axis) {
    return scales[axis];
  }

  /** Returns the value at a state, or -infinity where there is none. */
  public double value(double[] state) {
    double quick = hasInteriorLookup ? interiorLookup.value(state) : Double.NaN;
    return Double.isFinite(quick) ? quick : generalValue(state);
  }

  private double generalValue(double[] state) {
    double value = blend(state, 0, 0, NO_AXIS);
    return Double.isFinite(value) ? value : NONE;
  }

  /** Returns whether there is a value at a state, and if not, why. */
  public QueryStatus status(double[] state) {
    boolean outside = false;
    for (int axis = 0; axis < scales.length; axis++) {
      if (!Double.isFinite(state[axis])) {
        return QueryStatus.INVALID;
      }
      outside |= scales[axis].excess(state[axis]) > 0;
    }
    if (outside) {
      return QueryStatus.OUTSIDE;
    }
    return value(state) > NONE ? QueryStatus.OK : QueryStatus.UNCERTIFIED;
  }

  /**
   * Returns the partial derivative along an axis, or NaN where there is none. On a node of that
   * axis it is the slope of the cell above if {@code upward}, and otherwise of the cell below.
   */
  public double slope(double[] state, int axis, boolean upward) {
    int cell = cellToward(axis, state[axis], upward);
    if (cell < 0) {
      return Double.NaN;
    }
    int lower = cell * strides[axis];
    double rise = blend(state, 0, lower + strides[axis], axis) - blend(state, 0, lower, axis);
    return Double.isFinite(rise) ? rise * scales[axis].cellsPerUnit() : Double.NaN;
  }

  /**
   * Returns the one-sided derivative along a direction, or -infinity where it leaves the values.
   */
  public double directionalDerivative(double[] state, double[] direction) {
    if (value(state) == NONE || !isCertifiedToward(state, direction, 0, 0)) {
      return NONE;
    }
    double sum = 0;
    for (int axis = 0; axis < scales.length; axis++) {
      if (direction[axis] != 0) {
        sum += direction[axis] * slope(state, axis, direction[axis] > 0);
      }
    }
    return Double.isFinite(sum) ? sum : NONE;
  }

  /** Returns the cell that a move from a coordinate enters, or -1 if it leaves the axis. */
  private int cellToward(int axis, double coordinate, boolean upward) {
    AxisScale scale = scales[axis];
    double position = scale.position(coordinate);
    if (Double.isNaN(position)) {
      return -1;
    }
    int cell = upward ? (int) position : (int) Math.ceil(position) - 1;
    if (scale.isPeriodic()) {
      return Math.floorMod(cell, scale.cells());
    }
    return cell < scale.cells() ? cell : -1;
  }

  private boolean isCertifiedToward(double[] state, double[] direction, int axis, int node) {
    if (axis == scales.length) {
      return nodes.value(node) > NONE;
    }
    double position = scales[axis].position(state[axis]);
    if (direction[axis] == 0 && position == (int) position) {
      return isCertifiedToward(state, direction, axis + 1, node + ((int) position) * strides[axis]);
    }
    int cell = cellToward(axis, state[axis], direction[axis] > 0);
    int lower = node + cell * strides[axis];
    return cell >= 0
        && isCertifiedToward(state, direction, axis + 1, lower)
        && isCertifiedToward(state, direction, axis + 1, lower + strides[axis]);
  }

  /** Interpolates along the axes from {@code axis} on, except one that {@code node} has fixed. */
  private double blend(double[] state, int axis, int node, int fixedAxis) {
    if (axis == scales.length) {
      return nodes.value(node);
    }
    if (axis == fixedAxis) {
      return blend(state, axis + 1, node, fixedAxis);
    }
    if (isFlat && axis == scales.length - 3 && fixedAxis < axis) {
      return trilinear(state, axis, node);
    }
    if (isFlat && axis == scales.length - 2 && fixedAxis < axis) {
      return planar(state, axis, node);
    }
    double position = scales[axis].position(state[axis]);
    int cell = (int) position;
    double fraction = position - cell;
    int lower = node + cell * strides[axis];
    double below = blend(state, axis + 1, lower, fixedAxis);
    if (fraction == 0) {
      return below;
    }
    return fraction > 0
        ? mix(below, blend(state, axis + 1, lower + strides[axis], fixedAxis), fraction)
        : NONE;
  }

  /** Interpolates along the last two axes. A NaN position reads cell 0 and gives NaN. */
  private double planar(double[] state, int axis, int node) {
    double x = scales[axis].position(state[axis]);
    double y = scales[axis + 1].position(state[axis + 1]);
    int i = (int) x;
    int j = (int) y;
    x -= i;
    y -= j;
    int at = node + i * strides[axis] + j;
    return bilinear(flat, at, x > 0 ? strides[axis] : 0, y > 0 ? 1 : 0, x, y);
  }

  /** Interpolates along the last three axes, likewise. */
  private double trilinear(double[] state, int axis, int node) {
    double x = scales[axis].position(state[axis]);
    double y = scales[axis + 1].position(state[axis + 1]);
    double z = scales[axis + 2].position(state[axis + 2]);
    int i = (int) x;
    int j = (int) y;
    int k = (int) z;
    x -= i;
    y -= j;
    z -= k;
    int at = node + i * strides[axis] + j * strides[axis + 1] + k;
    int di = x > 0 ? strides[axis] : 0;
    int dj = y > 0 ? strides[axis + 1] : 0;
    int dk = z > 0 ? 1 : 0;
    return mix(bilinear(flat, at, dj, dk, y, z), bilinear(flat, at + di, dj, dk, y, z), x);
  }
}
