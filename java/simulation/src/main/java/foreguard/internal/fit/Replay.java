package foreguard.internal.fit;

import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.tape.TapeDynamics;
import java.util.Arrays;

/**
 * Moves a state from row to row under a log's inputs, each of which acts until the next arrives.
 */
final class Replay {
  private static final int MOST_SUBSTEPS = 32;

  /** Times that differ by this share of a period are the same. */
  private static final double ROUNDING = 1e-9;

  final FreeModel model;
  final Log log;
  private final TapeDynamics dynamics;
  private final RungeKutta integrator;
  private final double longestStep;
  private final double[] arguments;

  Replay(FreeModel model, Log log) {
    this.model = model;
    this.log = log;
    dynamics = new TapeDynamics(model.dynamics);
    integrator = new RungeKutta(dynamics, model.stateCount);
    longestStep = model.problem.horizon() / model.problem.steps() / model.problem.substeps() / 2;
    arguments = new double[model.dynamics.inputCount() - model.stateCount];
  }

  /** Moves a state from the time of the row above to that of {@code row}. */
  void advance(double[] state, int row, double[] unknowns) {
    double from = log.times[row - 1] - unknowns[model.delay];
    double until = log.times[row] - unknowns[model.delay];
    for (int sent = log.rowAt(from + ROUNDING * log.period);
        from < until - ROUNDING * log.period;
        sent++) {
      double to = sent + 1 < row ? Math.min(until, log.times[sent + 1]) : until;
      int substeps =
          (int) Math.max(1, Math.min(MOST_SUBSTEPS, Math.ceil((to - from) / longestStep - 1e-3)));
      integrator.advance(state, arguments(log.values[sent], unknowns), to - from, substeps, state);
      from = to;
    }
  }

  /** Returns f under the inputs among a row's values. */
  double[] rates(double[] state, double[] values, double[] unknowns) {
    double[] rates = new double[state.length];
    dynamics.evaluate(state, arguments(values, unknowns), rates);
    return rates;
  }

  /** Returns the state that a row shows. */
  double[] measured(int row, double[] unknowns) {
    double[] state = new double[model.stateCount];
    Arrays.setAll(state, i -> log.values[row][i] - unknowns[model.offset(i)]);
    return state;
  }

  /** Returns how far a row's measurement of one state lies above a prediction. */
  double innovation(double[] state, int row, int i, double[] unknowns) {
    return model.wrapped(i, log.values[row][i] - unknowns[model.offset(i)] - state[i]);
  }

  private double[] arguments(double[] values, double[] unknowns) {
    int inputs = arguments.length - model.delay;
    System.arraycopy(values, model.stateCount, arguments, 0, inputs);
    System.arraycopy(unknowns, 0, arguments, inputs, model.delay);
    return arguments;
  }
}
