package foreguard.runtime.internal.measured;

/** A named function that is given by data, not by a formula. Calls allocate nothing. */
public interface Measured extends Sensed {
  /** Returns the number of arguments, 1 or 2. */
  int arity();

  /** Returns the value. A function of one argument ignores y. */
  double at(double x, double y);

  /** Writes a number that no value on a box is below, then one that none is above. */
  void bound(double xLow, double xHigh, double yLow, double yHigh, double[] range);

  /**
   * Returns how far the values on a box may range about a function that is smooth at the scale of
   * the steps that cross it: 0 if it is so itself, and infinity if nothing is known.
   *
   * @param pairs the pairs of those steps
   */
  double roughness(double xLow, double xHigh, double yLow, double yHigh, double pairs);
}
