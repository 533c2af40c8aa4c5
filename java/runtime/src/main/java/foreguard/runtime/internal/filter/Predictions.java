package foreguard.runtime.internal.filter;

import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.RungeKutta;

/** Predicts under a constant input, in the user's number of RK4 steps or as many as it takes. */
record Predictions(RungeKutta integrator, Tuning tuning, PlanTiming pace) {
  boolean predict(double[] state, double[] input, double duration, double[] end) {
    int steps =
        tuning.substeps() > 0 ? tuning.substeps() : PlanTiming.count(duration, pace.coarseStep());
    return integrator.advance(state, input, duration, steps, end);
  }
}
