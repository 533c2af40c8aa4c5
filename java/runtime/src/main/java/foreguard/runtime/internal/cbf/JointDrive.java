package foreguard.runtime.internal.cbf;

import static foreguard.runtime.internal.search.Vectors.copy;
import static foreguard.runtime.internal.search.Vectors.dot;

import foreguard.runtime.Dynamics;
import foreguard.runtime.internal.algebra.Matrices;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.search.InputSet;
import foreguard.runtime.internal.search.LinearRows;
import java.util.Arrays;

/**
 * How a robot's inputs u set the rates a of its driven states, at one state: {@code u = M (a - c)}.
 * Under torque control, M is the mass matrix. It is read from f, which is affine in u.
 */
final class JointDrive {
  private final Predictor predictor;
  private final InputSet inputSet;
  private final int first;
  private final double[][] mass;
  private final double[][] inverse;
  private final double[] coasting;
  private final double[] state;
  private final double[] rates;
  private final double[] work;

  JointDrive(Predictor predictor, int firstDriven) {
    this.predictor = predictor;
    inputSet = predictor.inputSet();
    first = firstDriven;
    work = predictor.newInput();
    coasting = predictor.newInput();
    mass = new double[work.length][work.length];
    inverse = new double[work.length][work.length];
    state = predictor.newState();
    rates = predictor.newState();
  }

  /** Moves to a state. */
  void place(double[] at) {
    copy(at, state);
    Arrays.fill(work, 0);
    toRates(work, coasting);
    Dynamics f = predictor.integrator().dynamics();
    for (int j = 0; j < work.length; j++) {
      work[j] = 1;
      f.evaluate(state, work, rates);
      work[j] = 0;
      for (int i = 0; i < work.length; i++) {
        inverse[i][j] = rates[first + i] - coasting[i];
        mass[i][j] = i == j ? 1 : 0;
      }
    }
    Matrices.solveInPlace(inverse, mass);
  }

  void toRates(double[] input, double[] driven) {
    predictor.integrator().dynamics().evaluate(state, input, rates);
    System.arraycopy(rates, first, driven, 0, driven.length);
  }

  /** Writes the input of U for some rates. */
  void toInput(double[] driven, double[] input) {
    for (int j = 0; j < input.length; j++) {
      input[j] = inputSet.space().clamp(j, dot(mass[j], driven) - dot(mass[j], coasting));
    }
    inputSet.pullIn(input);
  }

  /** Adds the inputs' bounds, as hard rows in the rates. */
  void addBounds(LinearRows rows) {
    for (int j = 0; j < work.length; j++) {
      double offset = dot(mass[j], coasting);
      rows.add(-offset - inputSet.space().min(j), mass[j], false);
      for (int i = 0; i < work.length; i++) {
        work[i] = -mass[j][i];
      }
      rows.add(inputSet.space().max(j) + offset, work, false);
    }
  }
}
