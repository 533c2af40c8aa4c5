package foreguard;

import foreguard.internal.solver.Solution;
import foreguard.runtime.NodeStatus;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The best inputs found at one state, with their trajectory. They lie in U and meet the terminal
 * set, so their value is a lower bound on the barrier there.
 *
 * <p>Where none were found, the value is -infinity, the status says why, the gradient is NaN and
 * the other arrays are empty.
 */
public final class Witness {
  private final Solution found;
  private final double[] gradient;
  private final double horizon;

  Witness(Solution found, double[] gradient, double horizon) {
    this.found = found;
    this.gradient = gradient;
    this.horizon = horizon;
  }

  /** Returns whether inputs were found. */
  public boolean exists() {
    return found.exists();
  }

  /** Returns the least score along the trajectory, saturated if the problem asks for that. */
  public double value() {
    return found.value;
  }

  /** Returns how the value was found, or why there is none. */
  public NodeStatus status() {
    return found.status;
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
    int steps = found.path.length - 1;
    return IntStream.range(0, states().length).mapToDouble(k -> k * horizon / steps).toArray();
  }

  /** Returns the states, a row for each time. */
  public double[][] states() {
    return exists()
        ? Arrays.stream(found.path).map(double[]::clone).toArray(double[][]::new)
        : new double[0][];
  }

  /** Returns the inputs, a row for each step. Each is held until the next time. */
  public double[][] inputs() {
    return IntStream.range(0, found.path.length - 1)
        .mapToObj(found::input)
        .toArray(double[][]::new);
  }

  @Override
  public String toString() {
    return value() + " (" + status().label() + ")";
  }
}
