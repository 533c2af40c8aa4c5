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

  /**
   * Returns whether this only stands in for an h that is not known, and has no bound. It is then
   * checked at the integrator's steps alone.
   */
  default boolean isStandIn() {
    return false;
  }
}
