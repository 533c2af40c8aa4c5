package foreguard.runtime.internal.plan;

/** A solver that follows witnesses from step to step. It only suggests: no status rests on it. */
public interface Witnesses {
  /** The most states that a step may launch. */
  int MOST_TARGETS = 6;

  /** Forgets all, and searches thoroughly at a state. */
  void search(double[] state);

  /** Adds to one state of all that is known, as when an angle wraps. */
  void shift(int state, double change);

  /** Starts a step, and predicts H and its gradient at the step's state. */
  void arrive(double[] state);

  /**
   * Starts solving at the step's own state, then after its proposed input, then after others. A
   * step that {@code canWait} for the next one gets only part of the budget.
   */
  void launch(double[][] targets, int count, boolean canWait);

  /** Gives an input for each knot, as one more start. */
  void suggest(double[][] inputs);

  /**
   * Iterates until the first {@code awaited} targets are solved, or the step's budget is spent. For
   * more than were launched, it spends the budget. Returns whether it did any work.
   */
  boolean iterate(int awaited);

  /** Returns how far H at the next sample's state is below what the barrier condition asks. */
  double shortfall(double[] next);

  /** Returns by how much two values of H may differ for want of accuracy alone. */
  double tolerance();

  /** Writes the policy of a branch for a state, the best first, or returns false. */
  boolean policy(int rank, double[] state, Policy policy);

  /** Returns a number that is at least 0 exactly where a state counts as within F. */
  double depthInTerminalSet(double[] state);
}
