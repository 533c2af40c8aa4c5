package foreguard.runtime.internal.measured;

/** A named function that is given by data, not by a formula. Calls allocate nothing. */
public interface Measured {
  /** Returns the name by which expressions call it. */
  String name();

  /** Returns the number of arguments, 1 or 2. */
  int arity();

  /** Returns the value. A function of one argument ignores y. */
  double at(double x, double y);

  /** Writes a number that no value on a box is below, then one that none is above. */
  void bound(double xLow, double xHigh, double yLow, double yHigh, double[] range);
}
