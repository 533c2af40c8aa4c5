package foreguard.runtime.internal.constraint;

/** Where a plan must lead, so that the machine can go on safely once the plan has run out. */
public interface TerminalSet {
  /** The empty set. A plan must then end in a steady motion of the fallback. */
  TerminalSet NONE =
      new TerminalSet() {
        @Override
        public double depth(double[] state, double ahead) {
          return Double.NEGATIVE_INFINITY;
        }

        @Override
        public int firstKnot(int end) {
          return end;
        }
      };

  /** Returns a number that is at least 0 exactly where a state, some time ahead, is in the set. */
  double depth(double[] state, double ahead);

  /**
   * Returns the first knot at which reaching the set counts, for a plan that ends at {@code end}.
   */
  int firstKnot(int end);

  /** Returns whether the set is known to be a refuge beyond the states' ranges too. */
  default boolean holdsBeyondRanges() {
    return true;
  }
}
