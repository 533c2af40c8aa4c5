package foreguard.internal.loop;

import foreguard.Problem;
import foreguard.internal.assumption.Assumptions;
import foreguard.internal.assumption.NoTerminalSet;
import foreguard.internal.expr.Nodes;
import foreguard.internal.file.YamlNode;
import foreguard.internal.loop.DisturbanceSpec.Strategy;
import foreguard.internal.online.OnlineSystem;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.SafetyFilter;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;

/**
 * A closed loop but for its table, its start and its baseline.
 *
 * @param filter the settings that are not the filter's defaults
 * @param sections the entries of a scenario file that state the obstacles, the plant and the filter
 * @param own the run that a scenario itself describes
 * @param online what replaces the obstacles and the filter, if there is no table
 */
public record LoopSpec(
    String name,
    Problem problem,
    List<Track> obstacles,
    TruePlant plant,
    UnaryOperator<SafetyFilter.Builder> filter,
    Map<String, YamlNode> sections,
    Optional<OwnRun> own,
    Optional<OnlineSetup> online) {

  /**
   * A scenario's own run.
   *
   * @param baseline from the states, then the time, to the inputs
   */
  @SuppressWarnings("ArrayRecordComponent") // These are never compared.
  public record OwnRun(double[] start, double duration, double period, Tape baseline) {
    /** Returns the baseline as a function of the time and the state, for one thread. */
    public BiFunction<Double, double[], double[]> newBaseline() {
      var function = new TapeFunction(baseline);
      return (time, state) -> function.apply(state, new double[] {time});
    }
  }

  /**
   * Returns a problem's constraint alone, with an exact model and default settings. It is placed at
   * 0 along the states that f does not depend on, so to leave the grid there is to be far away.
   */
  public static LoopSpec of(Problem problem) {
    Optional<OnlineSetup> online = Optional.empty();
    Map<String, Signal> at = new HashMap<>();
    Map<String, YamlNode> zeros = new LinkedHashMap<>();
    if (needsOnline(problem)) {
      online = Optional.of(new OnlineSetup(problem, Map.of(), UnaryOperator.identity(), List.of()));
    } else {
      Set<String> used = Nodes.variables(problem.definition().model().rates());
      for (String state : problem.model().stateNames()) {
        if (!used.contains(state)) {
          at.put(state, Signal.constant(0));
          zeros.put(state, ScenarioYaml.number(0));
        }
      }
    }
    YamlNode obstacle = ScenarioYaml.map(Map.of("at", ScenarioYaml.map(zeros)));
    return new LoopSpec(
        problem.name(),
        problem,
        List.of(new Track(at, Optional.empty(), Signal.constant(0))),
        TruePlant.of(problem, online, Map.of()),
        UnaryOperator.identity(),
        at.isEmpty() ? Map.of() : Map.of("obstacles", YamlNode.list(List.of(obstacle), "")),
        Optional.empty(),
        online);
  }

  /**
   * Returns whether a problem can have no table, for want of points or F, or as it uses the time.
   */
  public static boolean needsOnline(Problem problem) {
    return !problem.model().hasGrid()
        || problem.dependsOnTime()
        || NoTerminalSet.isIn(problem.definition());
  }

  /** Returns the warnings about the problem's assumptions. */
  public List<String> problemWarnings() {
    ProblemDefinition given = problem.definition();
    return Assumptions.warnings(online.isPresent() ? OnlineSystem.of(given).problem() : given);
  }

  /** Returns whether the problem bounds its constants, its delay or its noise. */
  public boolean isUncertain() {
    return problem.definition().model().uncertainty().isDeclared();
  }

  /** Returns whether the plant may be other than the model, or than a robust table allows for. */
  public boolean mayDiffer() {
    return isUncertain()
        || !plant.set().isEmpty()
        || plant.delay().max() > 0
        || plant.noise().isPresent()
        || plant.disturbances().strategies().stream()
            .anyMatch(each -> online.isPresent() || each.formula().isPresent());
  }

  /** Returns the simulated sensors, which only an online loop has. */
  public List<CloudSensor> sensors() {
    return online.map(OnlineSetup::sensors).orElse(List.of());
  }

  /** Returns the same loop on another plant. */
  public LoopSpec on(TruePlant other) {
    return new LoopSpec(name, problem, obstacles, other, filter, sections, own, online);
  }

  /** Returns the plant with more overrides, which come after its own. */
  public TruePlant plantWith(Map<String, String> more) {
    if (more.isEmpty()) {
      return plant;
    }
    Map<String, String> set = new LinkedHashMap<>(plant.set());
    set.keySet().removeAll(more.keySet());
    set.putAll(more);
    return TruePlant.of(problem, online, set)
        .with(plant.delay(), plant.noise(), plant.seed())
        .with(plant.disturbances().strategies());
  }

  /**
   * Returns the loop in which nothing is uncertain and the plant is the model, unless this is one.
   * A table's values allow for its disturbances, so only an online loop loses those.
   */
  public Optional<LoopSpec> exact() {
    boolean windy = online.isPresent() && problem.definition().model().isDisturbed();
    if (!isUncertain() && !windy) {
      return Optional.empty();
    }
    Problem certain = Problem.parse(problem.text(), Map.of("uncertainty", "null"));
    Problem exact = windy ? certain.withoutDisturbances() : certain;
    Optional<OnlineSetup> setup = online.map(given -> given.of(exact));
    TruePlant model = TruePlant.of(exact, setup, Map.of());
    return Optional.of(new LoopSpec(name, exact, obstacles, model, filter, Map.of(), own, setup));
  }

  /** Returns the same loop, in which each disturbance without a formula is random, or the worst. */
  public LoopSpec withDisturbances(boolean random) {
    List<String> names = plant.disturbances().names();
    if (names.isEmpty()) {
      throw new InvalidInputException(
          name + ": there are no disturbances to play; declare some, or leave the setting out");
    }
    List<Strategy> strategies = new ArrayList<>(plant.disturbances().strategies());
    if (strategies.stream().allMatch(each -> each.formula().isPresent())) {
      throw new InvalidInputException(
          name + ": every disturbance has an expression; remove one, or leave the setting out");
    }
    Map<String, YamlNode> stated =
        new LinkedHashMap<>(
            sections.getOrDefault("disturbances", ScenarioYaml.map(Map.of())).children());
    for (int i = 0; i < strategies.size(); i++) {
      if (strategies.get(i).formula().isEmpty()) {
        strategies.set(i, random ? Strategy.RANDOM : Strategy.WORST);
        stated.put(names.get(i), YamlNode.scalar(random ? "random" : "worst", ""));
      }
    }
    Map<String, YamlNode> changed = new LinkedHashMap<>(sections);
    changed.put("disturbances", ScenarioYaml.map(stated));
    return new LoopSpec(
        name, problem, obstacles, plant.with(strategies), filter, changed, own, online);
  }

  /** Returns the same loop with another slope and margin. */
  public LoopSpec tuned(double slope, double margin) {
    Map<String, YamlNode> changed = ScenarioYaml.with(sections, "filter", "slope", slope);
    return new LoopSpec(
        name,
        problem,
        obstacles,
        plant,
        builder -> filter.apply(builder).slope(slope).margin(margin),
        ScenarioYaml.with(changed, "filter", "margin", margin),
        own,
        online.map(setup -> setup.with(builder -> builder.slope(slope).margin(margin))));
  }
}
