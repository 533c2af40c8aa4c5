package foreguard.runtime.internal.model;

import foreguard.runtime.Dynamics;
import foreguard.runtime.internal.search.InputSet;
import java.util.Optional;

/** A {@link Model} with its working memory, which the parts of one filter's state share. */
public final class Predictor {
  private final Model model;
  private final RungeKutta integrator;
  private final InputSet inputSet;
  private final Mismatch mismatch;
  private final Dynamics uncorrected;
  private final CorrectedDynamics corrected;
  private final Optional<DeclaredEffects> effects;
  private PlanTiming timing;

  /** Prepares to evaluate a model, through one of the instances of its f. */
  public Predictor(Model model, PlanTiming timing, Dynamics dynamics) {
    this.model = model;
    this.timing = timing;
    integrator = new RungeKutta(dynamics, model.states().size());
    inputSet = model.inputSet().get();
    mismatch = new Mismatch(model.scales());
    uncorrected = dynamics;
    corrected = new CorrectedDynamics(dynamics, mismatch);
    effects =
        model
            .uncertainty()
            .map(
                known ->
                    new DeclaredEffects(known, model.disturbances(), inputSet.space().dimension()));
  }

  /** Returns how the plant is taken to differ. After a change, call {@link #correct}. */
  public Mismatch mismatch() {
    return mismatch;
  }

  /** Makes all predictions follow the mismatch's gains and biases. */
  public void correct() {
    integrator.use(corrected);
  }

  /** Returns f as the model has it. */
  public Dynamics uncorrected() {
    return uncorrected;
  }

  /** Returns the effects of what the model declares. */
  public Optional<DeclaredEffects> effects() {
    return effects;
  }

  /** Returns the time from a step until its input is expected to act. */
  public double delay() {
    return mismatch.delay;
  }

  /** Returns the model. */
  public Model model() {
    return model;
  }

  /** Returns the times of a plan. Only its RK4 steps ever change. */
  public PlanTiming timing() {
    return timing;
  }

  /** Returns the integrator, under the disturbances that were last selected. */
  public RungeKutta integrator() {
    return integrator;
  }

  /** Returns U. */
  public InputSet inputSet() {
    return inputSet;
  }

  /** Takes no RK4 step that is longer than this from now on, since f has changed. */
  public void refine(double step) {
    timing =
        new PlanTiming(
            timing.horizon(),
            timing.period(),
            timing.knot(),
            Math.min(step, timing.coarseStep()),
            Math.min(step, timing.fineStep()));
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
