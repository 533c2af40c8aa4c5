package foreguard.runtime.internal.value;

import foreguard.runtime.Axis;
import foreguard.runtime.internal.constraint.Constraint;
import foreguard.runtime.internal.geometry.ObstacleFrame;
import java.util.List;

/**
 * The constraint of a table that holds only its values, and so has no h: H itself. That is linear
 * along each axis within a cell, so its least in a box is at a corner of a piece that the grid
 * cuts.
 */
final class StandIn implements Constraint {
  /** A box that is cut more often has no bound, and its caller halves it. */
  private static final int MOST_CUTS = 8;

  private final ValueFunction function;
  private final ObstacleFrame frame;
  private final List<Axis> axes;
  private final double[] corner;

  StandIn(ValueFunction function, ObstacleFrame frame, List<Axis> axes) {
    this.function = function;
    this.frame = frame;
    this.axes = axes;
    corner = new double[axes.size()];
  }

  @Override
  public double value(double[] state) {
    return function.extendedValue(state, frame.placedAxes());
  }

  @Override
  public double lowerBound(double[] low, double[] high) {
    double cuts = 0;
    for (int i = 0; i < corner.length; i++) {
      cuts += Math.max(0, cell(i, high[i]) - cell(i, low[i]));
    }
    return cuts <= MOST_CUTS ? least(low, high, 0) : Double.NEGATIVE_INFINITY;
  }

  private double least(double[] low, double[] high, int i) {
    if (i == corner.length) {
      return value(corner);
    }
    corner[i] = low[i];
    double least = least(low, high, i + 1);
    double first = cell(i, low[i]);
    int cuts = (int) (cell(i, high[i]) - first);
    for (int k = 1; k <= cuts + 1 && high[i] > low[i]; k++) {
      corner[i] = k > cuts ? high[i] : axes.get(i).min() + (first + k) * axes.get(i).spacing();
      least = Math.min(least, least(low, high, i + 1));
    }
    return least;
  }

  /** Returns the number of the last node at or before a position, or -1. */
  private double cell(int i, double position) {
    Axis axis = axes.get(i);
    double cell = axis.points() > 1 ? Math.floor((position - axis.min()) / axis.spacing()) : 0;
    return axis.isPeriodic() ? cell : Math.max(-1, Math.min(axis.points() - 1, cell));
  }

  @Override
  public boolean isStandIn() {
    return true;
  }
}
