package foreguard.runtime.internal.model;

import foreguard.runtime.Dynamics;
import foreguard.runtime.internal.search.InputSet;

/** A {@link Model} with its working memory, which the parts of one filter's state share. */
public record Predictor(Model model, PlanTiming timing, RungeKutta integrator, InputSet inputSet) {
  /** Prepares to evaluate a model, through one of the instances of its f. */
  public Predictor(Model model, PlanTiming timing, Dynamics dynamics) {
    this(model, timing, new RungeKutta(dynamics, model.states().size()), model.inputSet().get());
  }

  /** Returns a new array with room for a state. */
  public double[] newState() {
    return new double[model.states().size()];
  }

  /** Returns a new array with room for an input. */
  public double[] newInput() {
    return new double[inputSet.space().dimension()];
  }

  /** Writes the state after an input is held for some time, and returns whether it is finite. */
  public boolean predictFinely(double[] state, double[] input, double duration, double[] end) {
    return integrator.advance(
        state, input, duration, PlanTiming.count(duration, timing.fineStep()), end);
  }

  /** The same in longer steps, for choosing between inputs. */
  public boolean predict(double[] state, double[] input, double duration, double[] end) {
    return integrator.advance(
        state, input, duration, PlanTiming.count(duration, timing.coarseStep()), end);
  }
}
