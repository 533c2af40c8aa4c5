package foreguard.internal.problem;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Limit;
import foreguard.internal.expr.Names;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Printer;
import foreguard.internal.file.SettingException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a model declares about how its plant may differ from it. Bad bounds are refused by their
 * problem-file key.
 *
 * @param constants the bounds of each uncertain constant
 * @param stated the value that is stated for each of those
 * @param delay the bounds of the time until an input acts
 * @param noise by state, the most by which a measurement errs, where that is declared
 */
public record UncertaintyBounds(
    Domain constants,
    Map<String, Double> stated,
    Optional<Domain.Range> delay,
    Map<String, Double> noise) {
  public static final UncertaintyBounds NONE =
      new UncertaintyBounds(Domain.NONE, Map.of(), Optional.empty(), Map.of());

  public boolean isDeclared() {
    return !(constants.ranges().isEmpty()
        && stated.isEmpty()
        && delay.isEmpty()
        && noise.isEmpty());
  }

  /** Refuses formulas, other than f, that depend on an uncertain constant. */
  public void requireCertain(String key, List<Node> formulas) {
    for (String name : Nodes.variables(formulas)) {
      Rules.require(!stated.containsKey(name), key, Names.uncertain(name));
    }
  }

  UncertaintyBounds withConstant(String name, double value, double min, double max) {
    String key = "uncertainty.constants." + name;
    Rules.within("uncertainty.constants", Limit.UNCERTAIN_CONSTANTS, stated.size() + 1L);
    SettingException.at(key, () -> Names.check(name));
    Rules.range(key, min, max, false);
    Rules.require(
        min <= value && value <= max,
        key,
        "the stated value %s is outside the bounds %s to %s; widen them, or change the value"
            .formatted(Printer.number(value), Printer.number(min), Printer.number(max)));
    var range = new Domain.Range(name, min + 0.0, max + 0.0, false);
    return new UncertaintyBounds(
        constants.plus(List.of(range)), plus(stated, name, value), delay, noise);
  }

  UncertaintyBounds withDelay(double min, double max) {
    Rules.range("uncertainty.delay", min, max, false);
    Rules.atLeast("uncertainty.delay.min", min, 0);
    var range = new Domain.Range("delay", min + 0.0, max + 0.0, false);
    return new UncertaintyBounds(constants, stated, Optional.of(range), noise);
  }

  UncertaintyBounds withNoise(String state, double bound) {
    Rules.atLeast("uncertainty.noise." + state, bound, 0);
    return new UncertaintyBounds(constants, stated, delay, plus(noise, state, bound));
  }

  private static Map<String, Double> plus(Map<String, Double> map, String name, double value) {
    Map<String, Double> more = new HashMap<>(map);
    more.put(name, value + 0.0);
    return Map.copyOf(more);
  }
}
