package foreguard.internal.robot.mechanism;

import foreguard.internal.expr.Names;
import foreguard.internal.robot.solid.Transform;
import foreguard.internal.robot.solid.Vec;
import foreguard.runtime.InvalidInputException;
import java.util.ArrayList;
import java.util.List;

/** A tree of rigid bodies on a fixed base. Each list is in the tree's order, parents first. */
public record Mechanism(String name, List<Joint> joints, List<Body> bodies, List<Link> links) {
  /** Returns a link, or says which names there are. */
  public Link link(String linkName) {
    List<String> names = links.stream().map(Link::name).toList();
    if (!names.contains(linkName)) {
      throw new InvalidInputException(Names.unknown("link", linkName, names));
    }
    return links.get(names.indexOf(linkName));
  }

  /** Returns each body's frame in the world. This is for occasional use. */
  public List<Transform> poses(double[] positions) {
    List<Transform> poses = new ArrayList<>(List.of(Transform.IDENTITY));
    for (Body body : bodies.subList(1, bodies.size())) {
      double by = body.multiplier() * positions[body.coordinate()];
      Transform local = body.placement().times(Body.motion(body.prismatic(), Vec.Z, by));
      poses.add(poses.get(body.parent()).times(local));
    }
    return poses;
  }

  /** Returns the positions within the limits that are nearest to zero. */
  public double[] neutral() {
    return joints.stream()
        .mapToDouble(joint -> Math.max(joint.lower(), Math.min(0, joint.upper())))
        .toArray();
  }
}
