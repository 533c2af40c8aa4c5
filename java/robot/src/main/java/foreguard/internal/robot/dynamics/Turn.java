package foreguard.internal.robot.dynamics;

import static foreguard.internal.robot.dynamics.Terms.add;
import static foreguard.internal.robot.dynamics.Terms.mul;
import static foreguard.internal.robot.dynamics.Terms.sub;

import foreguard.internal.expr.Node;
import foreguard.internal.expr.Operator;

/** A rotation about a coordinate axis. */
record Turn(int axis, Node cos, Node sin) {
  static Turn of(int axis, Node angle) {
    return angle.isConstant()
        ? new Turn(
            axis,
            Terms.measure(StrictMath.cos(angle.value())),
            Terms.measure(StrictMath.sin(angle.value())))
        : new Turn(axis, Node.apply(Operator.COS, angle), Node.apply(Operator.SIN, angle));
  }

  Turn inverse() {
    return new Turn(axis, cos, sin.negate());
  }

  Triple apply(Triple v) {
    Node a = v.get(axis + 1);
    Node b = v.get(axis + 2);
    return v.with(axis + 1, sub(mul(cos, a), mul(sin, b)))
        .with(axis + 2, add(mul(sin, a), mul(cos, b)));
  }
}
