package foreguard.runtime.internal.value;

import foreguard.runtime.Grid;
import foreguard.runtime.internal.grid.AxisScale;
import foreguard.runtime.internal.grid.Interpolator;
import foreguard.runtime.internal.grid.NodeStore;
import foreguard.runtime.internal.storage.TableData;
import foreguard.runtime.internal.value.ValueFunction.Estimate;

/**
 * Continues a table to states at which it has no value, so that the search has a slope to follow
 * back. An estimate certifies nothing: its depth tells how far the state is from one that is
 * certified.
 */
final class Extrapolation {
  private final Interpolator interpolator;
  private final NodeStore nodes;
  private final Grid grid;
  private final double[] inside;

  private double depth;
  private double weightedSum;
  private double certifiedWeight;

  Extrapolation(TableData table, Interpolator interpolator) {
    this.interpolator = interpolator;
    nodes = table.nodes();
    grid = table.grid();
    inside = new double[grid.dimension()];
  }

  /** Fills a estimate. Its value is NaN where no corner of the nearest cell has one. */
  void read(double[] state, boolean[] open, Estimate estimate) {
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
    estimate.atEdge = weightedSum / certifiedWeight;
    double value = estimate.atEdge;
    for (int axis = 0; axis < inside.length; axis++) {
      double beyond = state[axis] - inside[axis];
      if (beyond != 0) {
        double slope = interpolator.slope(inside, axis, beyond < 0);
        value += Double.isNaN(slope) ? 0 : slope * beyond;
        AxisScale scale = interpolator.scale(axis);
        depth += open[axis] ? 0 : Math.abs(beyond) * (scale.cells() > 0 ? scale.cellsPerUnit() : 1);
      }
    }
    estimate.value = value;
    estimate.depth = depth;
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
