package foreguard.runtime.internal.model;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.Dynamics;
import java.util.function.ToDoubleFunction;

/** Integrates dynamics under a constant input by the classical RK4, on one thread. */
public final class RungeKutta {
  private final Dynamics model;
  private final double[] stage;
  private final double[] firstRate;
  private final double[] rate;
  private final double[] sum;
  private Dynamics dynamics;

  /** Prepares the working space, so that integrating allocates nothing. */
  public RungeKutta(Dynamics dynamics, int states) {
    this.dynamics = dynamics;
    model = dynamics;
    stage = new double[states];
    firstRate = new double[states];
    rate = new double[states];
    sum = new double[states];
  }

  /** Returns the number of cases that stand for the disturbances; 1 without any. */
  public int cases() {
    return model instanceof DisturbedDynamics disturbed ? disturbed.cases() : 1;
  }

  /** Integrates under this case from now on. */
  public void select(int index) {
    if (model instanceof DisturbedDynamics disturbed) {
      disturbed.select(index);
    }
  }

  /** Integrates with each disturbance at the middle of its range from now on. */
  public void selectMidpoints() {
    if (model instanceof DisturbedDynamics disturbed) {
      disturbed.select(disturbed.midpoints);
    }
  }

  /** Integrates under these values of the disturbances from now on. */
  public void select(double[] values) {
    if (model instanceof DisturbedDynamics disturbed) {
      disturbed.select(values);
    }
  }

  /** Returns a search for the least of a function of the disturbances, which there must be. */
  public DisturbanceLineSearch lineSearch(ToDoubleFunction<double[]> function) {
    return DisturbanceLineSearch.ofCases(((DisturbedDynamics) model).disturbances(), function);
  }

  /** Writes the state after some time to {@code end}, and returns whether it is finite. */
  public boolean advance(
      double[] state, double[] input, double duration, int substeps, double[] end) {
    copy(state, end);
    for (int i = 0; i < substeps; i++) {
      step(end, input, duration / substeps);
    }
    return isFinite(end);
  }

  /** Returns f at the start of the last step, in an array that each step reuses. */
  double[] firstRate() {
    return firstRate;
  }

  /** Integrates a correction of the model's f from now on, or that f again. */
  void use(Dynamics corrected) {
    dynamics = corrected;
  }

  /** Returns the f that it integrates. */
  public Dynamics dynamics() {
    return dynamics;
  }

  /** Moves a state on by one step. */
  public void step(double[] state, double[] input, double step) {
    for (int i = 0; i < state.length; i++) {
      stage[i] = state[i];
      sum[i] = 0;
    }
    for (int k = 0; k < 4; k++) {
      double[] slope = k == 0 ? firstRate : rate;
      dynamics.evaluate(stage, input, slope);
      double weight = k == 0 || k == 3 ? 1 : 2;
      double toNextStage = k < 2 ? step / 2 : step;
      for (int i = 0; i < state.length; i++) {
        sum[i] += weight * slope[i];
        stage[i] = state[i] + toNextStage * slope[i];
      }
    }
    for (int i = 0; i < state.length; i++) {
      state[i] += step / 6 * sum[i];
    }
  }

  /** Returns whether every entry is finite. */
  public static boolean isFinite(double[] vector) {
    for (double entry : vector) {
      if (!Double.isFinite(entry)) {
        return false;
      }
    }
    return true;
  }
}
