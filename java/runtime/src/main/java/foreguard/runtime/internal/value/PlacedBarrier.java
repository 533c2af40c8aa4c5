package foreguard.runtime.internal.value;

import foreguard.runtime.internal.constraint.Shift;
import foreguard.runtime.internal.geometry.ObstacleFrame;
import foreguard.runtime.internal.value.TableValueFunction.Reading;

/**
 * A barrier in the world: b(t, x) = H(z) + lambda(t), where the frame takes x to z. The time {@code
 * ahead} counts from when the frame was last placed. For one thread.
 */
public record PlacedBarrier(ValueFunction function, ObstacleFrame frame, Shift shift) {
  /** Returns h(z) + lambda(t), which is negative where the constraint is broken. */
  public double clearance(double time, double[] state, double ahead) {
    return function.constraint(frame.toLocal(state, ahead)) + shift.at(time + ahead);
  }

  /** Returns a number that h(z) is not below, in a box of the world and a span of time ahead. */
  public double lowerBound(double[] low, double[] high, double from, double to) {
    return frame.lowerBound(function, low, high, from, to);
  }

  /** Returns H(z), or a guess at it, without the shift. */
  public Reading read(double[] state, double ahead) {
    return function.read(frame.toLocal(state, ahead), frame.placedAxes());
  }
}
