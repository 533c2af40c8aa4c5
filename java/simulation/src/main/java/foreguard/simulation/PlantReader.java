package foreguard.simulation;

import foreguard.Problem;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Scope;
import foreguard.internal.file.Fields;
import foreguard.internal.file.YamlNode;
import foreguard.internal.loop.Delay;
import foreguard.internal.loop.DisturbanceSpec.Strategy;
import foreguard.internal.loop.Noise;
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
import java.util.stream.Stream;

/** Reads the {@code plant} and {@code disturbances} sections of a scenario. */
record PlantReader(Problem problem, Consumer<String> warnings) {
  private static final List<String> KEYS =
      List.of("set", "delay", "first_input", "noise", "noise_kind", "seed");

  /** Reads how the plant differs from the problem. */
  TruePlant read(Optional<YamlNode> section, Optional<OnlineSetup> online, Scope scope) {
    Optional<Fields> given = section.map(node -> new Fields(node, KEYS));
    TruePlant model = TruePlant.of(problem, online, Map.of());
    TruePlant own =
        Values.entry(given, "set").map(set -> changed(model, set, online)).orElse(model);
    Delay delay =
        Values.entry(given, "delay")
            .map(node -> delay(own.delay(), node, scope))
            .orElse(own.delay());
    List<String> inputs = problem.model().inputNames();
    List<Double> first =
        Values.entry(given, "first_input")
            .map(all -> Values.each(all, "input", inputs, "value", 0, node -> node.number(scope)))
            .orElse(delay.firstInput());
    var noise =
        new Noise(
            Values.entry(given, "noise")
                .map(node -> noise(node, scope))
                .orElse(own.noise().bounds()),
            Values.entry(given, "noise_kind").map(PlantReader::kind).orElse(own.noise().kind()));
    int seed = Values.entry(given, "seed").map(node -> node.integer(scope)).orElse(0);
    return own.with(delay.startingUnder(first), noise, seed);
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
      String cause = "this is beyond the bounds of %s, so the filter does not answer for it";
      warnings.accept(String.valueOf(node.error(cause.formatted(range.name())).getMessage()));
    }
    return new Strategy(false, Optional.of(Tapes.compile(variables, List.of(formula))));
  }

  private TruePlant changed(TruePlant model, YamlNode set, Optional<OnlineSetup> online) {
    Map<String, String> overrides = Values.overrides(set);
    TruePlant own = set.attempt(() -> TruePlant.of(problem, online, overrides));
    if (own.movesLike(model)) {
      String cause = "this leaves the dynamics as they are, and a plant differs in nothing else";
      warnings.accept(String.valueOf(set.error(cause).getMessage()));
    }
    return own;
  }

  /** A number, or the bounds within which it varies. */
  private static Delay delay(Delay usual, YamlNode given, Scope scope) {
    if (given.kind() != YamlNode.Kind.MAP) {
      double time = Values.notNegative(given, scope);
      return usual.between(time, time);
    }
    var ends = new Fields(given, List.of("min", "max"));
    double min = Values.notNegative(ends.required("min"), scope);
    double max = Values.notNegative(ends.required("max"), scope);
    if (min > max) {
      throw given.error("min is above max; swap them");
    }
    return usual.between(min, max);
  }

  private static Noise.Kind kind(YamlNode given) {
    List<String> labels = Stream.of(Noise.Kind.values()).map(Noise.Kind::label).toList();
    return List.of(Noise.Kind.values()).get(labels.indexOf(given.choice(labels)));
  }

  /** A map by state, a list with a bound for each state, or one bound for all. */
  private List<Double> noise(YamlNode given, Scope scope) {
    List<String> states = problem.model().stateNames();
    return given.kind() == YamlNode.Kind.MAP || given.kind() == YamlNode.Kind.LIST
        ? Values.each(given, "state", states, "bound", 0, node -> Values.notNegative(node, scope))
        : Collections.nCopies(states.size(), Values.notNegative(given, scope));
  }
}
