package foreguard.runtime;

/**
 * The plan behind a filter's last step: inputs, each held until the next one's time, and the states
 * that they lead through. Input 0 is the one that the step gave. After a status that is not safe,
 * it is the attempt that the filter follows for want of a plan.
 *
 * <p>This is a view, which changes with each step. Reading it allocates nothing.
 */
public interface HeldPlan {
  /** Returns the number of inputs; 0 if the filter has no plans, or the step had none to make. */
  int size();

  /** Returns the time from which an input acts. */
  double time(int index);

  /** Writes the state at that time. */
  void state(int index, double[] state);

  /** Writes an input. */
  void input(int index, double[] input);
}
