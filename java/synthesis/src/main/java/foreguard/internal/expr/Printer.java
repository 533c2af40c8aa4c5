package foreguard.internal.expr;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Writes expressions in the syntax of problem files, so that parsing gives equal expressions.
 *
 * <p>A subexpression that is long, or of some length and used twice, becomes a named definition.
 * The text is therefore linear in the size of the graph, and its nesting is bounded.
 */
public final class Printer {
  private static final int LONGEST_REPEATED = 24;
  private static final int LONGEST_INLINE = 160;
  private static final int LONGEST_DESCRIPTION = 1000;
  private static final Pattern POSE = Pattern.compile("\\{(\\d+)}");

  /** Binding strengths, weakest first. */
  private enum Level {
    SUM,
    PRODUCT,
    SIGN,
    POWER,
    ATOM
  }

  private record Text(String text, Level level) {
    String atLeast(Level needed) {
      return level.compareTo(needed) >= 0 ? text : "(" + text + ")";
    }
  }

  /** A node with its operands numbered, which makes equal subexpressions one. */
  private record Shape(Operator operator, double value, String name, List<Integer> operands) {
    // A record's own methods take milliseconds to link, which every run would pay.
    @Override
    public boolean equals(Object other) {
      return other instanceof Shape that
          && operator == that.operator
          && value == that.value
          && name.equals(that.name)
          && operands.equals(that.operands);
    }

    @Override
    public int hashCode() {
      return Objects.hash(operator, value, name, operands);
    }
  }

  /**
   * Printed expressions.
   *
   * @param definitions the named subexpressions, each using only earlier ones
   * @param roots the text of each expression asked for
   * @param operations their size, as {@link Limit#OPERATIONS} counts it
   */
  public record Printed(Map<String, String> definitions, List<String> roots, long operations) {}

  private Printer() {}

  /** Prints expressions together. No definition takes one of the {@code reserved} names. */
  public static Printed print(List<Node> roots, Set<String> reserved) {
    Map<Shape, Integer> shapes = new LinkedHashMap<>();
    List<Integer> rootIds =
        Nodes.<Integer>fold(
            roots,
            (node, operands) ->
                shapes.computeIfAbsent(
                    new Shape(node.operator(), node.value(), node.name(), operands),
                    shape -> shapes.size()));
    Map<Integer, Integer> uses = new HashMap<>();
    shapes.keySet().forEach(s -> s.operands().forEach(id -> uses.merge(id, 1, Integer::sum)));
    rootIds.forEach(id -> uses.merge(id, 1, Integer::sum));
    Set<Integer> onlyRoots = new HashSet<>(rootIds);
    onlyRoots.removeIf(id -> uses.getOrDefault(id, 0) > 1);

    Map<String, String> definitions = new LinkedHashMap<>();
    List<Text> texts = new ArrayList<>();
    int suffix = 0;
    long operations = 0;
    for (Shape shape : shapes.keySet()) {
      Text text = text(shape, shape.operands().stream().map(texts::get).toList());
      int count = uses.getOrDefault(texts.size(), 0);
      if (!onlyRoots.contains(texts.size())
          && !shape.operands().isEmpty()
          && text.text().length() > (count > 1 ? LONGEST_REPEATED : LONGEST_INLINE)) {
        String name;
        do {
          name = "e" + ++suffix;
        } while (reserved.contains(name));
        definitions.put(name, text.text());
        text = new Text(name, Level.ATOM);
      }
      texts.add(text);
      operations += Operator.cost(shape.operands().size());
    }
    return new Printed(
        definitions, rootIds.stream().map(id -> texts.get(id).text()).toList(), operations);
  }

  /** Prints one expression for a message, cut short if it is very long. */
  public static String describe(Node expr) {
    Printed printed = print(List.of(expr), Nodes.variables(List.of(expr)));
    String text = printed.roots().get(0);
    if (!printed.definitions().isEmpty()) {
      text +=
          printed.definitions().entrySet().stream()
              .map(entry -> entry.getKey() + " = " + entry.getValue())
              .collect(Collectors.joining(", ", " where ", ""));
    }
    return text.length() > LONGEST_DESCRIPTION
        ? text.substring(0, LONGEST_DESCRIPTION) + "..."
        : text;
  }

  /** Prints a number so that it reads back exactly, with the same digits on every JDK. */
  public static String number(double value) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    if (Math.abs(value) == Math.PI) {
      return value < 0 ? "-pi" : "pi";
    }
    BigDecimal exact = new BigDecimal(value);
    BigDecimal rounded = exact.round(new MathContext(15));
    for (int digits = 16; Double.parseDouble(rounded.toString()) != value; digits++) {
      rounded = exact.round(new MathContext(digits));
    }
    rounded = rounded.stripTrailingZeros();
    return Math.abs(value) >= 1e-6 && Math.abs(value) < 1e15
        ? rounded.toPlainString()
        : rounded.toString().replace('E', 'e');
  }

  private static Text text(Shape shape, List<Text> operands) {
    String symbol = shape.operator() == Operator.CALL ? shape.name() : shape.operator().symbol();
    return switch (shape.operator()) {
      case CONSTANT -> new Text(number(shape.value()), shape.value() < 0 ? Level.SIGN : Level.ATOM);
      case VARIABLE -> new Text(shape.name(), Level.ATOM);
      case GAP ->
          new Text(
              POSE.matcher(shape.name())
                  .replaceAll(slot -> operands.get(Integer.parseInt(slot.group(1))).text()),
              Level.ATOM);
      case ADD, SUB -> infix(operands, " " + symbol + " ", Level.SUM, Level.PRODUCT);
      case MUL, DIV -> infix(operands, symbol, Level.PRODUCT, Level.POWER);
      case NEG -> new Text(symbol + operands.get(0).atLeast(Level.POWER), Level.SIGN);
      case POW ->
          new Text(
              operands.get(0).atLeast(Level.ATOM) + symbol + operands.get(1).atLeast(Level.ATOM),
              Level.POWER);
      default ->
          new Text(
              operands.stream()
                  .map(Text::text)
                  .collect(Collectors.joining(", ", symbol + "(", ")")),
              Level.ATOM);
    };
  }

  private static Text infix(List<Text> operands, String symbol, Level level, Level right) {
    return new Text(
        operands.get(0).atLeast(level) + symbol + operands.get(1).atLeast(right), level);
  }
}
