package foreguard.runtime.internal.fallback;

import foreguard.runtime.Dynamics;
import foreguard.runtime.internal.model.Mismatch;

/**
 * Tells a robot's law the gains and biases of the rates that its inputs set, which it cancels in
 * any pose.
 */
public record JointBiases(FallbackPolicy policy, Braking braking) implements Compensation {
  @Override
  public boolean reach(int state) {
    return state >= braking.firstDriven() && state < braking.firstDriven() + braking.joints();
  }

  @Override
  public void cancel(Mismatch mismatch, Dynamics model) {
    int first = policy.arguments.length - 2 * braking.joints();
    for (int j = 0, i = braking.firstDriven(); j < braking.joints(); j++, i++) {
      policy.arguments[first + j] = mismatch.gain[i] - 1;
      policy.arguments[first + braking.joints() + j] = mismatch.bias[i];
    }
  }
}
