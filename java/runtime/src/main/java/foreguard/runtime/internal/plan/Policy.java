package foreguard.runtime.internal.plan;

import foreguard.runtime.internal.search.InputSet;

/** A witness with its Riccati feedback: at knot k, u = inputs[k] + gains[k] (x - states[k]). */
public final class Policy {
  public final double[][] states;
  public final double[][] inputs;

  /** For each knot and input, the derivatives by the states. */
  public final double[][][] gains;

  Policy(int knots, int stateCount, int inputCount) {
    states = new double[knots][stateCount];
    inputs = new double[knots][inputCount];
    gains = new double[knots][inputCount][stateCount];
  }

  /** Writes the input of U for a state at a knot. Feedback that is not finite is left out. */
  void apply(int knot, double[] state, InputSet inputSet, double[] input) {
    double[] planned = states[knot];
    for (int j = 0; j < input.length; j++) {
      double[] row = gains[knot][j];
      double change = 0;
      for (int i = 0; i < row.length; i++) {
        change += row[i] * (state[i] - planned[i]);
      }
      double wanted = inputs[knot][j] + (Double.isFinite(change) ? change : 0);
      input[j] = inputSet.space().clamp(j, Double.isNaN(wanted) ? inputSet.member()[j] : wanted);
    }
    inputSet.pullIn(input);
  }
}
