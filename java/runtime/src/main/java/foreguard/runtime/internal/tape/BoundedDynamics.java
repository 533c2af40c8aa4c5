package foreguard.runtime.internal.tape;

import foreguard.runtime.Dynamics;
import java.util.Optional;

/** An f that can bound what samples of it would miss. */
public interface BoundedDynamics extends Dynamics {
  /**
   * Writes the {@link Roughness} of each rate on a box of states, without allocating.
   *
   * @param pairs the pairs of RK4 steps in which a path crosses the box
   * @return false, with nothing written, if f is smooth there
   */
  boolean isRough(double[] low, double[] high, double[] input, double pairs, double[] roughness);

  /** Returns the tape that computes it, if it is nothing more than that. */
  default Optional<Inlinable> tape() {
    return Optional.empty();
  }

  /** Gives that tape an input, and returns its slots. */
  default double[] hold(double[] input) {
    throw new IllegalStateException("only a tape holds an input");
  }

  /** Returns a user's own f, which has no bounds, and is taken to be rough where a known one is. */
  static BoundedDynamics guided(Dynamics own, BoundedDynamics known) {
    return new BoundedDynamics() {
      @Override
      public void evaluate(double[] state, double[] input, double[] rate) {
        own.evaluate(state, input, rate);
      }

      @Override
      public boolean isRough(
          double[] low, double[] high, double[] input, double pairs, double[] roughness) {
        return known.isRough(low, high, input, pairs, roughness);
      }
    };
  }
}
