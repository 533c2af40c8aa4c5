package foreguard.simulation;

import foreguard.internal.expr.Scope;
import foreguard.internal.file.Fields;
import foreguard.internal.file.YamlNode;
import foreguard.internal.file.YamlWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The kinds of value that several sections of a scenario have. */
final class Values {
  private Values() {}

  static double positive(YamlNode node, Scope scope) {
    double value = node.number(scope);
    if (value <= 0) {
      throw node.error(node.text() + " is not above 0; give a positive number");
    }
    return value;
  }

  static double notNegative(YamlNode node, Scope scope) {
    double value = node.number(scope);
    if (value < 0) {
      throw node.error(node.text() + " is negative; give 0 or more");
    }
    return value;
  }

  /** Reads a number for each name, from a map of some of them or a list of all. */
  static List<Double> each(
      YamlNode given,
      String nameNoun,
      List<String> names,
      String valueNoun,
      double otherwise,
      Function<YamlNode, Double> read) {
    if (given.kind() == YamlNode.Kind.MAP) {
      Optional<Fields> named = Optional.of(new Fields(given, nameNoun, names));
      return names.stream().map(name -> entry(named, name).map(read).orElse(otherwise)).toList();
    }
    if (given.items().size() != names.size()) {
      throw given.error(
          "give a %s for each of %s, or a map of some of them".formatted(valueNoun, names));
    }
    return given.items().stream().map(read).toList();
  }

  /** Reads a map of overrides of a problem's keys, in order. */
  static Map<String, String> overrides(YamlNode set) {
    Map<String, String> overrides = new LinkedHashMap<>();
    set.entries()
        .forEach(
            (key, value) ->
                overrides.put(
                    key,
                    value.kind() == YamlNode.Kind.SCALAR ? value.text() : YamlWriter.flow(value)));
    return overrides;
  }

  /** Refuses a value, if it is there. */
  static void refuse(Optional<YamlNode> given, String causeAndFix) {
    if (given.isPresent()) {
      throw given.get().error(causeAndFix);
    }
  }

  /** An empty value is kept, to be refused: a default would hide the slip. */
  static Optional<YamlNode> entry(Optional<Fields> fields, String key) {
    return fields.map(present -> present.entries().get(key));
  }
}
