package foreguard.runtime.internal.value;

import foreguard.runtime.internal.constraint.Constraint;
import foreguard.runtime.internal.constraint.Obstacle;
import foreguard.runtime.internal.constraint.PeriodicConstraint;
import foreguard.runtime.internal.constraint.Shift;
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
            .<Constraint>map(
                model -> PeriodicConstraint.of(model.constraint(), table.extent().axes()))
            .orElseGet(() -> new StandIn(function, frame, table.extent().axes()));
    return new PlacedBarrier(function, new Obstacle(constraint, frame, shift));
  }

  /** Returns h at one of the obstacle's own states, or +infinity if it is not known. */
  public double constraint(double[] local) {
    Constraint constraint = obstacle.constraint();
    return constraint.isStandIn() ? Double.POSITIVE_INFINITY : constraint.value(local);
  }
}
