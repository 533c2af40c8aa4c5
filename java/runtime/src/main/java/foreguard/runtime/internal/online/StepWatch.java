package foreguard.runtime.internal.online;

import foreguard.runtime.internal.model.Horizon;
import foreguard.runtime.internal.model.Model;
import foreguard.runtime.internal.model.ModelSamples;
import foreguard.runtime.internal.model.Predictor;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Shortens the RK4 steps of the predictions when parameters make f faster. The verifier would
 * notice that by itself, but then no plan that was made with the old steps would pass.
 */
final class StepWatch {
  /** f is tried again once a parameter has changed by this share. */
  private static final double CHANGE = 0.1;

  private final Predictor predictor;
  private final Horizon horizon;
  private final boolean isRobot;
  private final ModelSamples samples;

  /** The positions of the parameters that f depends on, and the values at which it was tried. */
  private final int[] watched;

  private final double[] tried;

  StepWatch(LiveProblem problem) {
    predictor = problem.predictor;
    horizon = problem.design.plant().horizon().orElseThrow();
    isRobot = problem.fallback.flatMap(policy -> policy.fallback().braking()).isPresent();
    Model model = predictor.model();
    samples = new ModelSamples(new Model(model.states(), () -> problem.f, predictor::inputSet));
    tried = problem.parameters.clone();
    watched = IntStream.range(0, tried.length).filter(problem.design::isInDynamics).toArray();
  }

  /** Takes the parameters that the tapes now have, and returns whether the steps were shortened. */
  boolean follow(double[] parameters) {
    boolean changed = false;
    for (int j : watched) {
      changed |= Math.abs(parameters[j] - tried[j]) > CHANGE * Math.abs(tried[j]);
    }
    // A robot's steps are those of its plans, whatever it carries.
    if (!changed || isRobot) {
      return false;
    }
    System.arraycopy(parameters, 0, tried, 0, tried.length);
    double step = samples.accurateStep(horizon);
    boolean isFaster = step < predictor.timing().coarseStep();
    if (isFaster) {
      predictor.refine(step);
    }
    return isFaster;
  }

  /** Returns the substeps that the solver needs now. */
  int substeps() {
    return samples.resolvingSubsteps(predictor.timing());
  }

  /** Returns whether f depends on the parameter at a position. */
  boolean watches(int parameter) {
    return Arrays.binarySearch(watched, parameter) >= 0;
  }
}
