package foreguard.runtime.internal.model;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.Axis;
import foreguard.runtime.Dynamics;
import foreguard.runtime.internal.search.InputSpace;
import foreguard.runtime.internal.search.Vectors;

/**
 * The corrected f about one state and input, with all that may be added to it: {@code dx' = A dx +
 * B du + G p + w}. Each p is fixed between -1 and 1, and w may vary within a box. For one thread.
 */
public final class Linearization {
  /** The step of a difference quotient, as a share of a range. */
  private static final double DIFFERENCE = 1e-6;

  private static final double[][] NO_CONSTANTS = {};

  /** f, A and B. */
  public final double[] rate;

  public final double[][] byState;
  public final double[][] byInput;

  /**
   * For each rate, the sum of the sizes of its linear terms in the states, which may cancel in f.
   */
  public final double[] sizes;

  /** The columns of G, in {@linkplain DeclaredEffects#byConstant pairs}. */
  public final double[][] byConstant;

  /** The half sides of w's box that were declared. */
  public final double[] declared;

  /** By state, whether f is the same all along it, as along a position. */
  public final boolean[] isFree;

  private final Predictor predictor;
  private final double[] scales;
  private final double[] movedState;
  private final double[] movedInput;
  private final double[] moved;

  /** Prepares the working memory. */
  public Linearization(Predictor predictor) {
    this.predictor = predictor;
    scales = predictor.model().scales();
    isFree = new boolean[scales.length];
    predictor.model().freeStates().forEach(i -> isFree[i] = true);
    rate = predictor.newState();
    moved = predictor.newState();
    sizes = predictor.newState();
    movedState = predictor.newState();
    movedInput = predictor.newInput();
    byState = new double[rate.length][rate.length];
    byInput = new double[rate.length][movedInput.length];
    byConstant = predictor.effects().map(effects -> effects.byConstant).orElse(NO_CONSTANTS);
    declared = predictor.effects().map(effects -> effects.spread).orElseGet(predictor::newState);
  }

  /** Linearises by difference quotients. */
  public void at(double[] state, double[] input) {
    Dynamics f = predictor.integrator().dynamics();
    InputSpace space = predictor.inputSet().space();
    f.evaluate(state, input, rate);
    copy(state, movedState);
    copy(input, movedInput);
    for (int j = 0; j < state.length; j++) {
      if (!isFree[j]) {
        movedState[j] += DIFFERENCE * scales[j];
        f.evaluate(movedState, input, moved);
        write(byState, j, movedState[j] - state[j]);
        movedState[j] = state[j];
      }
    }
    for (int j = 0; j < input.length; j++) {
      double step = DIFFERENCE * space.width(j);
      movedInput[j] += input[j] + step <= space.max(j) ? step : -step;
      f.evaluate(state, movedInput, moved);
      write(byInput, j, movedInput[j] - input[j]);
      movedInput[j] = input[j];
    }
    for (int j = 0; j < state.length; j++) {
      Axis axis = predictor.model().states().get(j);
      moved[j] =
          axis.isPeriodic()
              ? 0
              : Math.abs(state[j] - Math.max(axis.min(), Math.min(axis.max(), 0)));
    }
    for (int i = 0; i < state.length; i++) {
      sizes[i] = Vectors.absoluteDot(byState[i], moved);
    }
    if (predictor.effects().isPresent()) {
      predictor.effects().get().measure(state, input);
    }
  }

  private void write(double[][] matrix, int column, double step) {
    for (int i = 0; i < rate.length; i++) {
      matrix[i][column] = moved[i] == rate[i] ? 0 : (moved[i] - rate[i]) / step;
    }
  }

  /**
   * Returns the most that the declared constants and disturbances move a rate up (1) or down (-1).
   */
  public double declaredError(int state, int side) {
    double sum = declared[state];
    for (int k = 0; k < byConstant.length; k += 2) {
      sum += Math.max(0, Math.abs(byConstant[k][state]) + side * byConstant[k + 1][state]);
    }
    return sum;
  }
}
