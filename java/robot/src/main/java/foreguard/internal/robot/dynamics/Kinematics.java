package foreguard.internal.robot.dynamics;

import foreguard.internal.expr.Node;
import foreguard.internal.robot.mechanism.Body;
import foreguard.internal.robot.mechanism.Mechanism;
import foreguard.internal.robot.solid.Transform;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The poses of a mechanism's bodies, as expressions. */
public final class Kinematics {
  private Kinematics() {}

  /** Returns each body's frame in the world, in the order of {@link Transform#rows}. */
  public static List<List<Node>> poses(Mechanism mechanism, List<Node> positions) {
    List<List<Node>> poses = new ArrayList<>();
    poses.add(IntStream.range(0, 12).mapToObj(i -> i % 5 == 0 ? Terms.ONE : Terms.ZERO).toList());
    for (Body body : mechanism.bodies().subList(1, mechanism.bodies().size())) {
      var attachment = Attachment.of(body, positions);
      List<Node> pose = new ArrayList<>();
      for (int row = 0; row < 3; row++) {
        List<Node> parent = poses.get(body.parent()).subList(4 * row, 4 * row + 4);
        Node origin = parent.get(3);
        for (int i = 0; i < 3; i++) {
          origin = Terms.add(origin, Terms.mul(parent.get(i), attachment.offset().get(i)));
        }
        Triple turned = attachment.toChild(Triple.of(parent::get));
        pose.addAll(List.of(turned.x(), turned.y(), turned.z(), origin));
      }
      poses.add(pose);
    }
    return poses;
  }
}
