package foreguard.runtime.internal.value;

import foreguard.runtime.QueryStatus;
import foreguard.runtime.internal.geometry.Extent;
import foreguard.runtime.internal.geometry.Reducer;
import foreguard.runtime.internal.geometry.Reduction;
import foreguard.runtime.internal.storage.TableData;
import foreguard.runtime.internal.value.ValueFunction.Estimate;

/**
 * The barrier of a reduced table, in the full states: H is read at their image. The constraint is
 * not, so a plan's proof does not rest on the map. For one thread.
 */
final class ReducedValueFunction implements ValueFunction {
  private final ValueFunction table;
  private final Reducer reducer;
  private final OpenAxis[] openAxes;
  private final boolean[] opened;

  ReducedValueFunction(ValueFunction table, TableData data, Reduction reduction) {
    this.table = table;
    reducer = new Reducer(reduction, Extent.of(data.grid()).axes());
    openAxes = OpenAxis.of(data).toArray(OpenAxis[]::new);
    opened = new boolean[openAxes.length];
  }

  private boolean[] open(double[] image, boolean[] placed) {
    for (int axis = 0; axis < opened.length; axis++) {
      opened[axis] = openAxes[axis].isOpen(image[axis], placed);
    }
    return opened;
  }

  @Override
  public double value(double[] state) {
    return table.value(reducer.reduce(state));
  }

  @Override
  public Estimate estimate(double[] state, boolean[] open) {
    double[] image = reducer.reduce(state);
    return table.estimate(image, open(image, open));
  }

  @Override
  public double extendedValue(double[] state, boolean[] open) {
    double[] image = reducer.reduce(state);
    return table.extendedValue(image, open(image, open));
  }

  @Override
  public boolean wasUncertified() {
    return table.wasUncertified();
  }

  @Override
  public double valueAtEdge(double[] state) {
    return table.valueAtEdge(reducer.reduce(state));
  }

  @Override
  public boolean isFar(double[] state, boolean[] open) {
    double[] image = reducer.reduce(state);
    return table.isFar(image, open(image, open));
  }

  @Override
  public QueryStatus coverage(double[] state, boolean[] open) {
    double[] image = reducer.reduce(state);
    return table.coverage(image, open(image, open));
  }
}
