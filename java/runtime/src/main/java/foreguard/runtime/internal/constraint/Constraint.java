package foreguard.runtime.internal.constraint;

/**
 * A function h that must stay at least 0, in an obstacle's own states. These two methods are all
 * that a proof of safety needs, so a new kind of constraint starts here. Neither may allocate.
 */
public interface Constraint {
  /** Returns h at a state. */
  double value(double[] state);

  /**
   * Returns a number that h is nowhere below in a box. It may be loose, provided that it comes
   * close to h as the box shrinks.
   */
  double lowerBound(double[] low, double[] high);

  /** Learns that a bound is of use only if it reaches a floor, and of no more use above it. */
  default void aimAt(double floor) {}

  /** Returns the number of parts of which h is the least. Each may have its own unit. */
  default int parts() {
    return 1;
  }

  /** Writes the parts of h at a state. */
  default void parts(double[] state, double[] values) {
    values[0] = value(state);
  }

  /**
   * Returns whether h may be NaN somewhere in the box of the last bound, which skips such places.
   */
  default boolean mayBeUndefined() {
    return false;
  }

  /** Returns whether h rests on a sensor's points, which wander though the machine does not. */
  default boolean isSensed() {
    return false;
  }

  /** Returns whether h changes with the state that is the time. */
  default boolean variesInTime() {
    return false;
  }

  /**
   * Returns a number that is at least 0 where the passing of time cannot break h, as at rest under
   * "apart, or at rest".
   */
  default double shelter(double[] state) {
    return Double.POSITIVE_INFINITY;
  }

  /** Returns whether this only stands in for an h that is not known. */
  default boolean isStandIn() {
    return false;
  }
}
