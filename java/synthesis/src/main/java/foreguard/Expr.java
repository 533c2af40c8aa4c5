package foreguard;

import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Operator;
import foreguard.internal.expr.Printer;
import java.util.List;
import java.util.stream.Stream;

/**
 * An immutable formula in the states and inputs of a {@link Model}. Angles are in radians.
 *
 * <p>Two expressions are equal when they have the same structure, variable names and numbers. An
 * expression that is used in several places is stored and evaluated once. {@code toString} gives
 * the syntax of problem files. Expressions come from a model's builder, {@link #of(double)} and the
 * methods here.
 */
public final class Expr {
  private final Node node;

  Expr(Node node) {
    this.node = node;
  }

  /**
   * Returns the formula, for the packages that compile it.
   *
   * @hidden
   */
  @Internal
  @SuppressWarnings({"exports", "InvalidBlockTag"})
  public Node node() {
    return node;
  }

  /** Returns the constant {@code value}, which must be finite. */
  public static Expr of(double value) {
    return new Expr(Node.constant(value));
  }

  /** Returns {@code this + term}. */
  public Expr plus(Expr term) {
    return apply(Operator.ADD, this, term);
  }

  /** Returns {@code this + term}. */
  public Expr plus(double term) {
    return plus(of(term));
  }

  /** Returns {@code this - term}. */
  public Expr minus(Expr term) {
    return apply(Operator.SUB, this, term);
  }

  /** Returns {@code this - term}. */
  public Expr minus(double term) {
    return minus(of(term));
  }

  /** Returns {@code this * factor}. */
  public Expr times(Expr factor) {
    return apply(Operator.MUL, this, factor);
  }

  /** Returns {@code this * factor}. */
  public Expr times(double factor) {
    return times(of(factor));
  }

  /** Returns {@code this / divisor}. */
  public Expr dividedBy(Expr divisor) {
    return apply(Operator.DIV, this, divisor);
  }

  /** Returns {@code this / divisor}. */
  public Expr dividedBy(double divisor) {
    return dividedBy(of(divisor));
  }

  /** Returns {@code this ^ exponent}. */
  public Expr pow(Expr exponent) {
    return apply(Operator.POW, this, exponent);
  }

  /** Returns {@code this ^ exponent}. */
  public Expr pow(double exponent) {
    return pow(of(exponent));
  }

  /** Returns {@code -this}. */
  public Expr negate() {
    return apply(Operator.NEG, this);
  }

  /** Returns the relation {@code this >= bound}. */
  public Relation atLeast(Expr bound) {
    return new Relation(new Inequality(node, bound.node));
  }

  /** Returns the relation {@code this >= bound}. */
  public Relation atLeast(double bound) {
    return atLeast(of(bound));
  }

  /** Returns the relation {@code this <= bound}. */
  public Relation atMost(Expr bound) {
    return new Relation(new Inequality(bound.node, node));
  }

  /** Returns the relation {@code this <= bound}. */
  public Relation atMost(double bound) {
    return atMost(of(bound));
  }

  /** Returns the sine of {@code x}. */
  public static Expr sin(Expr x) {
    return apply(Operator.SIN, x);
  }

  /** Returns the cosine of {@code x}. */
  public static Expr cos(Expr x) {
    return apply(Operator.COS, x);
  }

  /** Returns the tangent of {@code x}. */
  public static Expr tan(Expr x) {
    return apply(Operator.TAN, x);
  }

  /** Returns the arc sine of {@code x}, in [-pi/2, pi/2]. */
  public static Expr asin(Expr x) {
    return apply(Operator.ASIN, x);
  }

  /** Returns the arc cosine of {@code x}, in [0, pi]. */
  public static Expr acos(Expr x) {
    return apply(Operator.ACOS, x);
  }

  /** Returns the arc tangent of {@code x}, in (-pi/2, pi/2). */
  public static Expr atan(Expr x) {
    return apply(Operator.ATAN, x);
  }

  /** Returns {@code e^x}. */
  public static Expr exp(Expr x) {
    return apply(Operator.EXP, x);
  }

  /** Returns the natural logarithm of {@code x}. */
  public static Expr log(Expr x) {
    return apply(Operator.LOG, x);
  }

  /** Returns the hyperbolic tangent of {@code x}. */
  public static Expr tanh(Expr x) {
    return apply(Operator.TANH, x);
  }

  /** Returns {@code 1 / (1 + exp(-x))}. */
  public static Expr sigmoid(Expr x) {
    return apply(Operator.SIGMOID, x);
  }

  /** Returns {@code |x|}. It needs no smoothing. */
  public static Expr abs(Expr x) {
    return apply(Operator.ABS, x);
  }

  /** Returns the square root of {@code x}. For a distance, prefer {@link #hypot}. */
  public static Expr sqrt(Expr x) {
    return apply(Operator.SQRT, x);
  }

  /** Returns the angle of the point {@code (x, y)}, in [-pi, pi]. */
  public static Expr atan2(Expr y, Expr x) {
    return apply(Operator.ATAN2, y, x);
  }

  /** Returns the Euclidean norm of the arguments. Its derivatives are finite at zero. */
  public static Expr hypot(Expr first, Expr second, Expr... rest) {
    return variadic(Operator.HYPOT, first, second, rest);
  }

  /** Returns the least argument: in a constraint, the intersection of safe regions. */
  public static Expr min(Expr first, Expr second, Expr... rest) {
    return variadic(Operator.MIN, first, second, rest);
  }

  /** Returns the greatest argument: in a constraint, the union of safe regions. */
  public static Expr max(Expr first, Expr second, Expr... rest) {
    return variadic(Operator.MAX, first, second, rest);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Expr that && node.equals(that.node);
  }

  @Override
  public int hashCode() {
    return node.hashCode();
  }

  @Override
  public String toString() {
    return Printer.describe(node);
  }

  static List<Expr> all(List<Node> nodes) {
    return nodes.stream().map(Expr::new).toList();
  }

  private static Expr apply(Operator operator, Expr... operands) {
    return new Expr(Node.apply(operator, Stream.of(operands).map(Expr::node).toList()));
  }

  private static Expr variadic(Operator operator, Expr first, Expr second, Expr... rest) {
    return apply(
        operator, Stream.concat(Stream.of(first, second), Stream.of(rest)).toArray(Expr[]::new));
  }
}
