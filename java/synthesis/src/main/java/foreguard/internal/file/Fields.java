package foreguard.internal.file;

import foreguard.internal.expr.Names;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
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

  Fields(YamlNode owner, String noun, List<String> known) {
    this.owner = owner;
    this.noun = noun;
    owner
        .entries()
        .forEach(
            (written, value) -> {
              YamlNode line = owner.from(value.origin());
              String key =
                  match(written, known)
                      .orElseThrow(() -> line.error(Names.unknown(noun, written, known)));
              YamlNode earlier = values.put(key, value);
              if (earlier != null) {
                throw line.error(YamlParser.duplicate(key, earlier));
              }
            });
  }

  /** Finds the known word that was meant: the same, or the only one with the same letters. */
  public static Optional<String> match(String written, Collection<String> known) {
    if (known.contains(written)) {
      return Optional.of(written);
    }
    String letters = letters(written);
    List<String> alike = known.stream().filter(word -> letters(word).equals(letters)).toList();
    return alike.size() == 1 ? Optional.of(alike.get(0)) : Optional.empty();
  }

  private static String letters(String word) {
    String lower = word.strip().toLowerCase(Locale.ROOT);
    return lower.replace("_", "").replace("-", "").replace(" ", "");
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

  /** Returns the entries in the file's order, under their known spellings. */
  public Map<String, YamlNode> entries() {
    return new LinkedHashMap<>(values);
  }
}
