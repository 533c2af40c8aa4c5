package foreguard.runtime.internal.constraint;

import foreguard.runtime.internal.geometry.ObstacleFrame;

/**
 * A constraint in the world: h(z) + lambda(t) >= 0, where the frame takes the world's state to z.
 * The left side is the <em>clearance</em>. Times {@code ahead} count from the frame's present time.
 */
public record Obstacle(Constraint constraint, ObstacleFrame frame, Shift shift) {
  /** Returns h(z), without the shift. */
  public double value(double[] state, double ahead) {
    return constraint.value(frame.toLocal(state, ahead));
  }

  /** Returns a number that h(z) is not below, in a box of the world and a span of time ahead. */
  public double lowerBound(double[] low, double[] high, double from, double to) {
    double[][] box = frame.toLocal(low, high, from, to);
    return constraint.lowerBound(box[0], box[1]);
  }

  /** Returns whether it neither moves nor changes its size. */
  public boolean isStill() {
    return shift.isConstant() && !frame.isMoving();
  }

  /** Writes the parts of h(z), without the shift. */
  public void parts(double[] state, double ahead, double[] values) {
    constraint.parts(frame.toLocal(state, ahead), values);
  }
}
