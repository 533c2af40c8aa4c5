package foreguard.internal.robot.mechanism;

import foreguard.internal.robot.solid.Transform;
import foreguard.internal.robot.solid.Vec;
import java.util.ArrayList;
import java.util.List;

/**
 * Gives each body the frame that Denavit and Hartenberg would: z along its joint's axis, and x
 * square to the axis of its first child. Most joints then cost two plane rotations.
 */
public final class Frames {
  private Frames() {}

  /** Takes bodies in any frames, which move about the given unit axes and not about z. */
  public static Mechanism aligned(Mechanism given, List<Vec> axes) {
    List<Transform> turns = new ArrayList<>(List.of(Transform.IDENTITY));
    List<Body> bodies = new ArrayList<>(List.of(Body.BASE));
    for (int i = 1; i < given.bodies().size(); i++) {
      Body body = given.bodies().get(i);
      turns.add(turn(given.bodies(), axes, i));
      Transform placement =
          turns.get(body.parent()).inverse().times(body.placement()).times(turns.get(i));
      bodies.add(
          new Body(
              body.parent(), placement, body.prismatic(), body.coordinate(), body.multiplier()));
    }
    List<Link> links = new ArrayList<>();
    for (Link link : given.links()) {
      Transform placement = turns.get(link.body()).inverse().times(link.placement());
      links.add(new Link(link.name(), link.body(), placement, link.mass(), link.shape()));
    }
    return new Mechanism(given.name(), given.joints(), List.copyOf(bodies), List.copyOf(links));
  }

  private static Transform turn(List<Body> bodies, List<Vec> axes, int body) {
    Vec z = axes.get(body);
    Vec normal = z.cross(Math.abs(z.z()) < 0.9 ? Vec.Z : Vec.Y);
    for (int child = bodies.size() - 1; child > body; child--) {
      Vec common = z.cross(bodies.get(child).placement().direction(axes.get(child)));
      if (bodies.get(child).parent() == body && common.length() > 1e-3) {
        normal = common;
      }
    }
    Vec y = z.cross(normal).unit();
    return new Transform(y.cross(z), y, z, Vec.ZERO);
  }
}
