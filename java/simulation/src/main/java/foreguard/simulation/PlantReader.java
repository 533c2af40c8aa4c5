package foreguard.simulation;

import foreguard.Model;
import foreguard.Problem;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Scope;
import foreguard.internal.file.Fields;
import foreguard.internal.file.YamlNode;
import foreguard.internal.loop.DisturbanceSpec.Strategy;
import foreguard.internal.loop.OnlineSetup;
import foreguard.internal.loop.TruePlant;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.model.InputBounds;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Reads the {@code plant} and {@code disturbances} sections of a scenario. */
record PlantReader(Problem problem, Consumer<String> warnings) {
  private static final List<String> KEYS = List.of("set", "delay", "noise", "seed");

  /** Reads how the plant differs from the problem. */
  TruePlant read(Optional<YamlNode> section, Optional<OnlineSetup> online, Scope scope) {
    Optional<Fields> given = section.map(node -> new Fields(node, KEYS));
    TruePlant model = TruePlant.exact(problem);
    Optional<YamlNode> set = Values.entry(given, "set");
    Problem system = set.map(this::changed).orElse(problem);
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
            own.disturbances());
    return online.map(setup -> setup.plant(plant, system)).orElse(plant);
  }

  /** Reads a strategy for each disturbance, or one for all. Formulas are in these variables. */
  TruePlant disturbed(TruePlant plant, YamlNode section, Scope scope, List<Node> variables) {
    List<String> names = plant.disturbances().names();
    if (names.isEmpty()) {
      throw section.error("the problem has no disturbances; declare them there, or remove this");
    }
    Optional<Fields> named =
        section.kind() == YamlNode.Kind.MAP
            ? Optional.of(new Fields(section, "disturbance", names))
            : Optional.empty();
    List<Strategy> strategies = new ArrayList<>();
    for (InputBounds range : plant.disturbances().model().bounds()) {
      Optional<YamlNode> given =
          named.isPresent() ? Values.entry(named, range.name()) : Optional.of(section);
      strategies.add(
          given.map(node -> strategy(node, range, scope, variables)).orElse(Strategy.WORST));
    }
    return plant.with(strategies);
  }

  private Strategy strategy(YamlNode node, InputBounds range, Scope scope, List<Node> variables) {
    String word = node.text().strip();
    if (word.equals("worst") || word.equals("random")) {
      return word.equals("worst") ? Strategy.WORST : Strategy.RANDOM;
    }
    Node formula = node.expression(scope);
    if (formula.isConstant() && (formula.value() < range.min() || formula.value() > range.max())) {
      String cause = "this is beyond the bounds of %s, so the table does not answer for it";
      warnings.accept(String.valueOf(node.error(cause.formatted(range.name())).getMessage()));
    }
    return new Strategy(false, Optional.of(Tapes.compile(variables, List.of(formula))));
  }

  private Problem changed(YamlNode set) {
    Map<String, String> overrides = Values.overrides(set);
    // The plant has no table, so it need not keep the table's symmetries, nor any bounds.
    List.of("symmetries", "pose", "reduce", "uncertainty")
        .forEach(key -> overrides.put(key, "null"));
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
