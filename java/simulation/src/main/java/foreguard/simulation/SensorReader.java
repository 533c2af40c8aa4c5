package foreguard.simulation;

import foreguard.internal.expr.CloudGap;
import foreguard.internal.expr.DeclaredCloud;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Operator;
import foreguard.internal.expr.Outline;
import foreguard.internal.expr.Parser;
import foreguard.internal.expr.Region;
import foreguard.internal.expr.Scope;
import foreguard.internal.expr.Solid;
import foreguard.internal.expr.Walls;
import foreguard.internal.file.Fields;
import foreguard.internal.file.YamlNode;
import foreguard.internal.loop.CloudSensor;
import foreguard.internal.loop.CloudSensor.Dropout;
import foreguard.internal.loop.Laser;
import foreguard.internal.loop.Signal;
import foreguard.internal.loop.Tracker;
import foreguard.internal.map.PackedMap;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problemfile.MapsAndLookups;
import foreguard.runtime.internal.measured.DistanceMap;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads the {@code sensors} section of a scenario, which has a sensor for each cloud. */
final class SensorReader {
  private static final int MOST_BEAMS = 10_000;
  private static final int MOST_SHAPES = 200;
  private static final int USUAL_BEAMS = 360;
  private static final double TURN = 2 * Math.PI;
  private static final Node ZERO = Node.constant(0);
  private static final List<String> SHARED_KEYS =
      List.of("kind", "shapes", "pose", "mount", "range", "rate", "noise", "dropouts");
  private static final List<String> LASER_KEYS = List.of("map", "beams", "fov", "radius");
  private static final List<String> TRACKER_KEYS = List.of("velocity_noise");

  /** The section, with each map's cells in place of its path, so that it reads alike anywhere. */
  final Map<String, Object> selfContained = new LinkedHashMap<>();

  private final ProblemDefinition problem;
  private final Path folder;
  private final Scope timed;
  private final Scope withStates;

  /** Both scopes know the constants and the time. */
  SensorReader(ProblemDefinition problem, Path folder, Scope timed, Scope withStates) {
    this.problem = problem;
    this.folder = folder;
    this.timed = timed;
    this.withStates = withStates;
  }

  List<CloudSensor> read(Fields top) {
    List<String> clouds = problem.clouds().stream().map(DeclaredCloud::name).toList();
    Optional<YamlNode> section = top.optional("sensors");
    if (clouds.isEmpty() && section.isPresent()) {
      throw section
          .get()
          .error("the problem measures no gap to a cloud; declare one there, or remove this");
    }
    Optional<Fields> given = section.map(node -> new Fields(node, "cloud", clouds));
    List<CloudSensor> sensors = new ArrayList<>();
    for (String cloud : clouds) {
      String cause =
          "nothing feeds the cloud %s, so no step could be safe; add sensors: {%s: {map:"
              + " WORLD.yaml}}, or list the shapes that it sees";
      YamlNode entry =
          Values.entry(given, cloud)
              .orElseThrow(
                  () ->
                      section
                          .or(() -> top.optional("problem"))
                          .orElseGet(() -> top.required("table"))
                          .error(cause.formatted(cloud, cloud)));
      sensors.add(sensor(cloud, entry));
    }
    return sensors;
  }

  private CloudSensor sensor(String cloud, YamlNode entry) {
    Optional<Fields> given =
        Optional.of(
            new Fields(
                entry,
                Stream.of(SHARED_KEYS, LASER_KEYS, TRACKER_KEYS).flatMap(List::stream).toList()));
    String kind =
        Values.entry(given, "kind").map(n -> n.choice(List.of("laser", "tracker"))).orElse("laser");
    boolean isLaser = kind.equals("laser");
    for (String key : isLaser ? TRACKER_KEYS : LASER_KEYS) {
      Values.refuse(
          Values.entry(given, key),
          "a %s has no %s; remove it, or change the sensor's kind".formatted(kind, key));
    }
    Node carrier = carrier(cloud, entry);
    List<Region> world = world(cloud, entry, given.get(), isLaser);
    double range = positive(given, "range", Double.POSITIVE_INFINITY);
    double noise = notNegative(given, "noise", 0);
    var sensor =
        new CloudSensor(
            cloud,
            world,
            mounted(pose(carrier, given), numbers(given, "mount")),
            positive(given, "rate", Double.POSITIVE_INFINITY),
            items(given, "dropouts").stream().map(this::dropout).toList(),
            isLaser
                ? laser(entry, given, carrier, world, range, noise)
                : new Tracker(
                    items(given, "shapes").stream().map(this::target).toList(),
                    range,
                    noise,
                    notNegative(given, "velocity_noise", 0)));
    Node judged = entry.attempt(() -> sensor.judging(problem.constraint()));
    if (CloudGap.in(List.of(judged)).stream().anyMatch(gap -> gap.cloud().name().equals(cloud))) {
      throw noCarrier(cloud, entry);
    }
    return sensor;
  }

  /** Returns the first gap to a cloud, whose shape carries the sensor. */
  private Node carrier(String cloud, YamlNode entry) {
    return Nodes.gaps(List.of(problem.parametricForm().constraint())).stream()
        .filter(node -> node.gap() instanceof CloudGap gap && gap.cloud().name().equals(cloud))
        .findFirst()
        .orElseThrow(() -> noCarrier(cloud, entry));
  }

  private static RuntimeException noCarrier(String cloud, YamlNode entry) {
    return entry.error(
        "a sensor is simulated only if the constraint measures from plain shapes to %s; feed this cloud from Java or Python"
            .formatted(cloud));
  }

