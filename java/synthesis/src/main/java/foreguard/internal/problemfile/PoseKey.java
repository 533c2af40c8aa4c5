package foreguard.internal.problemfile;

import foreguard.internal.expr.Names;
import foreguard.internal.file.Fields;
import foreguard.internal.file.YamlNode;
import foreguard.runtime.internal.geometry.PoseStates;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** The key {@code pose} of a problem file. */
final class PoseKey {
  private static final List<String> POSE_KEYS = List.of("x", "y", "heading", "vectors");

  private PoseKey() {}

  static PoseStates read(YamlNode node, List<String> states) {
    Fields fields = new Fields(node, POSE_KEYS);
    List<String> pairs = new ArrayList<>();
    pairs.add(state(fields.required("x"), states));
    pairs.add(state(fields.required("y"), states));
    node.attempt(() -> new PoseStates(pairs, Optional.empty()));
    for (YamlNode vector : fields.optional("vectors").map(YamlNode::items).orElse(List.of())) {
      if (vector.items().size() != 2) {
        throw vector.error("a vector is not a pair of states; write vectors: [[vx, vy]]");
      }
      vector.items().forEach(item -> pairs.add(state(item, states)));
      vector.attempt(() -> new PoseStates(pairs, Optional.empty()));
    }
    Optional<String> heading = fields.optional("heading").map(name -> state(name, states));
    return node.attempt(() -> new PoseStates(pairs, heading));
  }

  private static String state(YamlNode node, List<String> states) {
    String name = node.text().strip();
    return Names.match(name, states)
        .orElseThrow(() -> node.error(Names.unknown("state", name, states)));
  }

  static Map<String, Object> write(PoseStates pose) {
    List<String> names = pose.pairs();
    Map<String, Object> keys = new LinkedHashMap<>();
    keys.put("x", names.get(0));
    keys.put("y", names.get(1));
    pose.heading().ifPresent(name -> keys.put("heading", name));
    if (names.size() > 2) {
      keys.put(
          "vectors",
          IntStream.range(1, names.size() / 2)
              .mapToObj(k -> names.subList(2 * k, 2 * k + 2))
              .toList());
    }
    return keys;
  }
}
