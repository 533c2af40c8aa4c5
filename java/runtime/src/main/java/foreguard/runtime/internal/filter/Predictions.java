package foreguard.runtime.internal.filter;

import foreguard.runtime.internal.RungeKutta;
import foreguard.runtime.internal.plan.Pace;

/** Predicts under a constant input, in the user's number of RK4 steps or as many as it takes. */
record Predictions(RungeKutta integrator, Tuning tuning, Pace pace) {
  boolean predict(double[] state, double[] input, double duration, double[] end) {
    int steps = tuning.substeps() > 0 ? tuning.substeps() : Pace.count(duration, pace.coarseStep());
    return integrator.advance(state, input, duration, steps, end);
  }
}
