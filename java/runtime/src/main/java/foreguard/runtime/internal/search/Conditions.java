package foreguard.runtime.internal.search;

/**
 * Functions of the input, called rows, that should all be at least 0. The hard rows come first and
 * define U. The others may be violated, as little as possible, when nothing meets them all.
 */
public interface Conditions {
  /** Returns the number of rows. */
  int count();

  /** Returns the number of hard rows. */
  int hardCount();

  /** Writes the rows at an input. NaN counts as the worst violation. */
  void evaluate(double[] input, double[] rows);
}
