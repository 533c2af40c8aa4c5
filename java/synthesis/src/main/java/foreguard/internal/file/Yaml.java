package foreguard.internal.file;

import foreguard.internal.expr.Limit;
import foreguard.runtime.InvalidInputException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** Reads a YAML 1.2 or JSON document as people save it, and explains one that is broken. */
public final class Yaml {
  private static final Pattern UNPRINTABLE =
      Pattern.compile("[\\x00-\\x08\\x0b\\x0c\\x0e-\\x1f\\x7f-\\x9f\\ufffe\\uffff\\p{Cs}]");
  private static final Pattern ODD_SPACE = Pattern.compile("[\\u00a0\\u2002-\\u200a\\u202f]");

  private Yaml() {}

  /** Reads a file. */
  public static YamlNode load(Path file) {
    return parse(file.toString(), TextFile.read(file));
  }

  /** Reads a document. Messages call it {@code source}. */
  public static YamlNode parse(String source, String text) {
    return parse(new Source(source, true), text);
  }

  static YamlNode parse(Source source, String text) {
    if (text.length() > Limit.FILE_SIZE.most()) {
      throw new InvalidInputException(source.name() + ": " + Limit.FILE_SIZE.message());
    }
    String clean = withoutTabs(source, normalize(text));
    Matcher unprintable = UNPRINTABLE.matcher(clean);
    if (unprintable.find()) {
      long line = clean.substring(0, unprintable.end()).lines().count();
      throw source.error(
          (int) line,
          String.format(
              Locale.ROOT,
              "the character U+%04X is not text; give a YAML or JSON file, saved as UTF-8",
              (int) clean.charAt(unprintable.start())));
    }
    try {
      return new YamlParser(source, clean).document();
    } catch (MarkedYamlEngineException e) {
      throw explain(source, e);
    } catch (YamlEngineException | NumberFormatException e) {
      throw new InvalidInputException(
          source.name() + ": this is not valid YAML (" + e.getMessage() + "); check its syntax", e);
    }
  }

  /** Returns the text with plain line ends and spaces, and no byte order or end-of-file mark. */
  static String normalize(String text) {
    String lines = text.replace("\ufeff", "").replace("\r\n", "\n").replace('\r', '\n');
    int end = lines.length() - (lines.endsWith("\u001a") ? 1 : 0);
    return ODD_SPACE.matcher(lines.substring(0, end)).replaceAll(" ");
  }

  /** A tab is a space, except where its width would decide the structure. */
  private static String withoutTabs(Source source, String text) {
    if (text.indexOf('\t') >= 0 && !text.stripLeading().startsWith("{")) {
      List<String> lines = text.lines().toList();
      for (int i = 0; i < lines.size(); i++) {
        String line = lines.get(i);
        String content = line.stripLeading();
        int tab = line.indexOf('\t');
        boolean indents = tab >= 0 && tab < line.length() - content.length();
        if (indents && !content.isEmpty() && !content.startsWith("#")) {
          throw source.error(i + 1, "a tab indents this line, which YAML forbids; use spaces");
        }
      }
    }
    return text.replace('\t', ' ');
  }

  private static InvalidInputException explain(Source source, MarkedYamlEngineException e) {
    int line = e.getProblemMark().map(Mark::getLine).orElse(0) + 1;
    int opened = e.getContextMark().map(mark -> mark.getLine() + 1).orElse(line);
    String context = String.valueOf(e.getContext());
    String cause = "this is not valid YAML (" + e.getProblem().strip() + ")";
    if (context.contains("flow") || context.contains("quoted")) {
      return source.error(
          opened,
          cause + "; close the bracket or quote that opens here, before line " + (line + 1));
    }
    if (context.contains("simple key")) {
      return source.error(opened, cause + "; write key: value, with a space after the colon");
    }
    return source.error(
        line,
        cause
            + "; check the indentation and the space after each colon, here and on the line above,"
            + " and quote a value that starts with a symbol");
  }
}
