package foreguard.internal.robot.urdf;

import foreguard.internal.expr.Names;
import foreguard.internal.robot.solid.Mesh;
import foreguard.internal.robot.solid.Transform;
import foreguard.internal.robot.solid.Vec;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads the scene of a DAE file. As in ROS, its unit applies and its up axis does not. */
final class Collada {
  private static final int MOST_DEPTH = 200;
  private static final int MOST_NODES = 100_000;

  /** By tag and id, since exporters give a node and its geometry the same id. */
  private final Map<String, Element> elements = new HashMap<>();

  private final Map<Element, Mesh> geometries = new HashMap<>();
  private final Mesh.Builder scene = new Mesh.Builder();
  private int nodeCount;

  private Collada() {}

  static Mesh read(Path file) {
    Element root = Xml.read(file, "COLLADA");
    var collada = new Collada();
    collada.index(root);
    Element unit = root.childOrEmpty("asset").childOrEmpty("unit");
    double metres = unit.number("meter", 1);
    if (metres <= 0) {
      throw unit.error("the unit is not positive. Write its length in metres.");
    }
    Element instance = root.child("scene").child("instance_visual_scene");
    collada.addNode(
        collada.target(instance, "url", "visual_scene"),
        Transform.scale(new Vec(metres, metres, metres)),
        0);
    return collada.scene.build();
  }

  private void index(Element element) {
    if (element.has("id")) {
      elements.putIfAbsent(element.tag + "#" + element.get("id", ""), element);
    }
    element.children.forEach(this::index);
  }

  private Element target(Element from, String attribute, String tag) {
    String url = from.get(attribute);
    Element target = elements.get(tag + (url.startsWith("#") ? "" : "#") + url);
    if (target == null) {
      throw from.error(
          "%s is no <%s> of this file. Export the mesh as one whole file."
              .formatted(Names.quote(url), tag));
    }
    return target;
  }

  private void addNode(Element node, Transform outer, int depth) {
    if (depth > MOST_DEPTH || ++nodeCount > MOST_NODES) {
      throw node.error("nodes hold themselves, or too many others. Export the mesh as STL.");
    }
    Transform frame = outer;
    for (Element child : node.children) {
      frame = frame.times(transform(child));
    }
    for (Element child : node.children) {
      switch (child.tag) {
        case "node" -> addNode(child, frame, depth + 1);
        case "instance_node" -> addNode(target(child, "url", "node"), frame, depth + 1);
        case "instance_geometry" ->
            scene.add(
                geometries.computeIfAbsent(target(child, "url", "geometry"), this::geometry),
                frame);
        case "instance_controller", "skew", "lookat" -> {
          if (child.tag.equals("instance_controller") || node.find("instance_camera").isEmpty()) {
            throw child.error(
                "<%s> is not supported. Export the mesh as STL.".formatted(child.tag));
          }
        }
        default -> {}
      }
    }
  }

  private static Transform transform(Element step) {
    return switch (step.tag) {
      case "matrix" -> Transform.ofRows(step.content(16));
      case "translate" -> Transform.shift(Vec.of(step.content(3), 0));
      case "scale" -> Transform.scale(Vec.of(step.content(3), 0));
      case "rotate" -> {
        double[] numbers = step.content(4);
        Vec axis = Vec.of(numbers, 0);
        yield axis.length() == 0
            ? Transform.IDENTITY
            : Transform.turn(axis.unit(), Math.toRadians(numbers[3]));
      }
      default -> Transform.IDENTITY;
    };
  }

  private Mesh geometry(Element geometry) {
    var mesh = new Mesh.Builder();
    Map<Element, List<Vec>> positions = new HashMap<>();
    for (Element faces : geometry.child("mesh").children) {
      if (List.of("triangles", "polylist", "polygons", "trifans", "tristrips")
          .contains(faces.tag)) {
        Element vertices = target(input(faces, "VERTEX"), "source", "vertices");
        List<Vec> points = positions.computeIfAbsent(vertices, this::positions);
        List<Element> lists = new ArrayList<>(faces.all("p"));
        faces.all("ph").forEach(withHoles -> lists.add(withHoles.child("p")));
        lists.forEach(list -> addFaces(mesh, faces, corners(faces, list, points)));
      }
    }
    return mesh.build();
  }

  private static Element input(Element parent, String semantic) {
    return parent.all("input").stream()
        .filter(input -> input.get("semantic").equals(semantic))
        .findFirst()
        .orElseThrow(() -> damaged(parent));
  }

  private List<Vec> positions(Element vertices) {
    Element source = target(input(vertices, "POSITION"), "source", "source");
    Element accessor = source.childOrEmpty("technique_common").childOrEmpty("accessor");
    double[] numbers = source.child("float_array").content();
    int stride = (int) accessor.number("stride", 3);
    int offset = (int) accessor.number("offset", 0);
    if (stride < 3 || offset < 0) {
      throw damaged(accessor);
    }
    List<Vec> points = new ArrayList<>();
    for (long at = offset; at + 3 <= numbers.length; at += stride) {
      points.add(Vec.of(numbers, (int) at));
    }
    return points;
  }

  /** Each corner has an index for each input, of which one is its position's. */
  private static List<Vec> corners(Element faces, Element list, List<Vec> points) {
    long stride = 1;
    for (Element input : faces.all("input")) {
      stride = Math.max(stride, 1L + (int) input.size("offset"));
    }
    double[] indices = list.content();
    if (indices.length % stride != 0) {
      throw damaged(list);
    }
    List<Vec> corners = new ArrayList<>();
    for (long at = (int) input(faces, "VERTEX").size("offset"); at < indices.length; at += stride) {
      double index = indices[(int) at];
      if (index < 0 || index >= points.size()) {
        throw damaged(list);
      }
      corners.add(points.get((int) index));
    }
    return corners;
  }

  private static void addFaces(Mesh.Builder mesh, Element faces, List<Vec> corners) {
    switch (faces.tag) {
      case "triangles", "tristrips" -> {
        int step = faces.tag.equals("triangles") ? 3 : 1;
        if (corners.size() % step != 0) {
          throw damaged(faces);
        }
        for (int at = 0; at + 3 <= corners.size(); at += step) {
          mesh.polygon(corners.subList(at, at + 3));
        }
      }
      case "polylist" -> {
        int at = 0;
        for (double count : faces.child("vcount").content()) {
          if (count < 0 || at + count > corners.size()) {
            throw damaged(faces);
          }
          mesh.polygon(corners.subList(at, at + (int) count));
          at += (int) count;
        }
        if (at != corners.size()) {
          throw damaged(faces);
        }
      }
      default -> mesh.polygon(corners);
    }
  }

  private static RuntimeException damaged(Element element) {
    return element.error(
        "<%s> does not fit the mesh's vertices. Export the mesh again.".formatted(element.tag));
  }
}
