package foreguard.internal.file;

import foreguard.internal.expr.Limit;
import foreguard.internal.expr.Names;
import foreguard.internal.file.YamlNode.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Applies {@code KEY=VALUE} overrides to the document of a problem. */
final class Overrides {
  /** Sections whose keys the user chose. A new key there is far more likely a slip than a wish. */
  private static final Map<String, String> NAMED =
      Map.of(
          "constants",
          "constant",
          "parameters",
          "parameter",
          "let",
          "let",
          "states",
          "state",
          "inputs",
          "input");

  private static final Map<String, String> RIVALS = Map.of("gamma", "alpha", "alpha", "gamma");

  private Overrides() {}

  static YamlNode apply(YamlNode root, String key, String text) {
    String origin = "override " + Names.quote(key + "=" + text);
    YamlNode value = value(text.strip(), origin);
    List<String> path = resolve(root, List.of(key.strip().split("\\.", -1)), value);
    String rival = RIVALS.get(path.get(0));
    YamlNode base =
        rival == null || value.kind() == Kind.EMPTY
            ? root
            : replace(root, List.of(rival), YamlNode.empty(origin));
    return replace(base, path, value);
  }

  /** Only brackets and quotes need YAML. Other text is taken whole, so it needs no quoting. */
  private static YamlNode value(String text, String origin) {
    if (text.isEmpty()) {
      throw YamlNode.empty(origin)
          .error("the value is missing; give one, or null to remove the key");
    }
    if (Set.of("null", "~").contains(text)) {
      return YamlNode.empty(origin);
    }
    return "[{\"'".indexOf(text.charAt(0)) >= 0
        ? Yaml.parse(new Source(origin, false), text)
        : YamlNode.scalar(text, origin);
  }

  /**
   * Spells the first key as the reader does, and expands the bare name of a constant or parameter.
   */
  private static List<String> resolve(YamlNode root, List<String> written, YamlNode value) {
    if (written.size() > Limit.YAML_DEPTH.most()) {
      throw value.error(Limit.YAML_DEPTH.message());
    }
    Fields top = new Fields(root, ProblemKeys.TOP);
    String first = written.get(0);
    Optional<String> key = Names.match(first, ProblemKeys.TOP);
    List<String> path = new ArrayList<>(written);
    List<String> known = new ArrayList<>(ProblemKeys.TOP);
    for (String section : List.of("constants", "parameters")) {
      known.addAll(top.section(section).keySet());
      if (top.section(section).containsKey(first) && !hasOwnValue(top, first)) {
        path.add(0, section);
        return path;
      }
    }
    if (key.isEmpty()) {
      if (Names.match(first, ProblemKeys.TERMINAL).isPresent()) {
        throw value.error("unknown key '%s'; did you mean 'terminal.%s'?".formatted(first, first));
      }
      throw value.error(Names.unknown("key", first, known));
    }
    path.set(0, key.get());
    String noun = NAMED.get(key.get());
    if (noun != null && path.size() > 1) {
      Set<String> names = top.section(key.get()).keySet();
      boolean addsWholeEntry = path.size() == 2 && value.kind() == Kind.MAP;
      if (!addsWholeEntry && Names.match(path.get(1), names).isEmpty()) {
        throw value.error(Names.unknown(noun, path.get(1), names));
      }
    }
    return path;
  }

  /** With a constant delta and the line {@code delta: delta}, setting delta must change both. */
  private static boolean hasOwnValue(Fields top, String key) {
    return top.optional(key).filter(node -> !YamlWriter.flow(node).equals(key)).isPresent();
  }

  static YamlNode replace(YamlNode node, List<String> path, YamlNode value) {
    if (path.isEmpty()) {
      return value;
    }
    String written = path.get(0);
    Map<String, YamlNode> children = node.children();
    if (node.kind() == Kind.SCALAR) {
      throw value.error("a single value has no " + Names.quote(written) + "; shorten the key");
    }
    if (node.kind() == Kind.LIST && !children.containsKey(written)) {
      throw value.error(
          "the list has no item %s; count its %s items from 0, or set the whole list"
              .formatted(Names.quote(written), children.size()));
    }
    String key = Names.match(written, children.keySet()).orElse(written);
    YamlNode old = children.getOrDefault(key, YamlNode.empty(value.origin()));
    YamlNode child = replace(old, path.subList(1, path.size()), value);
    if (child.kind() == Kind.EMPTY) {
      children.remove(key);
    } else {
      children.put(key, child);
    }
    return node.kind() == Kind.LIST
        ? YamlNode.list(List.copyOf(children.values()), node.origin())
        : YamlNode.map(children, node.origin());
  }
}
