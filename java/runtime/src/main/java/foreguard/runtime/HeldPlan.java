package foreguard.runtime;

import foreguard.runtime.internal.Require;
import foreguard.runtime.internal.access.PlanAccess;
import foreguard.runtime.internal.filter.Guard;
import java.util.Objects;

/**
 * The plan behind a filter's last step: inputs, each held until the next one's time, and the states
 * that they lead through. Input 0 is the one that the step gave. After a status that is not safe,
 * it is the course of least harm.
 *
 * <p>This is a view, which changes with each step. Reading it allocates nothing.
 */
public final class HeldPlan {
  private final Guard guard;
  private final int states;

  static {
    PlanAccess.connect(HeldPlan::new);
  }

  /** The guard's states may go on beyond the caller's, with a clock. */
  HeldPlan(Guard guard, int states) {
    this.guard = guard;
    this.states = states;
  }

  /** Returns the number of inputs; 0 if the filter has no plans, or the step had none to make. */
  public int size() {
    return guard.course().size();
  }

  /** Returns the time from which an input acts. */
  public double time(int index) {
    return guard.time() + guard.course().ahead(Objects.checkIndex(index, size()));
  }

  /** Writes the state at that time. */
  public void state(int index, double[] state) {
    Require.length("state", state.length, states);
    System.arraycopy(guard.course().state(Objects.checkIndex(index, size())), 0, state, 0, states);
  }

  /** Writes an input. */
  public void input(int index, double[] input) {
    double[] held = guard.course().input(Objects.checkIndex(index, size()));
    Require.length("input", input.length, held.length);
    System.arraycopy(held, 0, input, 0, input.length);
  }
}
