package foreguard.runtime.internal.model;

import foreguard.runtime.Dynamics;
import foreguard.runtime.internal.tape.BoundedDynamics;
import foreguard.runtime.internal.tape.Inlinable;
import foreguard.runtime.internal.tape.Kernel;
import foreguard.runtime.internal.tape.Program;
import foreguard.runtime.internal.tape.Statement;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** Integrates dynamics under a constant input by the classical RK4, on one thread. */
public final class RungeKutta {
  private final Dynamics model;

  /** A short tape is part of the kernels. Any other f is called, with the stage and the input. */
  private final Optional<Inlinable> inlined;

  private final double[] stage;
  private final double[] rate;
  private double[] input = {};

  /** As {@link StepCode} has them. */
  private final double[] settings;

  private final Kernel single;
  private Dynamics dynamics;

  /** Prepares the working space, so that integrating allocates nothing. */
  public RungeKutta(Dynamics dynamics, int states) {
    this.dynamics = dynamics;
    model = dynamics;
    inlined =
        dynamics instanceof BoundedDynamics bounded
            ? bounded.tape().filter(Inlinable::canInline)
            : Optional.empty();
    stage = new double[states];
    rate = new double[states];
    settings = new double[1 + 2 * states];
    Arrays.setAll(settings, k -> k % 2);
    single = newCode().single();
  }

  StepCode newCode() {
    var program = new Program();
    return new StepCode(
        program,
        stage.length,
        inlined
            .map(tape -> tape.inline(program, StepCode.MEMORY))
            .orElse(state -> recordCall(program, state)));
  }

  private Statement[] recordCall(Program program, Statement[] state) {
    for (int i = 0; i < state.length; i++) {
      program.store(StepCode.MEMORY, i, state[i]);
    }
    program.callOut(this::evaluateStage);
    var rates = new Statement[state.length];
    Arrays.setAll(rates, i -> program.load(StepCode.MEMORY, i));
    return rates;
  }

  private void evaluateStage() {
    model.evaluate(stage, input, rate);
    System.arraycopy(rate, 0, stage, 0, rate.length);
  }

  /** Runs a kernel of {@link #newCode}. */
  void run(Kernel kernel, double[] state, double[] input, double step, double[] result) {
    this.input = input;
    settings[0] = step;
    double[] memory = inlined.isPresent() ? ((BoundedDynamics) model).hold(input) : stage;
    kernel.run(state, result, memory, settings);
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

  /** Writes the state after one or more steps to {@code end}, and returns whether it is finite. */
  public boolean advance(
      double[] state, double[] input, double duration, int substeps, double[] end) {
    double step = duration / substeps;
    for (int i = 0; i < substeps; i++) {
      run(single, i == 0 ? state : end, input, step, end);
    }
    return isFinite(end);
  }

  /** Integrates a correction of the model's f from now on, with its present gains and biases. */
  void use(CorrectedDynamics corrected) {
    Mismatch mismatch = corrected.mismatch();
    dynamics = mismatch.corrects() ? corrected : model;
    for (int i = 0; i < stage.length; i++) {
      settings[1 + 2 * i] = mismatch.gain[i];
      settings[2 + 2 * i] = mismatch.bias[i];
    }
  }

  /** Returns the f that it integrates. */
  public Dynamics dynamics() {
    return dynamics;
  }

  /** Moves a state on by one step. */
  public void step(double[] state, double[] input, double step) {
    run(single, state, input, step, state);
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
