package foreguard.internal.loop;

import foreguard.Problem;
import foreguard.internal.loop.DisturbanceSpec.Strategy;
import foreguard.internal.modeltapes.DisturbanceLevels;
import foreguard.internal.modeltapes.ModelCompiler;
import foreguard.internal.problem.ModelDefinition;
import foreguard.runtime.internal.model.Disturbances;
import foreguard.runtime.internal.tape.Tape;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/**
 * The system that a loop drives, which may differ from the filter's model.
 *
 * @param dynamics from the states, then the inputs, to the states' rates
 * @param modelStep the longest RK4 step that the problem allows; the loop takes shorter ones
 * @param delay the time that an input takes to arrive
 * @param noise for each state, the bound of its uniform measurement error
 * @param seed of the measurement errors and the random disturbances
 * @param disturbances which {@code dynamics} holds at their midpoints
 */
public record TruePlant(
    Tape dynamics,
    double modelStep,
    double delay,
    List<Double> noise,
    long seed,
    DisturbanceSpec disturbances) {

  /** Returns a problem's own system, with no delay, no noise and the worst disturbances. */
  public static TruePlant exact(Problem problem) {
    ModelDefinition stated = problem.definition().model().plant(Map.of());
    Disturbances all = DisturbanceLevels.all(stated);
    return new TruePlant(
        ModelCompiler.dynamics(stated),
        problem.horizon() / problem.steps() / problem.definition().substeps(),
        0,
        Collections.nCopies(problem.model().states().size(), 0.0),
        0,
        new DisturbanceSpec(
            all, Collections.nCopies(all.bounds().size(), Strategy.WORST), problem.horizon()));
  }

  /** Returns the same plant with its disturbances chosen in other ways. */
  public TruePlant with(List<Strategy> strategies) {
    var changed =
        new DisturbanceSpec(disturbances.model(), List.copyOf(strategies), disturbances.horizon());
    return new TruePlant(dynamics, modelStep, delay, noise, seed, changed);
  }
}
