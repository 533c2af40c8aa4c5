package foreguard.internal.expr;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

/** Reads the arguments of {@code gap(A, B)}, the only place where a shape or a cloud may stand. */
record GapParser(Lexer lexer, Scope scope, Supplier<Node> argument) {
  static final List<String> SHAPES =
      List.of("disc", "rectangle", "polygon", "box", "sphere", "outside");
  static final String USAGE =
      "write gap(SHAPE, SHAPE), with disc(x, y, radius), rectangle(x, y, angle, length, width),"
          + " polygon(x, y, angle, x1, y1, x2, y2, ...), box(x, y, z, length, width, height) or"
          + " sphere(x, y, z, radius); one may be outside(SHAPE), or the name of a map or a cloud";

  /** Starts at the opening parenthesis. */
  Gap gap() {
    expect("(");
    Region first = region(true);
    expect(",");
    Region second = region(true);
    expect(")");
    return Gap.between(first, second);
  }

  /** Starts at the name of a shape, a map or a cloud. */
  Region region(boolean mayBeOutside) {
    String token = lexer.token();
    String name = token.toLowerCase(Locale.ROOT);
    Region named = scope.regions.get(token);
    if (named == null && !SHAPES.contains(name)) {
      throw lexer.error(
          Names.quote(token)
              + " is not a shape, a map or a cloud; "
              + (scope.regions.isEmpty()
                  ? USAGE
                  : USAGE + " (" + String.join(", ", scope.regions.keySet()) + ")"));
    }
    lexer.advance();
    if (named != null && !(lexer.at("(") && SHAPES.contains(name))) {
      if (lexer.at("(")) {
        throw lexer.error("in a gap, %s takes no arguments; write its name alone".formatted(token));
      }
      return named;
    }
    expect("(");
    if (!name.equals("outside")) {
      return shape(name);
    }
    if (!mayBeOutside) {
      throw lexer.error("outside stands within outside; write the shape alone");
    }
    Region fence = region(false);
    expect(")");
    return new Outside(fence);
  }

  /** Starts at the first argument. */
  private Region shape(String name) {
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
    if (name.equals("box") && count == 6) {
      double[] sizes = sizes(given, 3);
      return Solid.box(given.subList(0, 3), sizes[0], sizes[1], sizes[2]);
    }
    if (name.equals("sphere") && count == 4) {
      return Solid.sphere(given.subList(0, 3), sizes(given, 3)[0]);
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
