package foreguard;

import foreguard.internal.expr.Names;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Scope;
import foreguard.internal.file.Fields;
import foreguard.internal.file.YamlNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The keys {@code pose} and {@code reduce} of a problem file. */
final class GeometryKeys {
  private static final List<String> POSE_KEYS = List.of("x", "y", "heading", "vectors");

  private GeometryKeys() {}

  static Pose readPose(YamlNode node, List<String> states) {
    Fields fields = node.fields(POSE_KEYS);
    Expr x = state(fields.required("x"), states);
    Expr y = state(fields.required("y"), states);
    Pose pose = node.attempt(() -> Pose.of(x, y));
    for (YamlNode vector : fields.optional("vectors").map(YamlNode::items).orElse(List.of())) {
      if (vector.items().size() != 2) {
        throw vector.error("a vector is not a pair of states; write vectors: [[vx, vy]]");
      }
      List<Expr> pair = vector.items().stream().map(item -> state(item, states)).toList();
      Pose before = pose;
      pose = vector.attempt(() -> before.vector(pair.get(0), pair.get(1)));
    }
    if (fields.optional("heading").isEmpty()) {
      return pose;
    }
    Expr heading = state(fields.required("heading"), states);
    Pose before = pose;
    return node.attempt(() -> before.heading(heading));
  }

  private static Expr state(YamlNode node, List<String> states) {
    String name = node.text().strip();
    return Node.variable(
        Fields.match(name, states)
            .orElseThrow(() -> node.error(Names.unknown("state", name, states))));
  }

  static Symmetry readReduction(YamlNode node, List<String> states, Scope scope) {
    Symmetry map = null;
    for (var entry : node.fields("state", states).entries().entrySet()) {
      Expr state = Node.variable(entry.getKey());
      Expr image = entry.getValue().expression(scope);
      map = map == null ? Symmetry.of(state, image) : map.and(state, image);
    }
    if (map == null) {
      throw node.error("the map is empty; give images, such as {y: 0}, or remove it");
    }
    return map;
  }

  static YamlNode write(Pose pose) {
    List<YamlNode> names =
        pose.states.pairs().stream().map(name -> YamlNode.scalar(name, "")).toList();
    Map<String, YamlNode> keys = new LinkedHashMap<>();
    keys.put("x", names.get(0));
    keys.put("y", names.get(1));
    pose.states.heading().ifPresent(name -> keys.put("heading", YamlNode.scalar(name, "")));
    List<YamlNode> vectors = new ArrayList<>();
    for (int k = 2; k < names.size(); k += 2) {
      vectors.add(YamlNode.list(names.subList(k, k + 2), ""));
    }
    if (!vectors.isEmpty()) {
      keys.put("vectors", YamlNode.list(vectors, ""));
    }
    return YamlNode.map(keys, "");
  }
}
