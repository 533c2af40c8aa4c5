package foreguard.runtime.internal.tube;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.algebra.Matrices;
import foreguard.runtime.internal.model.Linearization;
import foreguard.runtime.internal.model.Mismatch;
import foreguard.runtime.internal.search.Vectors;
import java.util.Arrays;

/** How errors move from one knot of a path to the next, to first order. */
final class KnotModel {
  private static final int TERMS = 4;
  private static final int MOST_HALVINGS = 20;
  private static final double MOST_GROWTH = 4;

  /** exp(A t), its integral over the knot, and that times B. */
  final double[][] transition;

  final double[][] integral;
  final double[][] control;

  /**
   * What each constant adds to the rates at its bound, and the box of all else that may be added.
   */
  final double[][] byConstant;

  final double[] box;

  /** The part of that box which was declared. */
  final double[] declared;

  /** The most by which the rates can differ from those that the filter predicts with. */
  final double[] doubt;

  KnotModel(int states, int inputs, int constants) {
    transition = new double[states][states];
    integral = new double[states][states];
    control = new double[states][inputs];
    byConstant = new double[constants][states];
    box = new double[states];
    declared = new double[states];
    doubt = new double[states];
  }

  /** Discretises a linearization over some time, by Taylor's series and doubling. */
  void set(
      Linearization linear,
      Mismatch mismatch,
      double duration,
      double[] scales,
      double[][] scratch) {
    double norm = 0;
    for (int i = 0; i < box.length; i++) {
      // An error that was seen in gentle motion grows with the terms that cause it.
      double seen = mismatch.seenSizes[i];
      double growth = seen > 0 ? Math.max(1, Math.min(MOST_GROWTH, linear.sizes[i] / seen)) : 1;
      box[i] =
          linear.declared[i]
              + growth * mismatch.rateError[i]
              + mismatch.gainError[i] * Math.abs(linear.rate[i] - mismatch.bias[i]);
      doubt[i] =
          box[i]
              - linear.declared[i]
              + Math.max(linear.declaredError(i, 1), linear.declaredError(i, -1))
              + Vectors.absoluteDot(linear.byState[i], mismatch.noise);
      norm = Math.max(norm, Vectors.absoluteDot(linear.byState[i], scales) / scales[i]);
    }
    copy(linear.declared, declared);
    for (int k = 0; k < byConstant.length; k++) {
      copy(linear.byConstant[k], byConstant[k]);
    }
    int halvings = Math.max(0, Math.min(MOST_HALVINGS, Math.getExponent(norm * duration) + 1));
    double step = Math.scalb(duration, -halvings);
    for (int i = 0; i < box.length; i++) {
      Arrays.fill(integral[i], 0);
      integral[i][i] = step;
    }
    for (int term = TERMS; term > 1; term--) {
      Matrices.multiply(linear.byState, integral, scratch);
      for (int i = 0; i < box.length; i++) {
        for (int j = 0; j < box.length; j++) {
          integral[i][j] = step * (scratch[i][j] / term + (i == j ? 1 : 0));
        }
      }
    }
    for (int k = 0; k <= halvings; k++) {
      Matrices.multiply(linear.byState, integral, transition);
      for (int i = 0; i < box.length; i++) {
        transition[i][i] += 1;
      }
      if (k < halvings) {
        Matrices.multiply(transition, integral, scratch);
        for (int i = 0; i < box.length; i++) {
          Vectors.addMultiple(integral[i], 1, scratch[i]);
        }
      }
    }
    Matrices.multiply(integral, linear.byInput, control);
  }
}
