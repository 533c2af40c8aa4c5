package foreguard.internal.problemfile;

import foreguard.internal.expr.Node;
import foreguard.internal.expr.Scope;
import foreguard.internal.file.Fields;
import foreguard.internal.file.ProblemFile;
import foreguard.internal.file.ProblemKeys;
import foreguard.internal.file.YamlNode;
import foreguard.internal.map.MapFile;
import foreguard.internal.problem.RobotDefinition;
import foreguard.internal.problem.RobotDefinition.Control;
import foreguard.internal.problem.RobotDescription;
import foreguard.internal.problem.RobotDescription.Files;
import foreguard.internal.problem.RobotDescription.Payload;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.function.Function;

/** The key {@code robot} of a problem file. */
final class RobotKey {
  private RobotKey() {}

  /** Reads the robot of a document that has one. Paths start beside {@code file}. */
  static RobotDefinition read(Fields top, Path file, Scope scope) {
    for (String key : List.of("states", "inputs", "dynamics")) {
      if (top.optional(key).isPresent()) {
        throw top.required(key).error("a robot has its own, from its URDF; remove this or robot");
      }
    }
    YamlNode node = top.required("robot");
    var fields = new Fields(node, ProblemKeys.ROBOT);
    String control =
        fields
            .required("control")
            .choice(Arrays.stream(Control.values()).map(Control::word).toList());
    Function<YamlNode, Path> path = named -> MapFile.beside(file, named).toAbsolutePath();
    Map<String, Double> locked = new LinkedHashMap<>();
    fields
        .section("locked")
        .forEach((joint, position) -> locked.put(joint, position.number(scope)));
    var files =
        new Files(
            path.apply(fields.required("urdf")),
            fields.optional("srdf").map(path),
            fields.optional("packages").map(YamlNode::items).orElse(List.of()).stream()
                .map(path)
                .toList(),
            locked);
    RobotDescription.Reader reader = reader(node);
    RobotDescription robot = node.attempt(() -> reader.read(files));
    return new RobotDefinition(
        robot,
        Control.valueOf(control.toUpperCase(Locale.ROOT)),
        fields
            .optional("max_acceleration")
            .map(most -> byJoint(most, robot, scope))
            .orElse(List.of()),
        fields.optional("payload").map(load -> payload(load, scope)));
  }

  private static RobotDescription.Reader reader(YamlNode place) {
    return ServiceLoader.load(RobotDescription.Reader.class, RobotKey.class.getClassLoader())
        .findFirst()
        .orElseThrow(
            () ->
                place.error(
                    "nothing here can read a URDF; add the artifact foreguard-robot to your dependencies"));
  }

  private static List<Double> byJoint(YamlNode node, RobotDescription robot, Scope scope) {
    if (node.kind() != YamlNode.Kind.MAP) {
      return node.items().stream().map(item -> item.number(scope)).toList();
    }
    List<String> joints = robot.joints().stream().map(RobotDescription.Joint::name).toList();
    var fields = new Fields(node, "joint", joints);
    return joints.stream().map(joint -> fields.required(joint).number(scope)).toList();
  }

  private static Payload payload(YamlNode node, Scope scope) {
    var fields = new Fields(node, ProblemKeys.PAYLOAD);
    List<Double> point =
        fields
            .optional("at")
            .map(at -> at.items().stream().map(item -> item.number(scope)).toList())
            .orElse(List.of(0.0, 0.0, 0.0));
    if (point.size() != 3) {
      throw fields.required("at").error("give three numbers, [x, y, z], in the link's frame");
    }
    return new Payload(
        fields.required("link").text(), point, fields.required("mass").expression(scope));
  }

  /** Returns the key's value. */
  static Map<String, Object> write(RobotDefinition robot, Function<Node, String> printer) {
    Map<String, Object> key = paths(robot);
    if (!robot.description().files().locked().isEmpty()) {
      key.put("locked", robot.description().files().locked());
    }
    key.put("control", robot.control().word());
    if (!robot.accelerations().isEmpty()) {
      key.put("max_acceleration", robot.accelerations());
    }
    if (robot.payload().isPresent()) {
      Map<String, Object> payload = new LinkedHashMap<>();
      payload.put("link", robot.payload().get().link());
      payload.put("mass", printer.apply(robot.payload().get().mass()));
      payload.put("at", robot.payload().get().point());
      key.put("payload", payload);
    }
    return key;
  }

  /** Returns a file whose robot is found from any folder. */
  static ProblemFile withAbsolutePaths(ProblemFile file, RobotDefinition robot) {
    ProblemFile placed = file;
    for (var entry : paths(robot).entrySet()) {
      placed = placed.with(List.of("robot", entry.getKey()), entry.getValue());
    }
    return placed;
  }

  private static Map<String, Object> paths(RobotDefinition robot) {
    Files files = robot.description().files();
    Map<String, Object> paths = new LinkedHashMap<>(Map.of("urdf", files.urdf()));
    files.srdf().ifPresent(srdf -> paths.put("srdf", srdf));
    if (!files.packages().isEmpty()) {
      paths.put("packages", files.packages());
    }
    return paths;
  }
}
