package foreguard.runtime.internal.value;

import foreguard.runtime.QueryStatus;
import foreguard.runtime.internal.grid.Interpolator;
import foreguard.runtime.internal.storage.TableData;
import foreguard.runtime.internal.tape.IntervalTape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * A barrier H with its constraint h, in an obstacle's own states: its value, and where it has one.
 * For one thread. Nothing here allocates.
 *
 * <p>The <em>open</em> axes are those along which the obstacle is placed. The system may leave the
 * table along them, since it is then merely far away.
 */
public final class TableValueFunction implements ValueFunction {
  private final Interpolator interpolator;
  private final Extrapolation continuation;
  private final ToDoubleFunction<double[]> constraint;
  private final Optional<IntervalTape> bounds;
  private final ExtendedValue guide;
  private final Reading reading = new Reading();

  /** H at a state, or the best guess at it. The next reading overwrites it. */
  public static final class Reading {
    /** H, continued linearly beyond the grid and from the corners that have values; else h. */
    public double value;

    /** The value at the nearest point of the grid. */
    public double atEdge;

    /** About how many cells the state is from those that are certified or open; 0 among them. */
    public double depth;
  }

  /** Makes the function of a table, given its largest H. */
  public TableValueFunction(TableData table, double height) {
    interpolator = new Interpolator(table.grid(), table.nodes());
    continuation = new Extrapolation(table, interpolator);
    constraint =
        table.plant().isPresent()
            ? new TapeFunction(table.plant().get().constraint())
            : state -> Double.POSITIVE_INFINITY;
    bounds = table.plant().map(plant -> new IntervalTape(plant.constraint()));
    guide = new ExtendedValue(table, height, interpolator, continuation, constraint);
  }

  @Override
  public boolean hasConstraint() {
    return bounds.isPresent();
  }

  @Override
  public double lowerBound(double[] low, double[] high) {
    return bounds.isPresent() ? bounds.get().lowerBound(low, high) : Double.NEGATIVE_INFINITY;
  }

  @Override
  public double height(double[] state, boolean[] open) {
    return guide.at(state, open);
  }

  @Override
  public boolean wasUncertified() {
    return guide.uncertified;
  }

  @Override
  public double value(double[] state) {
    return interpolator.value(state);
  }

  @Override
  public double constraint(double[] state) {
    return constraint.applyAsDouble(state);
  }

  @Override
  public Reading read(double[] state, boolean[] open) {
    reading.value = reading.atEdge = interpolator.value(state);
    reading.depth = 0;
    if (reading.value == Double.NEGATIVE_INFINITY) {
      continuation.read(state, open, reading);
      reading.value = Double.isNaN(reading.value) ? constraint(state) : reading.value;
    }
    return reading;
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
