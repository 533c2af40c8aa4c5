package foreguard.runtime.internal.filter;

import foreguard.runtime.Grid;
import foreguard.runtime.internal.AxisScale;
import foreguard.runtime.internal.Interpolator;
import foreguard.runtime.internal.NodeStore;
import foreguard.runtime.internal.TableData;

/**
 * Continues a table to states at which it has no value, so that the search has a slope to follow
 * back. An estimate certifies nothing: {@link #depth} tells how far the state is from one that is
 * certified.
 */
final class Continuation {
  private final Interpolator interpolator;
  private final NodeStore nodes;
  private final Grid grid;
  private final double[] inside;

  private double depth;
  private double weightedSum;
  private double certifiedWeight;

  Continuation(TableData table, Interpolator interpolator) {
    this.interpolator = interpolator;
    nodes = table.nodes();
    grid = table.grid();
    inside = new double[grid.dimension()];
  }

  /**
   * Returns H continued linearly beyond the grid, and from the corners that have values into an
   * uncertified cell. It is NaN where no corner has one.
   *
   * @param open the axes along which the state may leave the grid
   */
  double estimate(double[] state, boolean[] open) {
    for (int axis = 0; axis < inside.length; axis++) {
      inside[axis] = interpolator.scale(axis).nearest(state[axis]);
    }
    depth = 0;
    weightedSum = 0;
    certifiedWeight = 0;
    visitCorners(0, 0, 1, 1);
    if (certifiedWeight == 0) {
      depth = 1;
    }
    double value = atEdge();
    for (int axis = 0; axis < inside.length; axis++) {
      double beyond = state[axis] - inside[axis];
      if (beyond != 0) {
        double slope = interpolator.slope(inside, axis, beyond < 0);
        value += Double.isNaN(slope) ? 0 : slope * beyond;
        AxisScale scale = interpolator.scale(axis);
        depth += open[axis] ? 0 : Math.abs(beyond) * (scale.cells() > 0 ? scale.cellsPerUnit() : 1);
      }
    }
    return value;
  }

  /** Returns the estimate at the point of the grid that is nearest to the last state. */
  double atEdge() {
    return weightedSum / certifiedWeight;
  }

  /** Returns about how many cells the last state was from the certified ones; 0 among them. */
  double depth() {
    return depth;
  }

  /** A missing corner spoils all within one cell of it; {@code way} is the shortest way out. */
  private void visitCorners(int axis, long node, double weight, double way) {
    if (axis == inside.length) {
      double value = nodes.value(node);
      if (Double.isFinite(value)) {
        weightedSum += weight * value;
        certifiedWeight += weight;
      } else {
        depth = Math.max(depth, way);
      }
      return;
    }
    double position = interpolator.scale(axis).position(inside[axis]);
    double fraction = position - (int) position;
    long lower = node + ((int) position) * grid.stride(axis);
    visitCorners(axis + 1, lower, weight * (1 - fraction), Math.min(way, 1 - fraction));
    if (fraction > 0) {
      visitCorners(axis + 1, lower + grid.stride(axis), weight * fraction, Math.min(way, fraction));
    }
  }
}
