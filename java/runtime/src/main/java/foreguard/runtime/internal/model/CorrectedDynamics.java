package foreguard.runtime.internal.model;

import foreguard.runtime.Dynamics;
import foreguard.runtime.internal.tape.BoundedDynamics;

/** f with the gain and the bias of each rate that the watcher has found. */
record CorrectedDynamics(Dynamics model, Mismatch mismatch) implements BoundedDynamics {
  @Override
  public void evaluate(double[] state, double[] input, double[] rate) {
    model.evaluate(state, input, rate);
    for (int i = 0; i < rate.length; i++) {
      rate[i] = mismatch.gain[i] * rate[i] + mismatch.bias[i];
    }
  }

  @Override
  public boolean isRough(double[] low, double[] high, double[] input, double pairs, double[] out) {
    boolean isRough =
        model instanceof BoundedDynamics bounded && bounded.isRough(low, high, input, pairs, out);
    for (int i = 0; isRough && i < out.length; i++) {
      out[i] *= mismatch.gain[i];
    }
    return isRough;
  }
}
