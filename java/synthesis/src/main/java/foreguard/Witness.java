package foreguard;

import foreguard.runtime.NodeStatus;
import java.util.Arrays;

/**
 * The best inputs found at one state, with their simulated trajectory. They lie in U and meet the
 * terminal set, so their value is a lower bound on the barrier there.
 *
 * <p>Where none were found, the value is -infinity, the status says why, the gradient is NaN and
 * the other arrays are empty.
 */
public final class Witness {
  private final double value;
  private final NodeStatus status;
  private final double[] gradient;
  private final double[] times;
  private final double[][] states;
  private final double[][] inputs;

  Witness(
      double value,
      NodeStatus status,
      double[] gradient,
      double[] times,
      double[][] states,
      double[][] inputs) {
    this.value = value;
    this.status = status;
    this.gradient = gradient;
    this.times = times;
    this.states = states;
    this.inputs = inputs;
  }

  /** Returns whether inputs were found. */
  public boolean exists() {
    return status.hasValue();
  }

  /** Returns the least score along the trajectory, saturated if the problem asks for that. */
  public double value() {
    return value;
  }

  /** Returns how the value was found, or why there is none. */
  public NodeStatus status() {
    return status;
  }

  /**
   * Returns the derivative of H by each state, from the solver's duals. On a ridge of H it is that
   * of this witness's side, or lies between the sides. It is NaN if the solver reached no optimum.
   */
  public double[] gradient() {
    return gradient.clone();
  }

  /** Returns the {@code steps + 1} times, from 0 to the horizon. */
  public double[] times() {
    return times.clone();
  }

  /** Returns the states, a row for each time. */
  public double[][] states() {
    return copy(states);
  }

  /** Returns the inputs, a row for each step. Each is held until the next time. */
  public double[][] inputs() {
    return copy(inputs);
  }

  private static double[][] copy(double[][] rows) {
    return Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
  }

  @Override
  public String toString() {
    return value + " (" + status.label() + ")";
  }
}
