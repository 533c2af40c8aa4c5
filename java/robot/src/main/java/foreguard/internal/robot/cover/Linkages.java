package foreguard.internal.robot.cover;

import foreguard.internal.robot.mechanism.Body;
import foreguard.internal.robot.mechanism.Mechanism;
import foreguard.runtime.internal.arm.Linkage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Lays out a mechanism and its cover as the plain arrays in which gaps are measured. */
public final class Linkages {
  private Linkages() {}

  public static Linkage of(Mechanism mechanism, Cover cover) {
    List<Body> bodies = mechanism.bodies();
    List<SphereTree> nodes = new ArrayList<>();
    List<Integer> nodeBodies = new ArrayList<>();
    boolean[] prismatic = new boolean[bodies.size()];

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
        addNodes(SphereTree.join(trees), nodes);
        nodeBodies.addAll(Collections.nCopies(nodes.size() - roots[b], b));
      }
    }
    IdentityHashMap<SphereTree, Integer> indices = new IdentityHashMap<>();
    nodes.forEach(node -> indices.put(node, indices.size()));
    ToIntFunction<SphereTree> index = node -> Objects.requireNonNull(indices.get(node));
    return new Linkage(
        mechanism.joints().size(),
        bodies.stream().mapToInt(Body::parent).toArray(),
        bodies.stream().flatMapToDouble(body -> Arrays.stream(body.placement().rows())).toArray(),
        prismatic,
        bodies.stream().mapToInt(Body::coordinate).toArray(),
        bodies.stream().mapToDouble(Body::multiplier).toArray(),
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
            .toArray(),
        cover.pairs().stream().mapToDouble(Cover.Pair::room).toArray());
  }

  private static void addNodes(SphereTree tree, List<SphereTree> nodes) {
    nodes.add(tree);
    tree.children().forEach(child -> addNodes(child, nodes));
  }
}
