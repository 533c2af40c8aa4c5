package foreguard.internal.file;

import foreguard.internal.expr.Names;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Parser;
import foreguard.internal.expr.Printer;
import foreguard.internal.expr.Scope;
import foreguard.runtime.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;

/**
 * An immutable value of a YAML document that knows where it stands. Every accessor throws an {@link
 * InvalidInputException} with the file, the line and the key if the value is of another kind.
 * Scalars are kept as text, so that quoted numbers and names such as {@code on} need no care.
 */
public final class YamlNode {
  /** What a node holds. */
  public enum Kind {
    EMPTY,
    SCALAR,
    LIST,
    MAP
  }

  private final Kind kind;
  private final String text;
  private final Map<String, YamlNode> children;
  private final String origin;
  private final String path;

  private YamlNode(
      Kind kind, String text, Map<String, YamlNode> children, String origin, String path) {
    this.kind = kind;
    this.text = text;
    this.children = children;
    this.origin = origin;
    this.path = path;
  }

  static YamlNode empty(String origin) {
    return new YamlNode(Kind.EMPTY, "", Map.of(), origin, "");
  }

  public static YamlNode scalar(String text, String origin) {
    return new YamlNode(Kind.SCALAR, text, Map.of(), origin, "");
  }

  public static YamlNode list(List<YamlNode> items, String origin) {
    Map<String, YamlNode> numbered = new LinkedHashMap<>();
    items.forEach(item -> numbered.put(Integer.toString(numbered.size()), item));
    return new YamlNode(Kind.LIST, "", numbered, origin, "");
  }

  public static YamlNode map(Map<String, YamlNode> entries, String origin) {
    return new YamlNode(Kind.MAP, "", new LinkedHashMap<>(entries), origin, "");
  }

  /** Converts plain maps, lists, arrays of doubles, numbers and words, for writing. */
  public static YamlNode of(Object value) {
    if (value instanceof Map<?, ?> entries) {
      Map<String, YamlNode> nodes = new LinkedHashMap<>();
      entries.forEach((key, entry) -> nodes.put(key.toString(), of(entry)));
      return map(nodes, "");
    }
    if (value instanceof List<?> items) {
      return list(items.stream().map(YamlNode::of).toList(), "");
    }
    if (value instanceof double[] numbers) {
      return of(Arrays.stream(numbers).boxed().toList());
    }
    if (value instanceof Number number) {
      return scalar(Printer.number(number.doubleValue()), "");
    }
    return value instanceof YamlNode node ? node : scalar(value.toString(), "");
  }

  /** Returns what this node holds. */
  public Kind kind() {
    return kind;
  }

  String origin() {
    return origin;
  }

  YamlNode from(String otherOrigin) {
    return new YamlNode(kind, text, children, otherOrigin, path);
  }

  /** Returns a map's entries, or a list's items by index, each knowing its dotted key. */
  public Map<String, YamlNode> children() {
    Map<String, YamlNode> placed = new LinkedHashMap<>();
    String prefix = path.isEmpty() ? "" : path + ".";
    children.forEach(
        (key, c) ->
            placed.put(key, new YamlNode(c.kind, c.text, c.children, c.origin, prefix + key)));
    return placed;
  }

  /** Returns the entries of a map whose keys the user chooses, in order. Empty gives none. */
  public Map<String, YamlNode> entries() {
    if (kind != Kind.MAP && kind != Kind.EMPTY) {
      throw error("found " + found() + " where a map belongs; write entries as key: value");
    }
    return children();
  }

  /** Returns a list's items. Empty gives none, and any other value is a list of one. */
  public List<YamlNode> items() {
    return kind == Kind.LIST || kind == Kind.EMPTY
        ? new ArrayList<>(children().values())
        : List.of(this);
  }

  /** Returns a scalar's text. */
  public String text() {
    if (kind != Kind.SCALAR) {
      throw error("found " + found() + " where a single value belongs; write one after the colon");
    }
    return text;
  }

  /** Parses a scalar as an expression. */
  public Node expression(Scope scope) {
    String source = text();
    return attempt(() -> Parser.expression(source, scope));
  }

  /** Parses a scalar as a constant expression. The result is finite. */
  public double number(Scope scope) {
    String source = text();
    return attempt(() -> Parser.number(source, scope));
  }

  /** Parses a scalar as a constant expression that is whole, apart from rounding error. */
  public int integer(Scope scope) {
    double value = number(scope);
    if (Math.abs(value - Math.rint(value)) > 1e-9) {
      throw error(Names.quote(text) + " is not a whole number; round it");
    }
    if (Math.abs(value) > Integer.MAX_VALUE) {
      throw error(Names.quote(text) + " is over the limit of 2,147,483,647; use a smaller number");
    }
    return (int) Math.rint(value);
  }

  /** Reads true or false; also yes, no, on, off, 1 and 0, in any letter case. */
  public boolean bool() {
    return switch (text().strip().toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on", "1" -> true;
      case "false", "no", "off", "0" -> false;
      default -> throw error(Names.quote(text) + " is not a truth value; write true or false");
    };
  }

  /** Reads one of some words, in any letter case. */
  public String choice(List<String> words) {
    return Names.match(text(), words)
        .orElseThrow(() -> error(Names.unknown("choice", text, words)));
  }

  /** Runs a step, and puts this node's place before the message of any bad input. */
  public <T> T attempt(Supplier<T> step) {
    try {
      return step.get();
    } catch (InvalidInputException e) {
      throw new InvalidInputException(place() + e.getMessage(), e);
    }
  }

  /** Does the same for a step with no result. */
  public void check(Runnable step) {
    attempt(
        () -> {
          step.run();
          return this;
        });
  }

  /** Returns an error at this node, to be thrown. */
  public InvalidInputException error(String causeAndFix) {
    return new InvalidInputException(place() + causeAndFix);
  }

  private String place() {
    return origin + ": " + (path.isEmpty() ? "" : path + ": ");
  }

  private String found() {
    return switch (kind) {
      case EMPTY -> "nothing";
      case SCALAR -> Names.quote(text);
      case LIST -> "a list";
      case MAP -> "a map";
    };
  }

  /** Says that a key, whose first value this is, is given again. */
  String duplicate(String key) {
    return "duplicate key %s, first given at %s; keep one".formatted(Names.quote(key), origin);
  }
}
