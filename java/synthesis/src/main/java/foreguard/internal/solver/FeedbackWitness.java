package foreguard.internal.solver;

import foreguard.runtime.internal.search.InputSet;

/** A witness with its Riccati feedback: at knot k, u = inputs[k] + gains[k] (x - states[k]). */
public final class FeedbackWitness {
  final double[][] states;
  final double[][] inputs;

  /** For each knot and input, the derivatives by the states. */
  final double[][][] gains;

  /** Makes room for a witness, which the solver fills. */
  public FeedbackWitness(int knots, int stateCount, int inputCount) {
    states = new double[knots][stateCount];
    inputs = new double[knots][inputCount];
    gains = new double[knots][inputCount][stateCount];
  }

  /** Adds to one of its states, as when an angle wraps round. */
  public void shift(int state, double change) {
    for (double[] planned : states) {
      planned[state] += change;
    }
  }

  /** Writes the input of U for a state at a knot. Feedback that is not finite is left out. */
  public void apply(int knot, double[] state, InputSet inputSet, double[] input) {
    double[] planned = states[knot];
    for (int j = 0; j < input.length; j++) {
      double[] row = gains[knot][j];
      double change = 0;
      for (int i = 0; i < row.length; i++) {
        change += row[i] * (state[i] - planned[i]);
      }
      double wanted = inputs[knot][j] + (Double.isFinite(change) ? change : 0);
      input[j] = Double.isNaN(wanted) ? inputSet.member()[j] : wanted;
    }
    inputSet.limit(input);
  }
}
