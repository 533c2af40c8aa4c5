package foreguard.internal.expr;

import foreguard.internal.expr.Lexer.Kind;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.measured.Measured;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Reads one text by recursive descent.
 *
 * <pre>
 * relations = sum (("&gt;=" | "&lt;=") sum)+
 * sum       = product (("+" | "-") product)*
 * product   = signed (("*" | "/") signed)*
 * signed    = ("+" | "-") signed | power
 * power     = atom ("²" | "³" | "°")? ("^" signed)?
 * atom      = number | name | name "(" sum ("," sum)* ")" | "(" sum ")"
 * </pre>
 */
public final class Parser {
  private static final String DECIMAL_COMMA =
      "a comma stands between digits; write a decimal point (1.5), with no thousands separator";

  private final Lexer lexer;
  private final Scope scope;
  private int depth;

  private Parser(String text, Scope scope) {
    this.lexer = new Lexer(text);
    this.scope = scope;
  }

  /** Parses an expression. */
  public static Node expression(String text, Scope scope) {
    return new Parser(text, scope).expression();
  }

  private Node expression() {
    Node result = sum();
    if (lexer.kind() != Kind.END) {
      throw unexpected();
    }
    return result;
  }

  /** Parses what may stand on one side of a gap. */
  public static Region region(String text, Scope scope) {
    var parser = new Parser(text, scope);
    Region region = new GapParser(parser.lexer, scope, parser::sum).region(true);
    if (parser.lexer.kind() != Kind.END) {
      throw parser.unexpected();
    }
    return region;
  }

  /** Parses a constant expression, and returns its finite value. */
  public static double number(String text, Scope scope) {
    Node node = expression(text, scope);
    if (node.isConstant()) {
      return node.value();
    }
    scope.requireCertain(List.of(node));
    String variables = String.join(", ", Nodes.variables(List.of(node)));
    if (!variables.isEmpty()) {
      throw new InvalidInputException(
          "%s depends on %s; give a number, or an expression in constants"
              .formatted(Names.quote(text), variables));
    }
    // Only calls of maps and lookups are not folded as they are read.
    double value = Nodes.evaluate(node, Map.of());
    if (!Double.isFinite(value)) {
      throw new InvalidInputException(
          Names.quote(text) + " is not a finite number; check the constants in it");
    }
    return value;
  }

  /** Parses a relation, or a chain of them such as {@code -1 <= x <= 1}. */
  public static List<Inequality> relations(String text, Scope scope) {
    var parser = new Parser(text, scope);
    return parser.relationsAfter(parser.sum());
  }

  /** Parses parts of h: one expression, or the slack of each relation in a chain. */
  public static List<Node> constraints(String text, Scope scope) {
    var parser = new Parser(text, scope);
    Node first = parser.sum();
    return parser.lexer.kind() == Kind.END
        ? List.of(first)
        : Inequality.slacks(parser.relationsAfter(first));
  }

  private List<Inequality> relationsAfter(Node first) {
    List<Inequality> relations = new ArrayList<>();
    Node left = first;
    while (lexer.at(">=") || lexer.at("<=")) {
      boolean atLeast = lexer.at(">=");
      lexer.advance();
      Node right = sum();
      relations.add(atLeast ? new Inequality(left, right) : new Inequality(right, left));
      Limit.RELATIONS.check(relations.size());
      left = right;
    }
    if (lexer.at(">") || lexer.at("<") || lexer.at("=") || lexer.at("==")) {
      throw lexer.error(Names.quote(lexer.token()) + " is not supported; use >= or <=");
    }
    if (lexer.kind() != Kind.END) {
      throw unexpected();
    }
    if (relations.isEmpty()) {
      throw lexer.error("nothing is compared; write a relation with >= or <=");
    }
    return relations;
  }

  private Node sum() {
    Node result = product();
    while (lexer.at("+") || lexer.at("-")) {
      Operator operator = lexer.at("+") ? Operator.ADD : Operator.SUB;
      lexer.advance();
      result = apply(operator, List.of(result, product()));
    }
    return result;
  }

  private Node product() {
    Node result = signed();
    while (lexer.at("*") || lexer.at("/")) {
      Operator operator = lexer.at("*") ? Operator.MUL : Operator.DIV;
      lexer.advance();
      result = apply(operator, List.of(result, signed()));
    }
    return result;
  }

  /** Every cycle of the grammar passes through here, so this bounds the recursion. */
  private Node signed() {
    Limit.NESTING.check(depth++);
    Node result;
    if (lexer.accept("-")) {
      result = apply(Operator.NEG, List.of(signed()));
    } else {
      result = lexer.accept("+") ? signed() : power();
    }
    depth--;
    return result;
  }

  private Node power() {
    Node base = atom();
    if (lexer.accept("²")) {
      return apply(Operator.POW, List.of(base, Node.constant(2)));
    }
    if (lexer.accept("³")) {
      return apply(Operator.POW, List.of(base, Node.constant(3)));
    }
    if (lexer.accept("°")) {
      return apply(Operator.MUL, List.of(base, Node.constant(Math.PI / 180)));
    }
    return lexer.accept("^") ? apply(Operator.POW, List.of(base, signed())) : base;
  }

