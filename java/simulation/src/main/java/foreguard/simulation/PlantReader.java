package foreguard.simulation;

import foreguard.Model;
import foreguard.Problem;
import foreguard.internal.expr.Scope;
import foreguard.internal.file.Fields;
import foreguard.internal.file.YamlNode;
import foreguard.internal.loop.OnlineSetup;
import foreguard.internal.loop.TruePlant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Reads the {@code plant} section of a scenario: how the plant differs from the problem. */
final class PlantReader {
  private static final List<String> KEYS = List.of("set", "delay", "noise", "seed");

  private PlantReader() {}

  static TruePlant read(
      Optional<YamlNode> section,
      Problem problem,
      Optional<OnlineSetup> online,
      Scope scope,
      Consumer<String> warnings) {
    Optional<Fields> given = section.map(node -> new Fields(node, KEYS));
    TruePlant model = TruePlant.exact(problem);
    Optional<YamlNode> set = Values.entry(given, "set");
    Problem system = set.map(node -> changed(problem, node)).orElse(problem);
    TruePlant own = set.isPresent() ? TruePlant.exact(system) : model;
    if (set.isPresent() && own.equals(model)) {
      String cause = "this leaves the dynamics as they are, and a plant differs in nothing else";
      warnings.accept(String.valueOf(set.get().error(cause).getMessage()));
    }
    List<String> states = problem.model().stateNames();
    var plant =
        new TruePlant(
            own.dynamics(),
            Math.min(own.modelStep(), model.modelStep()),
            Values.entry(given, "delay").map(node -> Values.notNegative(node, scope)).orElse(0.0),
            Values.entry(given, "noise")
                .map(node -> noise(node, states, scope))
                .orElse(model.noise()),
            Values.entry(given, "seed").map(node -> node.integer(scope)).orElse(0),
            own.weather());
    return online.map(world -> world.plant(plant, system)).orElse(plant);
  }

  private static Problem changed(Problem problem, YamlNode set) {
    Map<String, String> overrides = Values.overrides(set);
    // The plant has no table, so it need not keep the table's symmetries.
    List.of("symmetries", "pose", "reduce").forEach(key -> overrides.put(key, "null"));
    Problem changed = set.attempt(() -> Problem.parse(problem.text(), overrides));
    Model before = problem.model();
    Model after = changed.model();
    if (!after.stateNames().equals(before.stateNames())
        || !after.inputNames().equals(before.inputNames())) {
      throw set.error(
          "the plant must keep the problem's states and inputs; set only constants and dynamics");
    }
    return changed;
  }

  /** A map by state, a list with a bound for each state, or one bound for all. */
  private static List<Double> noise(YamlNode given, List<String> states, Scope scope) {
    return given.kind() == YamlNode.Kind.MAP || given.kind() == YamlNode.Kind.LIST
        ? Values.each(given, "state", states, "bound", 0, node -> Values.notNegative(node, scope))
        : Collections.nCopies(states.size(), Values.notNegative(given, scope));
  }
}
