package foreguard.internal.file;

import foreguard.internal.expr.Names;
import foreguard.runtime.InvalidInputException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.composer.Composer;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.CollectionNode;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/** Changes one value in the text of a document, and keeps its comments and layout. */
public final class YamlEdit {
  private YamlEdit() {}

  /**
   * Returns the text with a value under a key. If its form does not allow that in place, as with an
   * alias, it is laid out anew.
   */
  public static String set(String text, List<String> key, YamlNode value) {
    String wanted =
        YamlWriter.document(Overrides.replace(Yaml.parse("problem text", text), key, value));
    try {
      LoadSettings settings = LoadSettings.builder().setBufferSize(text.length() + 2).build();
      return new Composer(settings, new ParserImpl(settings, new StreamReader(settings, text)))
          .getSingleNode()
          .flatMap(root -> inPlace(text, root, key, value))
          .filter(edited -> YamlWriter.document(Yaml.parse("problem text", edited)).equals(wanted))
          .orElse(wanted);
    } catch (YamlEngineException | InvalidInputException e) {
      return wanted;
    }
  }

  private static Optional<String> inPlace(
      String text, Node root, List<String> key, YamlNode value) {
    if (key.size() == 1) {
      String block = YamlWriter.document(YamlNode.of(Map.of(key.get(0), value)));
      return Optional.of(
          entry(root, key.get(0))
              .map(
                  old ->
                      splice(
                          text,
                          old.getKeyNode(),
                          lastPart(old.getValueNode()),
                          block.stripTrailing()))
              .orElse(text.stripTrailing() + "\n" + block));
    }
    Optional<Node> old = Optional.of(root);
    for (String part : key) {
      old = old.flatMap(node -> entry(node, part)).map(NodeTuple::getValueNode);
    }
    return old.map(node -> splice(text, node, node, YamlWriter.flow(value)));
  }

  private static Optional<NodeTuple> entry(Node node, String name) {
    return node instanceof MappingNode map
        ? map.getValue().stream()
            .filter(
                entry ->
                    entry.getKeyNode() instanceof ScalarNode key
                        && Names.match(key.getValue(), List.of(name)).isPresent())
            .min((a, b) -> Boolean.compare(isNamed(b, name), isNamed(a, name)))
        : Optional.empty();
  }

  private static boolean isNamed(NodeTuple entry, String name) {
    return ((ScalarNode) entry.getKeyNode()).getValue().equals(name);
  }

  /** A block ends only where the next key begins, after that key's comments. */
  private static Node lastPart(Node node) {
    if (!(node instanceof CollectionNode<?> block) || block.getFlowStyle() != FlowStyle.BLOCK) {
      return node;
    }
    int last = block.getValue().size() - 1;
    return lastPart(
        node instanceof MappingNode map
            ? map.getValue().get(last).getValueNode()
            : ((SequenceNode) node).getValue().get(last));
  }

  private static String splice(String text, Node first, Node last, String replacement) {
    return text.substring(0, offset(text, first.getStartMark()))
        + replacement
        + text.substring(offset(text, last.getEndMark()));
  }

  private static int offset(String text, Optional<Mark> mark) {
    return text.offsetByCodePoints(0, mark.orElseThrow().getIndex());
  }
}
