package foreguard.internal.problem;

import foreguard.internal.expr.Node;
import foreguard.runtime.internal.arm.Linkage;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A robot as its files describe it. It is immutable, and the robot module provides it. */
public interface RobotDescription {
  /** The service that reads one. */
  interface Reader {
    RobotDescription read(Files files);
  }

  /** What a robot is read from. The paths are absolute. */
  record Files(Path urdf, Optional<Path> srdf, List<Path> packages, Map<String, Double> locked) {}

  /** A joint that moves on its own. A limit that the URDF does not state is infinite. */
  record Joint(
      String name, boolean prismatic, double lower, double upper, double speed, double effort) {}

  /** A mass at a point of a link's frame. */
  record Payload(String link, List<Double> point, Node mass) {}

  Files files();

  List<Joint> joints();

  Linkage linkage();

  /** Returns the pairs of links that are not guarded although no SRDF exempts them, in words. */
  List<String> unguarded();

  /** Returns the accelerations under some efforts. */
  List<Node> forward(
      Optional<Payload> payload, List<Node> positions, List<Node> speeds, List<Node> efforts);

  /** Returns the efforts for some accelerations. */
  List<Node> inverse(
      Optional<Payload> payload, List<Node> positions, List<Node> speeds, List<Node> accelerations);
}
