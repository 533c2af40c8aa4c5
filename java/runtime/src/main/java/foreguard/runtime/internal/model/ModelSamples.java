package foreguard.runtime.internal.model;

import foreguard.runtime.Dynamics;
import foreguard.runtime.internal.search.InputSpace;
import java.util.Arrays;
import java.util.Random;

/** Tries f at seeded states and inputs, to learn how fast the machine moves. */
public final class ModelSamples {
  private static final int COUNT = 32;
  private static final int GUESSED_STEPS = 40;
  private static final int GUESSED_SUBSTEPS = 4;
  private static final int MOST_HALVINGS = 10;

  /** An RK4 step is fine enough if halving it moves no state by this share of its range. */
  private static final double ACCURACY = 1e-4;

  /** It may miss that at one sample in this many, as at a kink of f. */
  private static final int ONE_IN = 8;

  private final Model model;
  private final Dynamics dynamics;
  private final int dimension;
  private final double[][] states;
  private final double[][] inputs;

  /** Draws the samples within the states' ranges and the inputs' bounds. */
  public ModelSamples(Model model) {
    this.model = model;
    dynamics = model.dynamics().get();
    dimension = model.states().size();
    InputSpace space = model.inputSet().get().space();
    states = new double[COUNT][dimension];
    inputs = new double[COUNT][space.dimension()];
    var random = new Random(1);
    for (int k = 0; k < COUNT; k++) {
      Arrays.setAll(
          states[k], i -> model.states().get(i).min() + model.width(i) * random.nextDouble());
      Arrays.setAll(inputs[k], i -> space.min(i) + space.width(i) * random.nextDouble());
    }
  }

  /**
   * For a table that does not say: the time that its slowest state usually takes to cross the grid.
   */
  public Horizon guessHorizon() {
    double[] rate = new double[dimension];
    double[] mean = new double[dimension];
    for (int k = 0; k < COUNT; k++) {
      dynamics.evaluate(states[k], inputs[k], rate);
      Arrays.setAll(
          mean, i -> mean[i] + (Double.isFinite(rate[i]) ? Math.abs(rate[i]) / COUNT : 0));
    }
    Arrays.setAll(rate, i -> model.width(i) / mean[i]);
    double length = Arrays.stream(rate).filter(t -> t > 0 && Double.isFinite(t)).max().orElse(1);
    return new Horizon(length, GUESSED_STEPS, GUESSED_SUBSTEPS);
  }

  /** Returns the horizon's step, halved until RK4 is accurate at nearly all samples. */
  public double accurateStep(Horizon horizon) {
    var integrator = new RungeKutta(dynamics, dimension);
    double[] once = new double[dimension];
    double[] twice = new double[dimension];
    for (int halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
      double step = Math.scalb(horizon.step(), -halvings);
      int misses = 0;
      for (int i = 0; i < COUNT; i++) {
        integrator.advance(states[i], inputs[i], step, 1, once);
        integrator.advance(states[i], inputs[i], step, 2, twice);
        misses += model.distance(once, twice) <= ACCURACY ? 0 : 1;
      }
      if (misses * ONE_IN <= COUNT) {
        return step;
      }
    }
    // The error does not come from the step: f is noisy, or undefined on much of the grid.
    return horizon.step() / horizon.substeps();
  }
}
