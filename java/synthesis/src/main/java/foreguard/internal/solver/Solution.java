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
    this(start, found, 0);
  }

  /** Takes what it found at one of several. */
  public Solution(double[] start, NodeResults found, int node) {
    this.start = start;
    value = found.values()[node];
    status = NodeStatus.ofCode(found.status()[node]);
    inputs =
        Mesh.rows(found.inputs(), found.inputs().length / found.values().length, new int[] {node});
    path = found.paths().get(node);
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
