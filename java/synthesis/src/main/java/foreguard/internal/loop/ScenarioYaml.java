package foreguard.internal.loop;

import foreguard.internal.expr.Names;
import foreguard.internal.file.YamlNode;
import java.util.LinkedHashMap;
import java.util.Map;

/** Makes the values and the sections of a scenario file. */
public final class ScenarioYaml {
  private ScenarioYaml() {}

  /** Returns a document in which one entry of a section is set, however it was spelled before. */
  static Map<String, YamlNode> with(
      Map<String, YamlNode> document, String section, String key, double value) {
    Map<String, YamlNode> entries = document.getOrDefault(section, map(Map.of())).entries();
    entries.put(Names.match(key, entries.keySet()).orElse(key), number(value));
    Map<String, YamlNode> changed = new LinkedHashMap<>(document);
    changed.put(section, map(entries));
    return changed;
  }

  public static YamlNode number(double value) {
    return text(Double.toString(value).replaceFirst("\\.0$", ""));
  }

  public static YamlNode map(Map<String, YamlNode> entries) {
    return YamlNode.map(entries, "");
  }

  public static YamlNode text(String text) {
    return YamlNode.scalar(text, "");
  }
}
