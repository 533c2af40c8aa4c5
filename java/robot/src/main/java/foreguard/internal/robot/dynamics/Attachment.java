package foreguard.internal.robot.dynamics;

import foreguard.internal.expr.Node;
import foreguard.internal.robot.mechanism.Body;
import foreguard.internal.robot.solid.Transform;
import foreguard.internal.robot.solid.Vec;
import java.util.List;

/** A body's frame in its parent's: an offset, and turns about z, x and z, the last the joint's. */
record Attachment(Triple offset, Turn heading, Turn twist, Turn spin) {
  static Attachment of(Body body, List<Node> positions) {
    Transform placement = body.placement();
    Vec axis = placement.z();
    boolean tilted = Math.abs(axis.x()) + Math.abs(axis.y()) > 1e-15;
    double heading = tilted ? StrictMath.atan(-axis.x() / axis.y()) : 0;
    Transform rest = Transform.turn(Vec.Z, -heading).times(placement);
    double twist = StrictMath.atan2(-rest.z().y(), rest.z().z());
    Vec x = Transform.turn(Vec.X, -twist).direction(rest.x());
    Node spin = Terms.measure(StrictMath.atan2(x.y(), x.x()));
    Node motion = share(body, positions);
    Triple offset = Triple.of(placement.origin());
    return new Attachment(
        body.prismatic() ? offset.plus(Triple.of(axis).times(motion)) : offset,
        Turn.of(2, Node.constant(heading)),
        Turn.of(0, Node.constant(twist)),
        Turn.of(2, body.prismatic() ? spin : Terms.add(motion, spin)));
  }

  /** Returns the position, speed or acceleration of a body's own joint, given the robot's. */
  static Node share(Body body, List<Node> coordinates) {
    return Terms.mul(body.multiplier(), coordinates.get(body.coordinate()));
  }

  Triple toChild(Triple v) {
    return spin.inverse().apply(twist.inverse().apply(heading.inverse().apply(v)));
  }

  Triple toParent(Triple v) {
    return heading.apply(twist.apply(spin.apply(v)));
  }

  Inertia toParent(Inertia inertia) {
    return inertia.turned(spin).turned(twist).turned(heading).shifted(offset);
  }
}
