package foreguard.internal.robot.cover;

import foreguard.internal.robot.mechanism.Body;
import foreguard.internal.robot.mechanism.Joint;
import foreguard.internal.robot.mechanism.Mechanism;
import foreguard.internal.robot.solid.Vec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * A mechanism and its cover as plain arrays, for code that measures gaps quickly. Body 0 is the
 * base. The frame of body b is its parent's, times its placement, times a turn about z (or a slide
 * along z) by {@code multipliers[b] * q[coordinates[b]]}.
 *
 * @param placements 12 numbers a body: a 3 by 4 matrix, row by row
 * @param reaches for each body and coordinate, the most that a point of the body's leaves moves for
 *     a unit of that coordinate, anywhere within the limits. It is infinite above a slide that has
 *     no limits.
 * @param roots each body's top node, or -1 if it has no geometry
 * @param spheres 4 numbers a node: its centre in its body's frame, and its radius
 * @param seconds each node's second child, or -1 for a leaf. The first child is the next node.
 * @param nodeBodies each node's body
 * @param pairs 2 numbers a pair of links to keep apart: their top nodes
 */
@SuppressWarnings("ArrayRecordComponent")
public record FlatRobot(
    int[] parents,
    double[] placements,
    boolean[] prismatic,
    int[] coordinates,
    double[] multipliers,
    double[][] reaches,
    int[] roots,
    double[] spheres,
    int[] seconds,
    int[] nodeBodies,
    int[] pairs) {

  public static FlatRobot of(Mechanism mechanism, Cover cover) {
    List<Body> bodies = mechanism.bodies();
    List<SphereTree> nodes = new ArrayList<>();
    List<Integer> nodeBodies = new ArrayList<>();
    boolean[] prismatic = new boolean[bodies.size()];
    double[][] reaches = new double[bodies.size()][mechanism.joints().size()];
    int[] roots = new int[bodies.size()];
    for (int b = 0; b < bodies.size(); b++) {
      int body = b;
      var trees =
          cover.parts().stream()
              .filter(part -> part.link().body() == body)
              .map(Cover.Part::spheres)
              .toList();
      prismatic[b] = bodies.get(b).prismatic();
      roots[b] = trees.isEmpty() ? -1 : nodes.size();
      if (!trees.isEmpty()) {
        SphereTree tree = SphereTree.join(trees);
        addNodes(tree, nodes);
        reaches[b] = reaches(mechanism, b, tree.leaves());
        nodeBodies.addAll(Collections.nCopies(nodes.size() - roots[b], b));
      }
    }
    IdentityHashMap<SphereTree, Integer> indices = new IdentityHashMap<>();
    nodes.forEach(node -> indices.put(node, indices.size()));
    ToIntFunction<SphereTree> index = node -> Objects.requireNonNull(indices.get(node));
    return new FlatRobot(
        bodies.stream().mapToInt(Body::parent).toArray(),
        bodies.stream().flatMapToDouble(body -> Arrays.stream(body.placement().rows())).toArray(),
        prismatic,
        bodies.stream().mapToInt(Body::coordinate).toArray(),
        bodies.stream().mapToDouble(Body::multiplier).toArray(),
        reaches,
        roots,
        nodes.stream()
            .map(SphereTree::bound)
            .flatMapToDouble(
                ball ->
                    DoubleStream.of(
                        ball.centre().x(), ball.centre().y(), ball.centre().z(), ball.radius()))
            .toArray(),
        nodes.stream()
            .mapToInt(
                node -> node.children().isEmpty() ? -1 : index.applyAsInt(node.children().get(1)))
            .toArray(),
        nodeBodies.stream().mapToInt(Integer::intValue).toArray(),
        cover.pairs().stream()
            .flatMap(pair -> Stream.of(pair.first(), pair.second()))
            .map(part -> cover.parts().get(part).spheres())
            .mapToInt(index)
            .toArray());
  }

  private static void addNodes(SphereTree tree, List<SphereTree> nodes) {
    nodes.add(tree);
    tree.children().forEach(child -> addNodes(child, nodes));
  }

  /** Goes down to the base, and at each joint widens the balls to all that they may sweep. */
  private static double[] reaches(Mechanism mechanism, int from, List<Ball> leaves) {
    double[] reaches = new double[mechanism.joints().size()];
    List<Ball> balls = leaves;
    for (int b = from; b > 0; b = mechanism.bodies().get(b).parent()) {
      Body body = mechanism.bodies().get(b);
      Joint joint = mechanism.joints().get(body.coordinate());
      double lever =
          body.prismatic()
              ? 1
              : balls.stream().mapToDouble(FlatRobot::fromAxis).max().orElseThrow();
      reaches[body.coordinate()] += Math.abs(body.multiplier()) * lever;
      balls = balls.stream().map(ball -> swept(ball, body, joint).moved(body.placement())).toList();
    }
    return reaches;
  }

  private static double fromAxis(Ball ball) {
    return ball.centre().cross(Vec.Z).length() + ball.radius();
  }

  private static Ball swept(Ball ball, Body body, Joint joint) {
    if (!body.prismatic()) {
      return new Ball(Vec.Z.times(ball.centre().z()), fromAxis(ball));
    }
    double half = Math.abs(body.multiplier()) * (joint.upper() - joint.lower()) / 2;
    double middle =
        Double.isFinite(half) ? body.multiplier() * (joint.upper() + joint.lower()) / 2 : 0;
    return new Ball(ball.centre().plus(Vec.Z.times(middle)), ball.radius() + half);
  }
}
