package foreguard.internal.file;

import foreguard.internal.expr.Names;
import foreguard.runtime.InvalidInputException;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A problem file with its overrides applied. It gives each fault in a setting its line. */
public final class ProblemFile {
  private final YamlNode root;
  private final String text;
  private final String source;
  private final String written;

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
    this.source = source;
    written = this.text;
  }

  private ProblemFile(ProblemFile original, String text) {
    root = original.root;
    source = original.source;
    written = original.written;
    this.text = text;
  }

  /** Returns this file with a text that has F and delta in place of its equilibrium. */
  public ProblemFile withTerminalSet(String relation, double delta) {
    YamlNode none = YamlNode.empty("");
    YamlNode set = YamlNode.of(List.of(relation));
    YamlNode document = Overrides.replace(root, List.of("terminal", "set"), set);
    document = Overrides.replace(document, List.of("terminal", "equilibrium"), none);
    document = Overrides.replace(document, List.of("terminal", "weights"), none);
    if (new Fields(root, ProblemKeys.TOP).optional("delta").isEmpty()) {
      document = Overrides.replace(document, List.of("delta"), YamlNode.of(delta));
    }
    return new ProblemFile(this, YamlWriter.document(document));
  }

  /** Returns the text as it was written, or laid out anew if there are overrides. */
  public String text() {
    return text;
  }

  /** Returns that text with nothing derived in it. */
  public String written() {
    return written;
  }

  /** Returns the file's path as it was given, or what messages call a text that is in none. */
  public String source() {
    return source;
  }

  /** Returns the document. Pass a {@link SettingException} from its settings to {@link #locate}. */
  public YamlNode root() {
    return root;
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
      Optional<YamlNode> child = Names.match(part, children.keySet()).map(children::get);
      if (child.isEmpty()) {
        break;
      }
      node = child.get();
    }
    return node;
  }
}
