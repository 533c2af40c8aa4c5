package foreguard.internal.file;

import foreguard.internal.file.YamlNode.Kind;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes {@link YamlNode}s in the layout of the examples, for YAML 1.1 and 1.2 readers alike. */
public final class YamlWriter {
  private static final Pattern PLAIN =
      Pattern.compile("(?:[\\p{L}0-9_(.+]|-(?=[^ -]))[\\p{L}0-9_()., +*/^<>=-]*+(?<! )");
  private static final Pattern KEYWORD = Pattern.compile("(?i)null|on|off|yes|no|\\.\\.\\..*");
  private static final int LONGEST_FLOW = 80;

  private YamlWriter() {}

  /** Writes a map as a document. */
  public static String document(YamlNode root) {
    StringBuilder out = new StringBuilder();
    block(root, "", out);
    return out.toString();
  }

  /** Writes a value on one line. */
  public static String flow(YamlNode node) {
    return switch (node.kind()) {
      case EMPTY -> "null";
      case SCALAR -> scalar(node.text(), true);
      case LIST ->
          node.items().stream().map(YamlWriter::flow).collect(Collectors.joining(", ", "[", "]"));
      case MAP ->
          node.entries().entrySet().stream()
              .map(entry -> scalar(entry.getKey(), true) + ": " + flow(entry.getValue()))
              .collect(Collectors.joining(", ", "{", "}"));
    };
  }

  private static void block(YamlNode parent, String indent, StringBuilder out) {
    boolean inList = parent.kind() == Kind.LIST;
    parent
        .children()
        .forEach(
            (key, node) -> {
              out.append(indent).append(inList ? "-" : scalar(key, true) + ":");
              if (node.kind() == Kind.SCALAR) {
                out.append(' ').append(scalar(node.text(), false)).append('\n');
              } else if (node.children().isEmpty() || (!indent.isEmpty() && isShortMap(node))) {
                out.append(' ').append(flow(node)).append('\n');
              } else {
                block(node, indent + "  ", out.append('\n'));
              }
            });
  }

  private static boolean isShortMap(YamlNode node) {
    return node.kind() == Kind.MAP && flow(node).length() <= LONGEST_FLOW;
  }

  private static String scalar(String text, boolean inBrackets) {
    boolean cutShort = inBrackets && (text.contains(",") || text.contains("("));
    if (PLAIN.matcher(text).matches() && !KEYWORD.matcher(text).matches() && !cutShort) {
      return text;
    }
    StringBuilder quoted = new StringBuilder("\"");
    for (int c : text.codePoints().toArray()) {
      if (c == '"' || c == '\\') {
        quoted.append('\\').append((char) c);
      } else if ((c >= ' ' && c <= '~') || Character.isLetter(c)) {
        quoted.appendCodePoint(c);
      } else {
        quoted.append(String.format(Locale.ROOT, c > 0xffff ? "\\U%08x" : "\\u%04x", c));
      }
    }
    return quoted.append('"').toString();
  }
}
