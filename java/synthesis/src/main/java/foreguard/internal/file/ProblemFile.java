package foreguard.internal.file;

import foreguard.Problem;
import foreguard.runtime.InvalidInputException;
import java.util.Map;
import java.util.Optional;

/** A problem file with its overrides applied. It gives each fault in a setting its line. */
public final class ProblemFile {
  private final YamlNode root;
  private final String text;

  /** Parses the YAML and applies the overrides. Messages call the text {@code source}. */
  public ProblemFile(String source, String text, Map<String, String> overrides) {
    YamlNode document = Yaml.parse(source, text);
    if (document.kind() == YamlNode.Kind.EMPTY) {
      throw document.error("the file is empty; `foreguard init NAME` writes one to start from");
    }
    for (Map.Entry<String, String> override : overrides.entrySet()) {
      document = Overrides.apply(document, override.getKey(), override.getValue());
    }
    this.root = document;
    this.text = overrides.isEmpty() ? Yaml.normalize(text) : YamlWriter.document(document);
  }

  /** Returns the text as it was written, or laid out anew if there are overrides. */
  public String text() {
    return text;
  }

  /** Reads the settings. Pass a {@link SettingException} from them to {@link #locate}. */
  public Problem.Builder settings() {
    return new ProblemReader(root).read();
  }

  /** Returns the fault with the file and line of its key. */
  public InvalidInputException locate(SettingException fault) {
    return new InvalidInputException(
        nearest(fault.key()).origin() + ": " + fault.getMessage(), fault);
  }

  /** Follows a dotted key as far as the document has it. */
  private YamlNode nearest(String key) {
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
