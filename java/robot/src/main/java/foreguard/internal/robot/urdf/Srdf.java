package foreguard.internal.robot.urdf;

import foreguard.internal.robot.mechanism.Link;
import foreguard.internal.robot.mechanism.Mechanism;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Reads the pairs of links that an SRDF exempts from collision. */
public final class Srdf {
  private Srdf() {}

  /**
   * Returns the pairs of names. One SRDF often serves several URDFs, so it may name other links.
   */
  public static Set<Set<String>> exemptPairs(Path file, Mechanism mechanism) {
    Element robot = Xml.read(file, "robot");
    if (robot.find("link").isPresent()) {
      throw robot.error("this is a URDF, not an SRDF. Give the robot's SRDF, or none.");
    }
    List<String> names = mechanism.links().stream().map(Link::name).toList();
    Set<Set<String>> pairs = new HashSet<>();
    for (Element all : robot.all("disable_default_collisions")) {
      names.forEach(name -> pairs.add(pair(all.get("link"), name)));
    }
    robot.all("enable_collisions").forEach(entry -> pairs.remove(pair(entry)));
    robot.all("disable_collisions").forEach(entry -> pairs.add(pair(entry)));
    if (!pairs.isEmpty() && pairs.stream().noneMatch(names::containsAll)) {
      throw robot.error(
          "none of its pairs names two links of the URDF. Give this robot's SRDF, or none.");
    }
    return Set.copyOf(pairs);
  }

  private static Set<String> pair(Element entry) {
    return pair(entry.get("link1"), entry.get("link2"));
  }

  private static Set<String> pair(String first, String second) {
    return Set.copyOf(List.of(first, second));
  }
}
