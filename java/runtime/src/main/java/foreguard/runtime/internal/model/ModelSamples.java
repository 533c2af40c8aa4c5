package foreguard.runtime.internal.model;

import foreguard.runtime.Axis;
import foreguard.runtime.Dynamics;
import foreguard.runtime.internal.search.InputSpace;
import java.util.Arrays;
import java.util.Random;

/**
 * Tries f at seeded states and inputs, to learn how fast the machine moves. That sets the steps of
 * predictions and of the online solver. No status rests on it. For one thread.
 */
public final class ModelSamples {
  private static final int COUNT = 32;
  private static final int GUESSED_STEPS = 40;
  private static final int GUESSED_SUBSTEPS = 4;
  private static final int MOST_HALVINGS = 10;

  /** An RK4 step is fine enough if halving it moves no state by this share of its range. */
  private static final double ACCURACY = 1e-4;

  /** It may miss that at one sample in this many, as at a kink of f. */
  private static final int ONE_IN = 8;

  /** The solver's steps resolve a narrow feature of f if they miss it by this share of a range. */
  private static final double RESOLUTION = 1e-3;

  private static final int MOST_DOUBLINGS = 4;

  private final Model model;
  private final Dynamics dynamics;
  private final int dimension;
  private final double[][] states;
  private final double[][] inputs;
  private final RungeKutta integrator;
  private final double[] once;
  private final double[] twice;

  /** Draws the samples within the states' ranges and the inputs' bounds. */
  public ModelSamples(Model model) {
    this.model = model;
    dynamics = model.dynamics().get();
    dimension = model.states().size();
    integrator = new RungeKutta(dynamics, dimension);
    once = new double[dimension];
    twice = new double[dimension];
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

  /**
   * Returns the horizon's step, halved until RK4 is accurate at nearly all samples. It allocates
   * nothing.
   */
  public double accurateStep(Horizon horizon) {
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

  /**
   * Returns the RK4 steps from knot to knot with which a solver sees the narrow features of f that
   * lie on the samples' paths. What 16 times as many steps do not resolve is left to the verifier.
   */
  public int resolvingSubsteps(PlanTiming timing) {
    double knot = timing.span() * timing.period();
    int least = PlanTiming.count(knot, timing.fineStep());
    var tracer = new PathTracer(integrator, model.widths(), PathTracer.TOLERANCE);
    int substeps = least;
    for (int i = 0; i < COUNT; i++) {
      double[] state = states[i].clone();
      for (int k = 0; k < timing.knots(); k++) {
        if (!tracer.advance(state, inputs[i], knot, timing.fineStep(), twice) || !holds(twice)) {
          break;
        }
        for (int tried = substeps; tried <= least << MOST_DOUBLINGS; tried *= 2) {
          integrator.advance(state, inputs[i], knot, tried, once);
          if (model.distance(once, twice) <= RESOLUTION) {
            substeps = tried;
            break;
          }
        }
        System.arraycopy(twice, 0, state, 0, dimension);
      }
    }
    return substeps;
  }

  private boolean holds(double[] state) {
    for (int i = 0; i < dimension; i++) {
      Axis axis = model.states().get(i);
      if (!axis.isPeriodic() && (state[i] < axis.min() || state[i] > axis.max())) {
        return false;
      }
    }
    return true;
  }
}
