package foreguard.runtime.internal.value;

import foreguard.runtime.internal.grid.Interpolator;
import foreguard.runtime.internal.storage.TableData;
import foreguard.runtime.internal.value.ValueFunction.Estimate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A table's H, extended so that the greedy policy can raise it from any state. It is never above h,
 * follows the change in h beyond the grid, and falls towards what the table does not cover.
 */
public final class ExtendedValue {
  /** To be beyond a closed axis by its whole width costs this many times the largest H. */
  private static final double COST_OF_A_WIDTH = 4;

  private final Interpolator interpolator;
  private final Extrapolation extrapolation;
  private final ToDoubleFunction<double[]> constraint;
  private final double scale;
  private final double[] inside;
  private final Estimate estimate = new Estimate();

  private final double[] costs;

  /** Whether the last state was in a cell without a value. */
  boolean uncertified;

  ExtendedValue(
      TableData table,
      double scale,
      Interpolator interpolator,
      Extrapolation extrapolation,
      ToDoubleFunction<double[]> constraint) {
    this.interpolator = interpolator;
    this.extrapolation = extrapolation;
    this.constraint = constraint;
    this.scale = scale;
    inside = new double[table.grid().dimension()];
    costs = IntStream.range(0, inside.length).mapToDouble(i -> cost(table, i, scale)).toArray();
  }

  /** Returns the cost of a unit beyond an axis; 0 where f does not depend on it, or h does. */
  public static double cost(TableData table, int axis, double scale) {
    double width = table.grid().axis(axis).max() - table.grid().axis(axis).min();
    boolean closed =
        table.plant().isEmpty()
            || (table.plant().get().dependsOn(axis)
                && !table.plant().get().constraint().dependsOn(axis));
    return closed ? COST_OF_A_WIDTH * scale / (width > 0 ? width : 1) : 0;
  }

  double at(double[] state, boolean[] open) {
    double h = constraint.applyAsDouble(state);
    double cost = 0;
    boolean beyond = false;
    boolean far = false;
    for (int axis = 0; axis < inside.length; axis++) {
      inside[axis] = interpolator.scale(axis).nearest(state[axis]);
      if (inside[axis] != state[axis]) {
        beyond = true;
        far |= open[axis] || costs[axis] == 0;
        cost += open[axis] ? 0 : costs[axis] * Math.abs(state[axis] - inside[axis]);
      }
    }
    boolean hasConstraint = h < Double.POSITIVE_INFINITY;
    double hInside = beyond && hasConstraint ? constraint.applyAsDouble(inside) : h;
    double value = interpolator.value(inside);
    uncertified = value == Double.NEGATIVE_INFINITY && !far;
    if (value == Double.NEGATIVE_INFINITY) {
      extrapolation.read(inside, open, estimate);
      double nearby =
          Double.isNaN(estimate.value) ? Math.min(hInside, scale) - scale : estimate.value;
      value = nearby - (far ? 0 : scale * estimate.depth);
    }
    return Math.min(hasConstraint ? value + (h - hInside) : value, h) - cost;
  }
}
