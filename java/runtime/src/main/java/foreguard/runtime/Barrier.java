package foreguard.runtime;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * One constraint of a {@link SafetyFilter}: b(t, x) = H(x - at) + lambda(t), from a table H, a
 * placement and a shift. Change it between steps, on the filter's thread.
 */
public interface Barrier {
  /**
   * Places the table at an offset along one state, or moves it there. The barrier is inactive while
   * the system is beyond the table along it, but plans keep its constraint there too.
   *
   * @throws InvalidInputException if the offset is not 0, and the dynamics depend on that state
   */
  default Barrier at(String state, double offset) {
    return at(state, offset, 0);
  }

  /**
   * Places the table as {@link #at(String, double)} does, for an obstacle that moves. The offset is
   * that at the time of the next step. From there it moves on with its velocity, until it is placed
   * again.
   */
  Barrier at(String state, double offset, double velocity);

  /**
   * Turns the table anticlockwise about its own origin, which {@link #at} places. It is then placed
   * along both positions of its pose, at 0 unless {@code at} says otherwise.
   *
   * @throws InvalidInputException if its problem has no {@code pose}
   */
  default Barrier turn(double angle) {
    return turn(angle, 0);
  }

  /**
   * Turns the table as {@link #turn(double)} does, for an obstacle that keeps turning at a rate.
   * The angle is that at the time of the next step.
   */
  Barrier turn(double angle, double rate);

  /** Sets a constant shift. For a disc, it is the table's radius less the obstacle's. */
  Barrier shift(double lambda);

  /**
   * Sets a shift that varies. A step evaluates it at its own time and up to the horizon. It finds
   * every dip that lasts for a 4,000th of that. Set the shift again if its future values change.
   */
  Barrier shift(DoubleUnaryOperator lambda);

  /** Returns the table. */
  BarrierTable table();

  /** Returns whether the barrier took part in the last step. */
  boolean isActive();

  /**
   * Returns b at the last step: NaN if the barrier was inactive, -infinity if H had no value. With
   * plans, it is never above the clearance.
   */
  double value();

  /** Returns h(x - at(t)) + lambda(t), which is negative where the constraint is broken. */
  double clearance(double time, double[] state);

  /**
   * Checks the shift over a span of time, once in each control period, against {@code 0 <= lambda
   * <= Lambda} and {@code lambda' >= alpha(-lambda)}.
   *
   * @return the first breach, if there is one
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  Optional<ShiftBreach> checkShift(double from, double to);

  /** Returns the first breach that any step has seen. Steps check as {@link #checkShift} does. */
  Optional<ShiftBreach> shiftBreach();
}
