package foreguard.runtime.internal.filter;

import foreguard.runtime.Dynamics;

/** Integrates the dynamics under a constant input, by the classical Runge-Kutta method. */
public final class Predictor {
  private final Dynamics dynamics;
  private final int substeps;
  private final double[] stage;
  private final double[] rate;
  private final double[] sum;

  /** Prepares to take {@code substeps} steps in each prediction. */
  public Predictor(Dynamics dynamics, int states, int substeps) {
    this.dynamics = dynamics;
    this.substeps = substeps;
    stage = new double[states];
    rate = new double[states];
    sum = new double[states];
  }

  /** Writes the state after some time, and returns whether it is finite. */
  public boolean predict(double[] state, double[] input, double duration, double[] end) {
    System.arraycopy(state, 0, end, 0, end.length);
    for (int i = 0; i < substeps; i++) {
      advance(end, input, duration / substeps);
    }
    return isFinite(end);
  }

  private void advance(double[] state, double[] input, double step) {
    for (int i = 0; i < state.length; i++) {
      stage[i] = state[i];
      sum[i] = 0;
    }
    for (int k = 0; k < 4; k++) {
      dynamics.evaluate(stage, input, rate);
      double weight = k == 0 || k == 3 ? 1 : 2;
      double toNextStage = k < 2 ? step / 2 : step;
      for (int i = 0; i < state.length; i++) {
        sum[i] += weight * rate[i];
        stage[i] = state[i] + toNextStage * rate[i];
      }
    }
    for (int i = 0; i < state.length; i++) {
      state[i] += step / 6 * sum[i];
    }
  }

  static boolean isFinite(double[] vector) {
    for (double entry : vector) {
      if (!Double.isFinite(entry)) {
        return false;
      }
    }
    return true;
  }
}
