package foreguard.internal.loop;

import foreguard.Problem;
import foreguard.internal.expr.Nodes;
import foreguard.internal.file.YamlNode;
import foreguard.internal.loop.DisturbanceSpec.Strategy;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.SafetyFilter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * What is verified: a closed loop but for its start and its baseline.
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

  /** A scenario's own run. Each baseline that it supplies is for one thread. */
  public record OwnRun(
      List<Double> start, double duration, double period, Supplier<ClosedLoop.Baseline> baseline) {}

  /**
   * Returns a problem's constraint alone, with an exact model and default settings. It is placed at
   * 0 along the states that f does not depend on, so to leave the grid there is to be far away.
   */
  public static LoopSpec of(Problem problem) {
    if (!problem.model().hasGrid() || problem.dependsOnTime()) {
      return online(problem);
    }
    Set<String> used = Nodes.variables(problem.definition().model().rates());
    List<String> free =
        problem.model().grid().names().stream().filter(name -> !used.contains(name)).toList();
    Map<String, YamlNode> zeros = new LinkedHashMap<>();
    free.forEach(name -> zeros.put(name, ScenarioYaml.number(0)));
    YamlNode obstacle = ScenarioYaml.map(Map.of("at", ScenarioYaml.map(zeros)));
    Signal zero = Signal.constant(0);
    return new LoopSpec(
        problem.name(),
        problem,
        List.of(new Track(free.stream().collect(Collectors.toMap(name -> name, n -> zero)), zero)),
        TruePlant.exact(problem),
        UnaryOperator.identity(),
        free.isEmpty() ? Map.of() : Map.of("obstacles", YamlNode.list(List.of(obstacle), "")),
        Optional.empty(),
        Optional.empty());
  }

  private static LoopSpec online(Problem problem) {
    var world = new OnlineSetup(problem, Map.of(), UnaryOperator.identity());
    return new LoopSpec(
        problem.name(),
        problem,
        List.of(Track.UNMOVED),
        world.plant(TruePlant.exact(problem), problem),
        UnaryOperator.identity(),
        Map.of(),
        Optional.empty(),
        Optional.of(world));
  }

  /** Returns the same loop, in which each disturbance without a formula is random, or the worst. */
  public LoopSpec played(boolean random) {
    List<String> names = plant.weather().names();
    if (names.isEmpty()) {
      throw new InvalidInputException(
          name + ": there are no disturbances to play; declare some, or leave the setting out");
    }
    List<Strategy> plays = new ArrayList<>(plant.weather().plays());
    if (plays.stream().allMatch(play -> play.formula().isPresent())) {
      throw new InvalidInputException(
          name + ": every disturbance has an expression; remove one, or leave the setting out");
    }
    Map<String, YamlNode> stated =
        new LinkedHashMap<>(
            sections.getOrDefault("disturbances", ScenarioYaml.map(Map.of())).children());
    for (int i = 0; i < plays.size(); i++) {
      if (plays.get(i).formula().isEmpty()) {
        plays.set(i, random ? Strategy.RANDOM : Strategy.WORST);
        stated.put(names.get(i), YamlNode.scalar(random ? "random" : "worst", ""));
      }
    }
    Map<String, YamlNode> changed = new LinkedHashMap<>(sections);
    changed.put("disturbances", ScenarioYaml.map(stated));
    return new LoopSpec(name, problem, obstacles, plant.with(plays), filter, changed, own, online);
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
        online.map(world -> world.with(builder -> builder.slope(slope).margin(margin))));
  }

  /** Returns the same loop with more settings of the filter, and the sections that state them. */
  public LoopSpec with(UnaryOperator<SafetyFilter.Builder> more, Map<String, YamlNode> stated) {
    return new LoopSpec(
        name,
        problem,
        obstacles,
        plant,
        builder -> more.apply(filter.apply(builder)),
        stated,
        own,
        online);
  }
}
