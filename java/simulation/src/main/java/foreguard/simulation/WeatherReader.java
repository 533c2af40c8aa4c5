package foreguard.simulation;

import foreguard.internal.expr.Node;
import foreguard.internal.expr.Scope;
import foreguard.internal.file.Fields;
import foreguard.internal.file.YamlNode;
import foreguard.internal.loop.DisturbanceSpec.Strategy;
import foreguard.internal.loop.TruePlant;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.model.InputBounds;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Reads the {@code disturbances} section of a scenario: a play for each, or one for all.
 *
 * @param variables the states and then the time, all of which the scope knows
 */
record WeatherReader(Scope scope, List<Node> variables, Consumer<String> warnings) {
  TruePlant read(YamlNode section, TruePlant plant) {
    List<String> names = plant.weather().names();
    if (names.isEmpty()) {
      throw section.error("the problem has no disturbances; declare them there, or remove this");
    }
    Optional<Fields> named =
        section.kind() == YamlNode.Kind.MAP
            ? Optional.of(new Fields(section, "disturbance", names))
            : Optional.empty();
    List<Strategy> plays = new ArrayList<>();
    for (InputBounds range : plant.weather().disturbances().bounds()) {
      Optional<YamlNode> given =
          named.isPresent() ? Values.entry(named, range.name()) : Optional.of(section);
      plays.add(given.map(node -> play(node, range)).orElse(Strategy.WORST));
    }
    return plant.with(plays);
  }

  private Strategy play(YamlNode node, InputBounds range) {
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
}
