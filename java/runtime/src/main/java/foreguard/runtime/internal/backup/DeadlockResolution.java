package foreguard.runtime.internal.backup;

import foreguard.runtime.internal.verifier.Plan;

/**
 * Ends a state of affairs that is safe but gets nowhere, which the least correction can keep up for
 * ever. It only changes what is tried, so no status rests on it.
 */
public interface DeadlockResolution {
  /** Leaves all to the fallback's detours. */
  DeadlockResolution NONE = new DeadlockResolution() {};

  /** Returns whether it has made a plan of its own the best candidate, whatever is proposed. */
  default boolean takesOver(Candidates candidates, double[] proposal, double floor) {
    return false;
  }

  /**
   * Learns the outcome of a step.
   *
   * @param binding the position of the barrier for which the baseline was changed, or -1
   */
  default void observe(boolean safe, double[] state, double[] baseline, Plan plan, int binding) {}

  /** Forgets all earlier steps. */
  default void reset() {}
}
