package foreguard.check;

import foreguard.runtime.NodeStatus;
import java.util.Arrays;

/** A fresh solve at one state. Where there is no witness, the path holds only the start. */
final class Solution {
  final double[] start;
  final double value;
  final NodeStatus status;

  /** Steps times inputs, row-major. */
  final double[] inputs;

  /** The state at each time node. */
  final double[][] path;

  Solution(double[] start, double value, NodeStatus status, double[] inputs, double[][] path) {
    this.start = start;
    this.value = value;
    this.status = status;
    this.inputs = inputs;
    this.path = path;
  }

  boolean exists() {
    return status.hasValue();
  }

  double[] input(int step) {
    int width = inputs.length / (path.length - 1);
    return Arrays.copyOfRange(inputs, step * width, (step + 1) * width);
  }

  /** Returns the inputs from the second step on, with the last one held for a step more. */
  double[] shiftedInputs() {
    int width = input(0).length;
    double[] shifted = inputs.clone();
    System.arraycopy(inputs, width, shifted, 0, inputs.length - width);
    return shifted;
  }
}
