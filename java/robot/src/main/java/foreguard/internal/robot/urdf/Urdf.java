package foreguard.internal.robot.urdf;

import foreguard.internal.robot.mechanism.Body;
import foreguard.internal.robot.mechanism.Frames;
import foreguard.internal.robot.mechanism.Link;
import foreguard.internal.robot.mechanism.Mechanism;
import foreguard.internal.robot.solid.Transform;
import foreguard.internal.robot.solid.Vec;
import foreguard.internal.robot.urdf.Couplings.Coupling;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Reads a URDF and its meshes. */
public final class Urdf {
  private Urdf() {}

  /**
   * Returns the mechanism, whose base is the root link.
   *
   * @param packages the folders that resolve {@code package://}
   * @param locked the joints that are held, and their positions
   */
  public static Mechanism read(Path file, List<Path> packages, Map<String, Double> locked) {
    Element robot = Xml.read(file, "robot");
    var topology = new Topology(robot);
    var couplings = new Couplings(topology.joints, locked);
    var reader = new LinkReader(new MeshFiles(file, packages));
    List<Body> bodies = new ArrayList<>(List.of(Body.BASE));
    List<Vec> axes = new ArrayList<>(List.of(Vec.Z));
    Map<Element, Link> links = new LinkedHashMap<>();
    links.put(topology.root, reader.read(topology.root, 0, Transform.IDENTITY));
    for (Element joint : topology.joints) {
      Link parent = Objects.requireNonNull(links.get(topology.parent(joint)));
      Coupling coupling = couplings.of(joint);
      boolean prismatic = Couplings.isPrismatic(joint);
      Transform placement = parent.placement().times(joint.origin());
      if (coupling.offset() != 0) {
        placement = placement.times(Body.motion(prismatic, axis(joint), coupling.offset()));
      }
      Element child = topology.child(joint);
      if (coupling.moves()) {
        links.put(child, reader.read(child, bodies.size(), Transform.IDENTITY));
        bodies.add(
            new Body(
                parent.body(), placement, prismatic, coupling.coordinate(), coupling.multiplier()));
        axes.add(axis(joint));
      } else {
        links.put(child, reader.read(child, parent.body(), placement));
      }
    }
    String name = robot.get("name", "robot");
    return Frames.aligned(
        new Mechanism(name, couplings.joints(), bodies, List.copyOf(links.values())), axes);
  }

  private static Vec axis(Element joint) {
    Element axis = joint.childOrEmpty("axis");
    Vec direction = axis.vector("xyz", Vec.X);
    if (direction.length() == 0 || Double.isInfinite(direction.length())) {
      throw axis.error(
          "the axis of '%s' has no direction. Write one such as xyz=\"0 0 1\"."
              .formatted(joint.get("name")));
    }
    return direction.unit();
  }
}
