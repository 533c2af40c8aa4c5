package foreguard.internal.robot.dynamics;

import static foreguard.internal.robot.dynamics.Terms.add;
import static foreguard.internal.robot.dynamics.Terms.mul;
import static foreguard.internal.robot.dynamics.Terms.sub;

import foreguard.internal.expr.Node;
import foreguard.internal.robot.solid.Vec;
import java.util.function.IntFunction;

/** A vector in space, of expressions. */
record Triple(Node x, Node y, Node z) {
  static final Triple ZERO = alongZ(Terms.ZERO);

  static Triple of(IntFunction<Node> entry) {
    return new Triple(entry.apply(0), entry.apply(1), entry.apply(2));
  }

  static Triple of(Vec v) {
    return of(i -> Terms.measure(v.get(i)));
  }

  static Triple alongZ(Node length) {
    return new Triple(Terms.ZERO, Terms.ZERO, length);
  }

  /** Returns an entry. The axes go round, so that 3 is x again. */
  Node get(int axis) {
    return axis % 3 == 0 ? x : axis % 3 == 1 ? y : z;
  }

  Triple with(int axis, Node entry) {
    return of(i -> i == axis % 3 ? entry : get(i));
  }

  Triple plus(Triple other) {
    return of(i -> add(get(i), other.get(i)));
  }

  Triple times(Node factor) {
    return of(i -> mul(factor, get(i)));
  }

  Triple cross(Triple other) {
    return of(i -> sub(mul(get(i + 1), other.get(i + 2)), mul(get(i + 2), other.get(i + 1))));
  }
}