  private Node atom() {
    String token = lexer.token();
    if (lexer.kind() == Kind.NUMBER) {
      double value = lexer.value();
      if (Double.isInfinite(value)) {
        throw lexer.error("the number overflows; use one below 1e308");
      }
      lexer.advance();
      return Node.constant(value);
    }
    if (lexer.atNonFinite() && !scope.knows(token)) {
      throw lexer.error(
          "a number is not finite. Bounds and all other numbers must be finite: give a number,"
              + " such as the most that the system can reach, or leave out a relation that always"
              + " holds");
    }
    if (lexer.kind() == Kind.NAME) {
      lexer.advance();
      return lexer.at("(") ? call(token) : named(token);
    }
    if (lexer.accept("(")) {
      Node inner = sum();
      close();
      return inner;
    }
    throw lexer.error(
        (lexer.kind() == Kind.END ? "the text ends early" : Names.quote(token) + " is out of place")
            + "; a number, a name or ( belongs there");
  }

  private Node named(String name) {
    if (!scope.knows(name)
        && (Operator.FUNCTIONS.containsKey(name) || scope.functions.containsKey(name))) {
      throw lexer.error(name + " is a function; write " + name + "(...)");
    }
    refuseRegion(name);
    return scope.lookUp(name);
  }

  private void refuseRegion(String name) {
    if (!scope.knows(name) && scope.regions.containsKey(name)) {
      throw lexer.error(name + " is not a number; write gap(SHAPE, " + name + ")");
    }
  }

  private Node call(String name) {
    Measured measured = scope.functions.get(name);
    if (measured != null) {
      return scope.share(Node.call(measured, arguments(name, measured.arity(), false)));
    }
    Operator function = Operator.FUNCTIONS.get(name.toLowerCase(Locale.ROOT));
    if (function == null && name.equalsIgnoreCase("gap")) {
      return scope.add(new GapParser(lexer, scope, this::sum).gap());
    }
    if (function == null && !scope.knows(name) && GapParser.SHAPES.contains(name)) {
      throw lexer.error("a shape is not a number; " + GapParser.USAGE);
    }
    if (function == null) {
      refuseRegion(name);
      List<String> known =
          Stream.concat(scope.functions.keySet().stream(), Operator.FUNCTIONS.keySet().stream())
              .toList();
      throw lexer.error(
          scope.knows(name)
              ? name + " is not a function; for a product, write " + name + "*(...)"
              : Names.unknown("function", name, known));
    }
    return apply(function, arguments(name, function.arity(), function.isVariadic()));
  }

  private List<Node> arguments(String name, int arity, boolean variadic) {
    List<Node> arguments = new ArrayList<>();
    boolean commaInNumber = false;
    boolean spacedComma = false;
    do {
      commaInNumber |= lexer.atCommaInNumber();
      spacedComma |= lexer.at(",") && lexer.beforeSpace();
      lexer.advance();
      arguments.add(sum());
      Limit.OPERATIONS.check(arguments.size());
    } while (lexer.at(","));
    close();
    int count = arguments.size();
    boolean fits = count == arity || (count > 2 && variadic);
    if (commaInNumber && (!fits || spacedComma)) {
      throw lexer.error(DECIMAL_COMMA + ", or put a space after a comma between arguments");
    }
    if (!fits) {
      throw lexer.error(
          "%s has %s argument%s; give it %s%s"
              .formatted(name, count, count == 1 ? "" : "s", arity, variadic ? " or more" : ""));
    }
    return arguments;
  }

  private void close() {
    if (lexer.kind() == Kind.END) {
      throw lexer.error("a ( is never closed; add the )");
    }
    if (!lexer.accept(")")) {
      throw unexpected();
    }
  }

  private Node apply(Operator operator, List<Node> operands) {
    Node node = Node.apply(operator, operands);
    if (!node.isConstant()
        && operands.get(0).isConstant()
        && operands.stream().allMatch(Node::isConstant)) {
      throw lexer.error(
          Printer.describe(node) + " is not a finite number; check the constants in it");
    }
    if (operator == Operator.DIV && operands.get(1).equals(Node.constant(0))) {
      throw lexer.error("a divisor is 0; check the constants in it");
    }
    return scope.share(node);
  }

  /** Explains a token that follows a complete expression. */
  private InvalidInputException unexpected() {
    String token = Names.quote(lexer.token());
    if (lexer.atCommaInNumber()) {
      return lexer.error(DECIMAL_COMMA);
    }
    if (lexer.atGroupOfDigits()) {
      return lexer.error("a number has a thousands separator; write 1000 or 1_000");
    }
    if (lexer.kind() != Kind.SYMBOL || lexer.at("(")) {
      return lexer.error(
          "an operator is missing before " + token + "; write a product with *, as in 2*x");
    }
    return lexer.error(
        switch (lexer.token()) {
          case ")" -> "a ) has no ( before it; remove it, or add the (";
          case "<=", "<" ->
              token + " makes a relation where a value is needed; for a <= b, write b - a";
          case ">=", ">", "=", "==" ->
              token + " makes a relation where a value is needed; for a >= b, write a - b";
          default -> token + " is not an operator; use + - * / or ^";
        });
  }
}
