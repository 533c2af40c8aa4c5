package foreguard.internal.robot.urdf;

import foreguard.internal.expr.Names;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The links and joints of a URDF, checked to form one tree. */
final class Topology {
  private static final int MOST_LINKS = 1000;

  final Element root;

  /** Depth first, with a link's joints in the order of their names, as Pinocchio has them. */
  final List<Element> joints = new ArrayList<>();

  private final Map<String, Element> links;

  Topology(Element robot) {
    links = byName(robot, "link");
    if (links.isEmpty()) {
      throw robot.error(
          "the robot has no <link>. Give the URDF that describes its links and joints.");
    }
    if (links.size() > MOST_LINKS) {
      throw robot.error(
          "the robot has over " + MOST_LINKS + " links. Merge those that are rigidly joined.");
    }
    Map<Element, Element> jointAbove = new HashMap<>();
    List<Element> unordered = List.copyOf(byName(robot, "joint").values());
    for (Element joint : unordered) {
      Element other = jointAbove.put(child(joint), joint);
      if (other != null) {
        throw loop(joint);
      }
    }
    List<Element> roots =
        links.values().stream().filter(link -> !jointAbove.containsKey(link)).toList();
    if (roots.isEmpty()) {
      throw loop(unordered.get(unordered.size() - 1));
    }
    root = roots.get(0);
    if (roots.size() > 1) {
      throw roots
          .get(1)
          .error(
              "no joint holds the link '%s', nor '%s'. Only the base may be free: join or remove the other."
                  .formatted(roots.get(1).get("name"), root.get("name")));
    }
    order(unordered);
  }

  private void order(List<Element> unordered) {
    Map<Element, List<Element>> below = new HashMap<>();
    unordered.stream()
        .sorted((a, b) -> b.get("name").compareTo(a.get("name")))
        .forEach(
            joint -> below.computeIfAbsent(parent(joint), link -> new ArrayList<>()).add(joint));
    Deque<Element> waiting = new ArrayDeque<>();
    below.getOrDefault(root, List.of()).forEach(waiting::push);
    while (!waiting.isEmpty()) {
      Element joint = waiting.pop();
      joints.add(joint);
      below.getOrDefault(child(joint), List.of()).forEach(waiting::push);
    }
    for (Element joint : unordered) {
      if (!joints.contains(joint)) {
        throw loop(joint);
      }
    }
  }

  private static RuntimeException loop(Element joint) {
    return joint.error(
        "the joint '%s' closes a loop or hangs on one, and a URDF must be a tree. Remove one joint of the loop, and let the others follow with <mimic>."
            .formatted(joint.get("name")));
  }

  private static Map<String, Element> byName(Element robot, String tag) {
    Map<String, Element> named = new LinkedHashMap<>();
    for (Element element : robot.all(tag)) {
      if (named.put(element.get("name"), element) != null) {
        throw element.error(
            "two %ss are named '%s'. Rename one.".formatted(tag, element.get("name")));
      }
    }
    return named;
  }

  Element parent(Element joint) {
    return link(joint.child("parent"));
  }

  Element child(Element joint) {
    return link(joint.child("child"));
  }

  private Element link(Element reference) {
    String name = reference.get("link");
    Element link = links.get(name);
    if (link == null) {
      throw reference.error(Names.unknown("link", name, links.keySet()));
    }
    return link;
  }
}
