package foreguard.runtime.internal.fallback;

import foreguard.runtime.Dynamics;
import foreguard.runtime.internal.model.Mismatch;

/** Makes a fallback cancel the biases of the rates. One that did not would never settle. */
public interface Compensation {
  /** Returns whether it can cancel a bias of a state's rate. */
  boolean reach(int state);

  /** Follows the present biases, and may cut them to what it cancels. It allocates nothing. */
  void cancel(Mismatch mismatch, Dynamics model);
}
