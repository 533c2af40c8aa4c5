package foreguard.internal.robot.urdf;

import foreguard.internal.robot.mechanism.Link;
import foreguard.internal.robot.solid.Mesh;
import foreguard.internal.robot.solid.Primitives;
import foreguard.internal.robot.solid.Transform;
import foreguard.internal.robot.solid.Vec;
import foreguard.runtime.InvalidInputException;
import java.util.List;

/** Reads the mass and the geometry of a {@code <link>}. */
record LinkReader(MeshFiles files) {
  Link read(Element link, int body, Transform placement) {
    return new Link(link.get("name"), body, placement, mass(link), shape(link));
  }

  private static Link.Mass mass(Element link) {
    Element inertial = link.childOrEmpty("inertial");
    Element inertia = inertial.childOrEmpty("inertia");
    double xy = inertia.number("ixy", 0);
    double xz = inertia.number("ixz", 0);
    double yz = inertia.number("iyz", 0);
    return new Link.Mass(
        inertial.children.isEmpty() ? 0 : inertial.child("mass").size("value"),
        inertial.origin(),
        new Transform(
            new Vec(inertia.number("ixx", 0), xy, xz),
            new Vec(xy, inertia.number("iyy", 0), yz),
            new Vec(xz, yz, inertia.number("izz", 0)),
            Vec.ZERO));
  }

  /** What can be seen can be hit, so a link without collision geometry has its visual geometry. */
  private Mesh shape(Element link) {
    List<Element> parts = link.all(link.find("collision").isPresent() ? "collision" : "visual");
    var shape = new Mesh.Builder();
    for (Element part : parts) {
      Element geometry = part.child("geometry");
      if (geometry.children.isEmpty()) {
        throw geometry.error("<geometry> is empty. Add a box, a cylinder, a sphere or a mesh.");
      }
      for (Element solid : geometry.children) {
        Transform frame = part.origin().times(Transform.scale(scale(solid)));
        try {
          shape.add(solid(solid, isCapsule(link, part)), frame);
        } catch (InvalidInputException e) {
          throw new InvalidInputException(e.getMessage() + context(link, part), e);
        }
      }
    }
    return shape.build();
  }

  private static String context(Element link, Element part) {
    return part.tag.equals("visual")
        ? " The link '%s' needs this <visual>, since it has no <collision>."
            .formatted(link.get("name"))
        : " It belongs to the link '%s'.".formatted(link.get("name"));
  }

  private static Vec scale(Element solid) {
    var none = new Vec(1, 1, 1);
    return solid.tag.equals("mesh") ? solid.vector("scale", none) : none;
  }

  /** Pinocchio's way to write a capsule is a cylinder that is named in this list. */
  private static boolean isCapsule(Element link, Element part) {
    return link.childOrEmpty("collision_checking").all("capsule").stream()
        .anyMatch(capsule -> capsule.get("name").equals(part.get("name", "")));
  }

  private Mesh solid(Element solid, boolean rounded) {
    return switch (solid.tag) {
      case "box" -> Primitives.box(solid.vector("size"));
      case "sphere" -> Primitives.capsule(solid.size("radius"), 0);
      case "cylinder", "capsule" ->
          rounded || solid.tag.equals("capsule")
              ? Primitives.capsule(solid.size("radius"), solid.size("length"))
              : Primitives.cylinder(solid.size("radius"), solid.size("length"));
      case "mesh" -> files.read(solid);
      default ->
          throw solid.error(
              "<%s> is not supported. Use a box, a cylinder, a sphere, a capsule or a mesh."
                  .formatted(solid.tag));
    };
  }
}
