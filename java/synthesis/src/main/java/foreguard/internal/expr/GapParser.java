package foreguard.internal.expr;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

/** Reads the arguments of {@code gap(SHAPE, SHAPE)}, the only place where a shape may stand. */
record GapParser(Lexer lexer, Scope scope, Supplier<Node> argument) {
  static final List<String> SHAPES = List.of("disc", "rectangle", "polygon");
  static final String USAGE =
      "write gap(SHAPE, SHAPE), with disc(x, y, radius), rectangle(x, y, angle, length, width) or"
          + " polygon(x, y, angle, x1, y1, x2, y2, ...)";

  /** Starts at the opening parenthesis. */
  Gap gap() {
    expect("(");
    Outline first = shape();
    expect(",");
    Outline second = shape();
    expect(")");
    return Gap.between(first, second);
  }

  private Outline shape() {
    String name = lexer.token().toLowerCase(Locale.ROOT);
    if (!SHAPES.contains(name)) {
      throw lexer.error(Names.quote(lexer.token()) + " is not a shape; " + USAGE);
    }
    lexer.advance();
    expect("(");
    List<Node> given = new ArrayList<>();
    do {
      given.add(argument.get());
      Limit.OPERATIONS.check(given.size());
    } while (lexer.accept(","));
    expect(")");
    int count = given.size();
    if (name.equals("disc") && count == 3) {
      return Outline.disc(given.get(0), given.get(1), sizes(given, 2)[0]);
    }
    if (name.equals("rectangle") && count == 5) {
      double[] sizes = sizes(given, 3);
      return Outline.rectangle(given.get(0), given.get(1), given.get(2), sizes[0], sizes[1]);
    }
    if (name.equals("polygon") && count >= 3) {
      return Outline.polygon(given.get(0), given.get(1), given.get(2), sizes(given, 3));
    }
    throw lexer.error("%s has %s arguments; %s".formatted(name, count, USAGE));
  }

  private double[] sizes(List<Node> given, int from) {
    List<Node> sizes = given.subList(from, given.size());
    scope.requireCertain(sizes);
    if (!sizes.stream().allMatch(Node::isConstant)) {
      throw lexer.error(
          "a shape's size depends on %s; give constants, and subtract what varies from the gap"
              .formatted(String.join(", ", Nodes.variables(sizes))));
    }
    return sizes.stream().mapToDouble(Node::value).toArray();
  }

  private void expect(String symbol) {
    if (!lexer.accept(symbol)) {
      throw lexer.error("a %s is missing; %s".formatted(symbol, USAGE));
    }
  }
}