  private List<Region> world(String cloud, YamlNode entry, Fields given, boolean isLaser) {
    if (given.optional("map").isEmpty() && !given.entries().containsKey("shapes")) {
      throw entry.error(
          "it has no world to see; give %sshapes, such as [disc(2, 1, 0.3)] or []"
              .formatted(isLaser ? "a map or " : ""));
    }
    List<Region> world = new ArrayList<>();
    Map<String, Object> written = new LinkedHashMap<>(given.entries());
    selfContained.put(cloud, written);
    if (given.optional("map").isPresent()) {
      DistanceMap map = MapsAndLookups.map(cloud, given.required("map"), folder.resolve("_"));
      world.add(new Walls(map));
      written.put("map", PackedMap.write(map));
    }
    List<YamlNode> shapes = items(Optional.of(given), "shapes");
    if (shapes.size() > MOST_SHAPES) {
      throw given.required("shapes").error("these are over the limit of 200; draw them in a map");
    }
    shapes.forEach(node -> world.add(shape(node)));
    return world;
  }

  private Region shape(YamlNode node) {
    String text = node.text();
    return node.attempt(() -> Parser.region(text, timed));
  }

  private Laser laser(
      YamlNode entry,
      Optional<Fields> given,
      Node carrier,
      List<Region> world,
      double range,
      double noise) {
    if (!(((CloudGap) carrier.gap()).shape() instanceof Outline body)) {
      throw entry.error("a laser scans a plane; for a box or a sphere, give kind: tracker");
    }
    Optional<YamlNode> count = Values.entry(given, "beams");
    int beams = count.map(node -> node.integer(timed)).orElse(USUAL_BEAMS);
    Values.refuse(count.filter(n -> beams < 1 || beams > MOST_BEAMS), "give 1 to 10,000 beams");
    double fov = positive(given, "fov", TURN);
    Values.refuse(
        Values.entry(given, "fov").filter(node -> fov > TURN + 0.01),
        "this is over a whole turn; give radians, or degrees as in 270*deg");
    if (fov < TURN - 0.01) {
      requireHeading(carrier, given, "fov");
    }
    double reach =
        body.corners().stream().mapToDouble(c -> Math.hypot(c.x(), c.y())).max().orElse(0)
            + body.radius();
    double radius = notNegative(given, "radius", noise + reach * fov / beams);
    return new Laser(world, beams, fov, range, noise, radius);
  }

  private Tracker.Target target(YamlNode node) {
    Region shape = shape(node);
    if (shape instanceof Outline disc && disc.kind() == Outline.Kind.DISC) {
      return new Tracker.Target(List.of(Signal.of(disc.x()), Signal.of(disc.y())), disc.radius());
    }
    if (shape instanceof Solid ball && ball.sides().get(0) == 0) {
      return new Tracker.Target(ball.centre().stream().map(Signal::of).toList(), ball.radius());
    }
    throw node.error("a tracker follows balls; give a disc or a sphere");
  }

  /** Returns x, y, z and the angle of what carries the sensor. */
  private List<Node> pose(Node carrier, Optional<Fields> given) {
    requireHeading(carrier, given, "mount");
    List<Node> pose =
        Values.entry(given, "pose")
            .map(node -> three(node).stream().map(item -> item.expression(withStates)).toList())
            .orElse(carrier.operands());
    return carrier.gap().isAngle(2)
        ? List.of(pose.get(0), pose.get(1), ZERO, pose.get(2))
        : List.of(pose.get(0), pose.get(1), pose.get(2), ZERO);
  }

  /** A disc has no angle, so a sensor on it would always face along x. */
  private static void requireHeading(Node carrier, Optional<Fields> given, String key) {
    if (((CloudGap) carrier.gap()).shape() instanceof Outline body
        && body.kind() == Outline.Kind.DISC
        && Values.entry(given, "pose").isEmpty()) {
      Values.refuse(
          Values.entry(given, key),
          "the robot is a disc, which faces no way; add pose: [X, Y, HEADING], in its states");
    }
  }

  private static List<Node> mounted(List<Node> pose, List<Double> mount) {
    Node cos = Node.apply(Operator.COS, pose.get(3));
    Node sin = Node.apply(Operator.SIN, pose.get(3));
    return List.of(
        pose.get(0).plus(cos.times(mount.get(0))).minus(sin.times(mount.get(1))),
        pose.get(1).plus(sin.times(mount.get(0))).plus(cos.times(mount.get(1))),
        pose.get(2),
        pose.get(3).plus(mount.get(2)));
  }

  private List<Double> numbers(Optional<Fields> given, String key) {
    return Values.entry(given, key)
        .map(node -> three(node).stream().map(item -> item.number(timed)).toList())
        .orElse(List.of(0.0, 0.0, 0.0));
  }

  private static List<YamlNode> three(YamlNode node) {
    if (node.items().size() != 3) {
      throw node.error("give a list of three: [x, y, angle]");
    }
    return node.items();
  }

  private Dropout dropout(YamlNode node) {
    var ends = new Fields(node, List.of("from", "to"));
    double from = ends.required("from").number(timed);
    double to = ends.optional("to").map(end -> end.number(timed)).orElse(Double.POSITIVE_INFINITY);
    if (from > to) {
      throw node.error("from is after to; swap them");
    }
    return new Dropout(from, to);
  }

  private static List<YamlNode> items(Optional<Fields> given, String key) {
    return Values.entry(given, key).map(YamlNode::items).orElse(List.of());
  }

  private double positive(Optional<Fields> given, String key, double usual) {
    return Values.entry(given, key).map(node -> Values.positive(node, timed)).orElse(usual);
  }

  private double notNegative(Optional<Fields> given, String key, double usual) {
    return Values.entry(given, key).map(node -> Values.notNegative(node, timed)).orElse(usual);
  }
}
