package foreguard.runtime.internal.value;

import foreguard.runtime.internal.constraint.Constraint;
import foreguard.runtime.internal.constraint.Obstacle;
import foreguard.runtime.internal.constraint.Shift;
import foreguard.runtime.internal.constraint.TapeConstraint;
import foreguard.runtime.internal.geometry.ObstacleFrame;
import foreguard.runtime.internal.storage.TableData;

/** An obstacle with its barrier: b(t, x) = H(z) + lambda(t), for the obstacle's own state z. */
public record PlacedBarrier(ValueFunction function, Obstacle obstacle) {
  /** Returns the barrier of a table, in a frame and under a shift. */
  public static PlacedBarrier of(
      TableData table, double largestValue, ObstacleFrame frame, Shift shift) {
    ValueFunction function = ValueFunctions.of(table, largestValue);
    Constraint constraint =
        table
            .plant()
            .<Constraint>map(model -> new TapeConstraint(model.constraint()))
            .orElseGet(() -> new StandIn(function, frame));
    return new PlacedBarrier(function, new Obstacle(constraint, frame, shift));
  }

  /** Returns h at one of the obstacle's own states, or +infinity if it is not known. */
  public double constraint(double[] local) {
    Constraint constraint = obstacle.constraint();
    return constraint.isStandIn() ? Double.POSITIVE_INFINITY : constraint.value(local);
  }

  /** A table that holds only its values has no h, so H is the constraint. */
  private record StandIn(ValueFunction function, ObstacleFrame frame) implements Constraint {
    @Override
    public double value(double[] state) {
      return function.extendedValue(state, frame.placedAxes());
    }

    @Override
    public double lowerBound(double[] low, double[] high) {
      return Double.NEGATIVE_INFINITY;
    }

    @Override
    public boolean isStandIn() {
      return true;
    }
  }
}
