package foreguard.internal.solver;

import foreguard.runtime.NodeStatus;
import java.util.Arrays;

/** A fresh solve at one state. Where there is no witness, the path holds only the start. */
public final class Solution {
  public final double[] start;
  public final double value;
  public final NodeStatus status;

  /** Steps times inputs, row-major. */
  public final double[] inputs;

  /** The state at each time node. */
  public final double[][] path;

  /** Takes what the solver found at one state. */
  public Solution(double[] start, NodeResults found) {
    this.start = start;
    value = found.values()[0];
    status = NodeStatus.ofCode(found.status()[0]);
    inputs = found.inputs();
    path = found.paths().get(0);
  }

  public boolean exists() {
    return status.hasValue();
  }

  public double[] input(int step) {
    int width = inputs.length / (path.length - 1);
    return Arrays.copyOfRange(inputs, step * width, (step + 1) * width);
  }

  /** Returns the inputs from the second step on, with the last one held for a step more. */
  public double[] shiftedInputs() {
    int width = input(0).length;
    double[] shifted = inputs.clone();
    System.arraycopy(inputs, width, shifted, 0, inputs.length - width);
    return shifted;
  }
}
