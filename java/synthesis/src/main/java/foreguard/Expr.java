package foreguard;

import foreguard.internal.expr.Node;
import foreguard.internal.expr.Operator;
import java.util.ArrayList;
import java.util.List;

/**
 * An immutable formula in the states and inputs of a {@link Model}. Angles are in radians.
 *
 * <p>Two expressions are equal when they have the same structure, variable names and numbers. An
 * expression that is used in several places is stored and evaluated once. {@code toString} gives
 * the syntax of problem files. Expressions come from {@link Model.Builder}, {@link #of(double)} and
 * the methods here; other implementations are refused.
 */
public interface Expr {
  /** Returns the constant {@code value}, which must be finite. */
  static Expr of(double value) {
    return Node.constant(value);
  }

  /** Returns {@code this + term}. */
  default Expr plus(Expr term) {
    return Node.apply(Operator.ADD, this, term);
  }

  /** Returns {@code this + term}. */
  default Expr plus(double term) {
    return plus(of(term));
  }

  /** Returns {@code this - term}. */
  default Expr minus(Expr term) {
    return Node.apply(Operator.SUB, this, term);
  }

  /** Returns {@code this - term}. */
  default Expr minus(double term) {
    return minus(of(term));
  }

  /** Returns {@code this * factor}. */
  default Expr times(Expr factor) {
    return Node.apply(Operator.MUL, this, factor);
  }

  /** Returns {@code this * factor}. */
  default Expr times(double factor) {
    return times(of(factor));
  }

  /** Returns {@code this / divisor}. */
  default Expr dividedBy(Expr divisor) {
    return Node.apply(Operator.DIV, this, divisor);
  }

  /** Returns {@code this / divisor}. */
  default Expr dividedBy(double divisor) {
    return dividedBy(of(divisor));
  }

  /** Returns {@code this ^ exponent}. */
  default Expr pow(Expr exponent) {
    return Node.apply(Operator.POW, this, exponent);
  }

  /** Returns {@code this ^ exponent}. */
  default Expr pow(double exponent) {
    return pow(of(exponent));
  }

  /** Returns {@code -this}. */
  default Expr negate() {
    return Node.apply(Operator.NEG, this);
  }

  /** Returns the relation {@code this >= bound}. */
  default Relation atLeast(Expr bound) {
    return new Relation(this, bound);
  }

  /** Returns the relation {@code this >= bound}. */
  default Relation atLeast(double bound) {
    return atLeast(of(bound));
  }

  /** Returns the relation {@code this <= bound}. */
  default Relation atMost(Expr bound) {
    return new Relation(bound, this);
  }

  /** Returns the relation {@code this <= bound}. */
  default Relation atMost(double bound) {
    return atMost(of(bound));
  }

  /** Returns the sine of {@code x}. */
  static Expr sin(Expr x) {
    return Node.apply(Operator.SIN, x);
  }

  /** Returns the cosine of {@code x}. */
  static Expr cos(Expr x) {
    return Node.apply(Operator.COS, x);
  }

  /** Returns the tangent of {@code x}. */
  static Expr tan(Expr x) {
    return Node.apply(Operator.TAN, x);
  }

  /** Returns the arc sine of {@code x}, in [-pi/2, pi/2]. */
  static Expr asin(Expr x) {
    return Node.apply(Operator.ASIN, x);
  }

  /** Returns the arc cosine of {@code x}, in [0, pi]. */
  static Expr acos(Expr x) {
    return Node.apply(Operator.ACOS, x);
  }

  /** Returns the arc tangent of {@code x}, in (-pi/2, pi/2). */
  static Expr atan(Expr x) {
    return Node.apply(Operator.ATAN, x);
  }

  /** Returns {@code e^x}. */
  static Expr exp(Expr x) {
    return Node.apply(Operator.EXP, x);
  }

  /** Returns the natural logarithm of {@code x}. */
  static Expr log(Expr x) {
    return Node.apply(Operator.LOG, x);
  }

  /** Returns the hyperbolic tangent of {@code x}. */
  static Expr tanh(Expr x) {
    return Node.apply(Operator.TANH, x);
  }

  /** Returns {@code 1 / (1 + exp(-x))}. */
  static Expr sigmoid(Expr x) {
    return Node.apply(Operator.SIGMOID, x);
  }

  /** Returns {@code |x|}. It needs no smoothing. */
  static Expr abs(Expr x) {
    return Node.apply(Operator.ABS, x);
  }

  /** Returns the square root of {@code x}. For a distance, prefer {@link #hypot}. */
  static Expr sqrt(Expr x) {
    return Node.apply(Operator.SQRT, x);
  }

  /** Returns the angle of the point {@code (x, y)}, in [-pi, pi]. */
  static Expr atan2(Expr y, Expr x) {
    return Node.apply(Operator.ATAN2, y, x);
  }

  /** Returns the Euclidean norm of the arguments. Its derivatives are finite at zero. */
  static Expr hypot(Expr first, Expr second, Expr... rest) {
    return Node.apply(Operator.HYPOT, operands(first, second, rest));
  }

  /** Returns the least argument: in a constraint, the intersection of safe regions. */
  static Expr min(Expr first, Expr second, Expr... rest) {
    return Node.apply(Operator.MIN, operands(first, second, rest));
  }

  /** Returns the greatest argument: in a constraint, the union of safe regions. */
  static Expr max(Expr first, Expr second, Expr... rest) {
    return Node.apply(Operator.MAX, operands(first, second, rest));
  }

  private static List<Expr> operands(Expr first, Expr second, Expr... rest) {
    List<Expr> all = new ArrayList<>(List.of(first, second));
    all.addAll(List.of(rest));
    return all;
  }
}
