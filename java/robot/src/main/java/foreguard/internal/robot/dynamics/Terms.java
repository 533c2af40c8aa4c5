package foreguard.internal.robot.dynamics;

import foreguard.internal.expr.Node;

/** Arithmetic on expressions that leaves out zeros and ones. */
final class Terms {
  static final Node ZERO = Node.constant(0);
  static final Node ONE = Node.constant(1);

  private Terms() {}

  /**
   * Returns a sine, a cosine or a length, less the rounding error of doubles. The cosine of a right
   * angle written as 1.57079632679 is far above that, and stays.
   */
  static Node measure(double value) {
    return Node.constant(Math.abs(value - Math.rint(value)) < 1e-15 ? Math.rint(value) : value);
  }

  private static boolean is(Node term, double value) {
    return term.isConstant() && term.value() == value;
  }

  static boolean isZero(Node term) {
    return is(term, 0);
  }

  static Node add(Node a, Node b) {
    return isZero(a) ? b : isZero(b) ? a : a.plus(b);
  }

  static Node sub(Node a, Node b) {
    return isZero(b) ? a : isZero(a) ? b.negate() : a.minus(b);
  }

  static Node mul(Node a, Node b) {
    if (b.isConstant() && !a.isConstant()) {
      return mul(b, a);
    }
    return isZero(a) ? ZERO : is(a, 1) ? b : is(a, -1) ? b.negate() : a.times(b);
  }

  static Node mul(double a, Node b) {
    return mul(Node.constant(a), b);
  }
}
