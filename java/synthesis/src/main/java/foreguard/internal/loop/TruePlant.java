package foreguard.internal.loop;

import foreguard.Model;
import foreguard.Problem;
import foreguard.internal.domain.Domain;
import foreguard.internal.loop.DisturbanceSpec.Strategy;
import foreguard.internal.modeltapes.DisturbanceLevels;
import foreguard.internal.modeltapes.ModelCompiler;
import foreguard.internal.problem.ModelDefinition;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.model.Disturbances;
import foreguard.runtime.internal.tape.Tape;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The system that a loop drives, which may differ from the filter's model.
 *
 * @param set the overrides of the problem that give its dynamics, in order
 * @param dynamics from the states, then the inputs, to the states' rates
 * @param modelStep the longest RK4 step that the problem allows; the loop takes shorter ones
 * @param seed of the measurement errors, a delay that varies, and the random disturbances
 * @param disturbances which {@code dynamics} holds at their midpoints
 */
public record TruePlant(
    Map<String, String> set,
    Tape dynamics,
    double modelStep,
    Delay delay,
    Noise noise,
    long seed,
    DisturbanceSpec disturbances) {

  /**
   * Returns a problem's system under some overrides. It has the stated constants, the least
   * declared delay, no noise and the worst disturbances.
   */
  public static TruePlant of(
      Problem problem, Optional<OnlineSetup> online, Map<String, String> set) {
    Problem system = system(problem, set);
    ModelDefinition model = system.definition().model().plant(Map.of());
    Disturbances all = DisturbanceLevels.all(model);
    Tape disturbed = online.map(setup -> setup.dynamics(model)).orElse(all.dynamics());
    double delay =
        problem.definition().model().uncertainty().delay().map(Domain.Range::min).orElse(0.0);
    return new TruePlant(
        Collections.unmodifiableMap(new LinkedHashMap<>(set)),
        online
            .map(setup -> setup.dynamics(model.withoutDisturbances()))
            .orElseGet(() -> ModelCompiler.dynamics(model)),
        Math.min(stepOf(problem), stepOf(system)),
        new Delay(delay, delay, Collections.nCopies(model.inputNames().size(), 0.0)),
        new Noise(Collections.nCopies(model.stateNames().size(), 0.0), Noise.Kind.WHITE),
        0,
        new DisturbanceSpec(
            new Disturbances(all.bounds(), all.levels(), disturbed),
            Collections.nCopies(all.bounds().size(), Strategy.WORST),
            system.horizon()));
  }

  /** Returns the problem whose dynamics are those of a plant with these overrides. */
  public static Problem system(Problem problem, Map<String, String> set) {
    if (set.isEmpty()) {
      return problem;
    }
    Map<String, String> overrides = new LinkedHashMap<>(set);
    // The plant has no table, so it need not keep the table's symmetries, nor any bounds.
    List.of("symmetries", "pose", "reduce", "uncertainty")
        .forEach(key -> overrides.put(key, "null"));
    Problem changed = Problem.parse(problem.text(), overrides);
    Model before = problem.model();
    Model after = changed.model();
    if (!after.stateNames().equals(before.stateNames())
        || !after.inputNames().equals(before.inputNames())) {
      throw new InvalidInputException(
          "the plant must keep the problem's states and inputs; set only constants and dynamics");
    }
    return changed;
  }

  private static double stepOf(Problem problem) {
    return problem.horizon() / problem.steps() / problem.definition().substeps();
  }

  /** Returns whether another plant has the same f and disturbances. */
  public boolean movesLike(TruePlant other) {
    return dynamics.equals(other.dynamics)
        && disturbances.model().equals(other.disturbances.model());
  }

  /** Returns whether the seed matters. */
  public boolean isRandom() {
    return noise.isPresent()
        || delay.min() < delay.max()
        || disturbances.strategies().contains(Strategy.RANDOM);
  }

  /** Returns the same system, connected to its controller in another way. */
  public TruePlant with(Delay otherDelay, Noise otherNoise, long otherSeed) {
    return new TruePlant(set, dynamics, modelStep, otherDelay, otherNoise, otherSeed, disturbances);
  }

  /** Returns the same plant with its disturbances chosen in other ways. */
  public TruePlant with(List<Strategy> strategies) {
    var changed =
        new DisturbanceSpec(disturbances.model(), List.copyOf(strategies), disturbances.horizon());
    return new TruePlant(set, dynamics, modelStep, delay, noise, seed, changed);
  }
}
