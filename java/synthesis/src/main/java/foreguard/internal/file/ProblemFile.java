package foreguard.internal.file;

import foreguard.internal.expr.Names;
import foreguard.runtime.InvalidInputException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** A problem file with its overrides applied. It gives each fault in a setting its line. */
public final class ProblemFile {
  private static final String NOTE = "# Derived ";

  private final YamlNode root;
  private final YamlNode document;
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
    this.document = document;
    this.text = overrides.isEmpty() ? Yaml.normalize(text) : YamlWriter.document(document);
    this.source = source;
    written = this.text;
  }

  private ProblemFile(ProblemFile original, YamlNode document) {
    root = original.root;
    source = original.source;
    written = original.written;
    this.document = document;
    text = YamlWriter.document(document);
  }

  /** Returns this file with a text that has F in place of its equilibrium. */
  public ProblemFile withTerminalSet(String relation) {
    return with(List.of("terminal", "set"), List.of(relation)).withoutEquilibrium();
  }

  /** Returns this file with a text that has no equilibrium. */
  public ProblemFile withoutEquilibrium() {
    YamlNode none = YamlNode.empty("");
    return with(List.of("terminal", "equilibrium"), none)
        .with(List.of("terminal", "weights"), none);
  }

  /** Returns this file with a text in which a key has a value. Faults keep their first lines. */
  public ProblemFile with(List<String> key, Object value) {
    return new ProblemFile(this, Overrides.replace(document, key, YamlNode.of(value)));
  }

  /** Returns the document that the text is of. */
  public YamlNode document() {
    return document;
  }

  /** Returns the lines at the head of the text that tell what was derived. */
  public List<String> notes() {
    return text.lines()
        .takeWhile(line -> line.startsWith(NOTE))
        .map(line -> line.substring(NOTE.length()))
        .toList();
  }

  /** Returns a text with such lines at its head. */
  public static String withNotes(List<String> notes, String text) {
    String head = notes.stream().map(note -> NOTE + note + "\n").collect(Collectors.joining());
    return text.startsWith(head) ? text : head + text;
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
