package foreguard.internal.file;

import foreguard.Problem;
import foreguard.runtime.InvalidInputException;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;

/** Turns a file's text and overrides into a problem, and gives each fault its line. */
public final class ProblemFile {
  private ProblemFile() {}

  /**
   * Reads a problem.
   *
   * @param source what messages call the text
   * @param build makes the problem from its settings and the text that it is to keep
   */
  public static Problem read(
      String source,
      String text,
      Map<String, String> overrides,
      BiFunction<Problem.Builder, String, Problem> build) {
    YamlNode root = Yaml.parse(source, text);
    if (root.kind() == YamlNode.Kind.EMPTY) {
      throw root.error("the file is empty; `foreguard init NAME` writes one to start from");
    }
    for (Map.Entry<String, String> override : overrides.entrySet()) {
      root = Overrides.apply(root, override.getKey(), override.getValue());
    }
    try {
      Problem.Builder settings = new ProblemReader(root).read();
      return build.apply(
          settings, overrides.isEmpty() ? Yaml.normalize(text) : YamlWriter.document(root));
    } catch (SettingException e) {
      throw new InvalidInputException(
          nearest(root, e.key()).origin() + ": " + e.key() + ": " + e.causeAndFix(), e);
    }
  }

  /** Follows a dotted key as far as the document has it. */
  private static YamlNode nearest(YamlNode root, String key) {
    YamlNode node = root;
    for (String part : key.split("\\.", -1)) {
      Map<String, YamlNode> children = node.children();
      Optional<YamlNode> child = Fields.match(part, children.keySet()).map(children::get);
      if (child.isEmpty()) {
        break;
      }
      node = child.get();
    }
    return node;
  }
}
