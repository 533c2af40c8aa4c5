package foreguard.runtime.internal.cbf;

import static foreguard.runtime.internal.search.Vectors.copy;
import static foreguard.runtime.internal.search.Vectors.dot;

import foreguard.runtime.Dynamics;
import foreguard.runtime.internal.algebra.Matrices;
import foreguard.runtime.internal.model.DeclaredEffects;
import foreguard.runtime.internal.model.Mismatch;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.search.InputSet;
import foreguard.runtime.internal.search.LinearRows;
import foreguard.runtime.internal.search.Vectors;
import java.util.Arrays;

/**
 * How a robot's inputs u set the rates a of its driven states, at one state: {@code u = M (a - c)}.
 * Under torque control, M is the mass matrix. It is read from f, which is affine in u.
 */
final class JointDrive {
  private static final double ROUNDING = 1e-9;

  private final Predictor predictor;
  private final InputSet inputSet;
  private final int first;
  private final double[][] mass;
  private final double[][] inverse;
  private final double[] coasting;
  private final double[] state;
  private final double[] rates;
  private final double[] work;

  /** What each uncertain constant adds to the rates, and the box of all else that may. */
  private final double[][] byConstant;

  private final double[] errors;

  JointDrive(Predictor predictor, int firstDriven) {
    this.predictor = predictor;
    inputSet = predictor.inputSet();
    first = firstDriven;
    work = predictor.newInput();
    coasting = predictor.newInput();
    errors = predictor.newInput();
    byConstant =
        new double[predictor.effects().map(known -> known.byConstant.length).orElse(0)]
            [work.length];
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

  /** Finds by how much the plant's rates may differ from these, under an input. */
  void measureErrors(double[] input) {
    Mismatch mismatch = predictor.mismatch();
    System.arraycopy(mismatch.rateError, first, errors, 0, errors.length);
    if (predictor.effects().isPresent()) {
      DeclaredEffects effects = predictor.effects().get();
      effects.measure(state, input);
      for (int j = 0; j < errors.length; j++) {
        errors[j] += effects.spread[first + j];
      }
      for (int k = 0; k < byConstant.length; k++) {
        System.arraycopy(effects.byConstant[k], first, byConstant[k], 0, errors.length);
      }
    }
  }

  /** Returns the most that those errors take from a linear function of the rates. */
  double loss(double[] slopes) {
    double loss = Vectors.absoluteDot(slopes, errors);
    for (double[] column : byConstant) {
      loss += Math.abs(dot(slopes, column));
    }
    return loss;
  }

  /** Returns the same for one rate. */
  double loss(int joint) {
    Arrays.fill(work, 0);
    work[joint] = 1;
    return loss(work);
  }

  /** Writes the input of U for some rates. */
  void toInput(double[] driven, double[] input) {
    for (int j = 0; j < input.length; j++) {
      input[j] = dot(mass[j], driven) - dot(mass[j], coasting);
    }
    inputSet.limit(input);
  }

  /** Adds the inputs' bounds, as rows in the rates. */
  void addBounds(LinearRows rows) {
    for (int j = 0; j < work.length; j++) {
      double offset = dot(mass[j], coasting);
      rows.add(ROUNDING - offset - inputSet.space().min(j), mass[j]);
      for (int i = 0; i < work.length; i++) {
        work[i] = -mass[j][i];
      }
      rows.add(ROUNDING + inputSet.space().max(j) + offset, work);
    }
  }
}
