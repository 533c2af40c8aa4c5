package foreguard.runtime.internal.value;

import foreguard.runtime.QueryStatus;
import foreguard.runtime.internal.grid.Interpolator;
import foreguard.runtime.internal.storage.TableData;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.function.ToDoubleFunction;

/** A table's H, with the guesses that serve where it has no value. */
final class TableValueFunction implements ValueFunction {
  private final Interpolator interpolator;
  private final Extrapolation extrapolation;
  private final ToDoubleFunction<double[]> constraint;

  private final ExtendedValue extended;
  private final Estimate estimate = new Estimate();
  private final double[] inside;

  TableValueFunction(TableData table, double largestValue) {
    interpolator = new Interpolator(table.grid(), table.nodes());
    inside = new double[table.grid().dimension()];
    extrapolation = new Extrapolation(table, interpolator);
    constraint =
        table.plant().isPresent()
            ? TapeFunction.compiled(table.plant().get().constraint())
            : state -> Double.POSITIVE_INFINITY;

    extended = new ExtendedValue(table, largestValue, interpolator, extrapolation, constraint);
  }

  @Override
  public double extendedValue(double[] state, boolean[] open) {
    return extended.at(state, open);
  }

  @Override
  public boolean wasUncertified() {
    return extended.uncertified;
  }

  @Override
  public double value(double[] state) {
    return interpolator.value(state);
  }

  @Override
  public Estimate estimate(double[] state, boolean[] open) {
    estimate.value = estimate.atEdge = interpolator.value(state);
    estimate.depth = 0;
    if (estimate.value == Double.NEGATIVE_INFINITY) {
      extrapolation.read(state, open, estimate);
      estimate.value =
          Double.isNaN(estimate.value) ? constraint.applyAsDouble(state) : estimate.value;
    }
    return estimate;
  }

  @Override
  public double valueAtEdge(double[] state) {
    for (int axis = 0; axis < inside.length; axis++) {
      inside[axis] = interpolator.scale(axis).nearest(state[axis]);
    }
    return interpolator.value(inside);
  }

  @Override
  public boolean isFar(double[] state, boolean[] open) {
    for (int axis = 0; axis < state.length; axis++) {
      if (open[axis] && interpolator.scale(axis).excess(state[axis]) > 0) {
        return true;
      }
    }
    return false;
  }

  @Override
  public QueryStatus coverage(double[] state, boolean[] open) {
    for (int axis = 0; axis < state.length; axis++) {
      state[axis] = open[axis] ? interpolator.scale(axis).nearest(state[axis]) : state[axis];
    }
    return interpolator.status(state);
  }
}
