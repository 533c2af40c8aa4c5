package foreguard.internal.loop;

import foreguard.Problem;
import foreguard.internal.grid.ModelCompiler;
import foreguard.runtime.internal.tape.Tape;
import java.util.Collections;
import java.util.List;

/**
 * The system that a loop drives, which may differ from the filter's model.
 *
 * @param dynamics from the states, then the inputs, to the states' rates
 * @param modelStep the longest RK4 step that the problem allows; the loop takes shorter ones
 * @param delay the time that an input takes to arrive
 * @param noise for each state, the bound of its uniform measurement error
 * @param seed of the measurement errors and the random disturbances
 * @param weather the disturbances, which {@code dynamics} holds at their midpoints
 */
public record TruePlant(
    Tape dynamics,
    double modelStep,
    double delay,
    List<Double> noise,
    long seed,
    DisturbanceSpec weather) {
  /** Returns a problem's own system, with no delay and no noise. */
  public static TruePlant exact(Problem problem) {
    return new TruePlant(
        ModelCompiler.dynamics(problem.definition().model()),
        problem.horizon() / problem.steps() / problem.definition().substeps(),
        0,
        Collections.nCopies(problem.model().states().size(), 0.0),
        0,
        DisturbanceSpec.worst(problem));
  }

  /** Returns the same plant with other measurement errors. */
  public TruePlant withSeed(long otherSeed) {
    return new TruePlant(dynamics, modelStep, delay, noise, otherSeed, weather);
  }

  /** Returns the same plant with its disturbances played in other ways. */
  public TruePlant with(List<DisturbanceSpec.Strategy> plays) {
    return new TruePlant(dynamics, modelStep, delay, noise, seed, weather.with(plays));
  }
}
