package foreguard.internal.problemfile;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Names;
import foreguard.internal.expr.Scope;
import foreguard.internal.file.Fields;
import foreguard.internal.file.ProblemKeys;
import foreguard.internal.file.YamlNode;
import foreguard.internal.problem.ModelDraft;
import foreguard.internal.problem.UncertaintyBounds;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** The {@code uncertainty} key of a problem file. */
public final class UncertaintyKey {
  private UncertaintyKey() {}

  /** Returns the bounds of each uncertain constant, as they are written. */
  static Map<String, YamlNode> constants(Fields top) {
    Map<String, YamlNode> bounds = part(top, "constants").map(YamlNode::entries).orElse(Map.of());
    Set<String> constants = top.section("constants").keySet();
    bounds.forEach(
        (name, node) -> {
          if (top.section("parameters").containsKey(name)) {
            throw node.error(
                name
                    + " is a parameter, whose value the filter is told; if it is unknown, move it"
                    + " to constants");
          }
          if (!constants.contains(name)) {
            throw node.error(
                constants.isEmpty()
                    ? "the problem has no constants; state a value for it under constants"
                    : Names.unknown("constant", name, constants));
          }
        });
    return bounds;
  }

  /** Adds the bounds to a model. They may use the constants, at their stated values. */
  static void read(Fields top, Map<String, Double> stated, List<String> states, ModelDraft model) {
    var scope = new Scope(stated);
    constants(top)
        .forEach(
            (name, node) ->
                model.uncertainConstant(
                    name,
                    Objects.requireNonNull(stated.get(name)),
                    end(node, "min", scope),
                    end(node, "max", scope)));
    part(top, "delay")
        .ifPresent(node -> model.delay(end(node, "min", scope), end(node, "max", scope)));
    part(top, "noise")
        .map(node -> new Fields(node, "state", states).entries())
        .orElse(Map.of())
        .forEach((state, bound) -> model.noise(state, bound.number(scope)));
  }

  /** Returns the key's value, with the noise in the order of the states. */
  public static Map<String, Object> write(UncertaintyBounds bounds, List<String> states) {
    Map<String, Object> key = new LinkedHashMap<>();
    Map<String, Object> constants = new LinkedHashMap<>();
    bounds.constants().ranges().forEach(range -> constants.put(range.name(), ends(range)));
    if (!constants.isEmpty()) {
      key.put("constants", constants);
    }
    bounds.delay().ifPresent(range -> key.put("delay", ends(range)));
    Map<String, Object> noise = new LinkedHashMap<>();
    states.stream()
        .filter(bounds.noise()::containsKey)
        .forEach(state -> noise.put(state, bounds.noise().get(state)));
    if (!noise.isEmpty()) {
      key.put("noise", noise);
    }
    return key;
  }

  private static Optional<YamlNode> part(Fields top, String key) {
    return top.optional("uncertainty")
        .flatMap(node -> new Fields(node, ProblemKeys.UNCERTAINTY).optional(key));
  }

  private static double end(YamlNode range, String end, Scope scope) {
    if (range.kind() == YamlNode.Kind.SCALAR) {
      throw range.error("found a single value where bounds belong; write {min: A, max: B}");
    }
    return new Fields(range, ProblemKeys.INPUT).required(end).number(scope);
  }

  private static Map<String, Object> ends(Domain.Range range) {
    Map<String, Object> ends = new LinkedHashMap<>();
    ends.put("min", range.min());
    ends.put("max", range.max());
    return ends;
  }
}
