package foreguard.runtime.internal.cbf;

import foreguard.runtime.internal.constraint.Obstacle;

/**
 * A barrier that is made of the fallback. It says which inputs keep clear of the states from which
 * the fallback would come too late. It only advises: the verifier judges whatever it allows.
 */
public interface BackupBarrier {
  /** Adds the barriers' next obstacle, and grows the working space so that a step never has to. */
  void add(Obstacle obstacle);

  /** Removes the obstacle at a position. */
  default void remove(int position) {}

  /** Learns that there is no H, so that it shapes every correction. */
  default void standAlone() {}

  /** Returns the mean speed of the positions. */
  default double usualSpeed() {
    return 1;
  }

  /**
   * Returns whether its target is to be steadied, and turned for a detour. That does not suit a
   * barrier which is smooth by itself, and whose inputs cannot be changed one by one.
   */
  default boolean needsSteering() {
    return false;
  }

  /** Returns for how many periods a command is taken to last. */
  default int periodsHeld() {
    return 1;
  }

  /** Returns whether it should shape the corrections at a state. */
  default boolean leads(double[] from) {
    return true;
  }

  /**
   * Finds B at that state, after {@link #leads}.
   *
   * @param continues whether the state follows on from the one that it last saw
   */
  void begin(double[] from, boolean continues);

  /** Where it is close, asks a command to do as well as the fallback would in its place. */
  default void matchFallback() {}

  /** Returns the clearance that it holds the machine at, from the nearest obstacle. */
  default double level() {
    return 0;
  }

  /** Returns whether the fallback seems to keep every constraint. */
  default boolean isClear() {
    return true;
  }

  /** Returns whether it breaks none that is not broken already. */
  default boolean meetsNoMore() {
    return true;
  }

  /**
   * Returns true only for a baseline that meets every condition with room to spare. It is cheap.
   */
  default boolean plainlyAllows(double[] baseline) {
    return false;
  }

  /** Returns whether a baseline meets every condition. */
  boolean allows(double[] baseline);

  /** Returns the position of the obstacle that most opposed that baseline, or -1. */
  int binding();

  /** Returns whether an input makes the machine no faster than that baseline. */
  default boolean isNoFaster(double[] input) {
    return false;
  }

  /**
   * Writes the input of U nearest to a target that meets the conditions, or else breaks them least.
   * It looks near a guess.
   */
  boolean solve(double[] target, double[] guess, double[] input);
}
