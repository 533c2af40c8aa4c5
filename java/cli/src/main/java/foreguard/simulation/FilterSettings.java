package foreguard.simulation;

import foreguard.Model;
import foreguard.internal.expr.Scope;
import foreguard.internal.file.Fields;
import foreguard.internal.file.YamlNode;
import foreguard.runtime.SafetyFilter;
import java.util.List;
import java.util.Optional;

/** The {@code filter} section of a scenario. */
record FilterSettings(double slope, double margin, double lookahead, List<Double> weights) {
  private static final List<String> KEYS = List.of("slope", "margin", "weights", "lookahead");
  private static final double SLOPE = 1;
  private static final double MARGIN = 0.1;
  private static final double LOOKAHEAD = 0.2;

  static FilterSettings read(Optional<YamlNode> section, Model model, Scope scope) {
    Optional<Fields> given = section.map(node -> node.fields(KEYS));
    return new FilterSettings(
        entry(given, "slope").map(node -> positive(node, scope)).orElse(SLOPE),
        entry(given, "margin").map(node -> notNegative(node, scope)).orElse(MARGIN),
        entry(given, "lookahead").map(node -> positive(node, scope)).orElse(LOOKAHEAD),
        weights(entry(given, "weights"), model.inputNames(), scope));
  }

  static double positive(YamlNode node, Scope scope) {
    double value = node.number(scope);
    if (value <= 0) {
      throw node.error(node.text() + " is not above 0; give a positive number");
    }
    return value;
  }

  SafetyFilter.Builder applyTo(SafetyFilter.Builder filter) {
    return filter
        .slope(slope)
        .margin(margin)
        .lookahead(lookahead)
        .weights(weights.stream().mapToDouble(Double::doubleValue).toArray());
  }

  private static double notNegative(YamlNode node, Scope scope) {
    double value = node.number(scope);
    if (value < 0) {
      throw node.error(node.text() + " is negative; give 0 or more");
    }
    return value;
  }

  /** A map by input, or a list with a weight for each input. */
  private static List<Double> weights(Optional<YamlNode> given, List<String> inputs, Scope scope) {
    if (given.isEmpty() || given.get().kind() == YamlNode.Kind.MAP) {
      Optional<Fields> named = given.map(node -> node.fields("input", inputs));
      return inputs.stream()
          .map(input -> entry(named, input).map(node -> positive(node, scope)).orElse(1.0))
          .toList();
    }
    List<YamlNode> listed = given.get().items();
    if (listed.size() != inputs.size()) {
      throw given.get().error("give a weight for each of " + inputs + ", or a map of some of them");
    }
    return listed.stream().map(node -> positive(node, scope)).toList();
  }

  /** An empty value is kept, to be refused: a default would hide the slip. */
  private static Optional<YamlNode> entry(Optional<Fields> fields, String key) {
    return fields.map(present -> present.entries().get(key));
  }
}
