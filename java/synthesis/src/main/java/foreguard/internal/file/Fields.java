package foreguard.internal.file;

import foreguard.internal.expr.Names;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A YAML map whose keys come from a known list. Letter case and word separators do not matter where
 * only one key fits. Any other key is an error that suggests the nearest known one.
 */
public final class Fields {
  private final YamlNode owner;
  private final String noun;
  private final Map<String, YamlNode> values = new LinkedHashMap<>();

  /** Reads a map that may have only these keys. */
  public Fields(YamlNode owner, List<String> known) {
    this(owner, "key", known);
  }

  /** The same, where messages call a key a {@code noun}, such as "state". */
  public Fields(YamlNode owner, String noun, List<String> known) {
    this.owner = owner;
    this.noun = noun;
    owner
        .entries()
        .forEach(
            (written, value) -> {
              YamlNode line = owner.from(value.origin());
              String key =
                  Names.match(written, known)
                      .orElseThrow(() -> line.error(Names.unknown(noun, written, known)));
              YamlNode earlier = values.put(key, value);
              if (earlier != null) {
                throw line.error(earlier.duplicate(key));
              }
            });
  }

  /** Returns the value of a key that must be there. */
  public YamlNode required(String key) {
    YamlNode value = values.get(key);
    if (value == null) {
      throw owner.error("the " + noun + " '" + key + "' is missing; add it");
    }
    return value;
  }

  /** Returns the value of a key, unless the key is absent or has no value. */
  public Optional<YamlNode> optional(String key) {
    return Optional.ofNullable(values.get(key)).filter(v -> v.kind() != YamlNode.Kind.EMPTY);
  }

  /** Returns the entries of the map under a key; none if the key is absent. */
  public Map<String, YamlNode> section(String key) {
    return optional(key).map(YamlNode::entries).orElse(Map.of());
  }

  /** Returns the entries in the file's order, under their known spellings. */
  public Map<String, YamlNode> entries() {
    return new LinkedHashMap<>(values);
  }
}
