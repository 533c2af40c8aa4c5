package foreguard.runtime.internal.backup;

import foreguard.runtime.internal.verifier.Plan;

/**
 * A source of plans. It offers control laws to the {@link Candidates}, which have each verified and
 * keep the best. Each {@code find} method returns whether the best is then a plan that passed.
 */
public interface BackupPolicy {
  /** Has no plans, which leaves all to the fallback. */
  BackupPolicy NONE = new BackupPolicy() {};

  /** Learns the state from which a step's input will act, before any barrier is read there. */
  default void arrive(double[] state, Plan last) {}

  /** Looks thoroughly for a plan that starts with the proposed input, and stays above a floor. */
  default boolean findAfterProposal(Candidates candidates, double[] proposal, double floor) {
    return false;
  }

  /** Looks for any plan, or else for the one of least harm. */
  default boolean findBackup(Candidates candidates, double[] proposal, double floor) {
    return false;
  }

  /** Looks for a plan that leaves its feedback more room, once no tube has passed. */
  default boolean findGentler(Candidates candidates, double[] proposal) {
    return false;
  }

  /** Looks briefly for a plan that starts with an input between the backup's and the proposal. */
  default boolean findAfterBlend(Candidates candidates, double[] input, double floor) {
    return false;
  }

  /** The same for an input that need not meet the barrier conditions. */
  default boolean findAfterSoftened(Candidates candidates, double[] input, double floor) {
    return findAfterBlend(candidates, input, floor);
  }

  /**
   * Returns whether it can afford to look for a better plan than the fallback's.
   *
   * @param isPromising whether there is a sign that it would find one
   */
  default boolean mayRival(boolean isPromising) {
    return true;
  }

  /**
   * Returns whether H is to make this step's correction, though the fallback would.
   *
   * @param isHeld whether the last input was a correction of the fallback's, which found no detour
   */
  default boolean takesLead(double[] baseline, double[] last, boolean isHeld) {
    return false;
  }

  /** Learns that the best candidate has become the filter's plan. */
  default void commit(Plan plan) {}

  /** Drops all that it has learnt in earlier steps. */
  default void reset() {}
}
