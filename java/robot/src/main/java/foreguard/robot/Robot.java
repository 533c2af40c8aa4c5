package foreguard.robot;

import foreguard.Arm;
import foreguard.Expr;
import foreguard.Internal;
import foreguard.Model;
import foreguard.Problem;
import foreguard.internal.expr.Node;
import foreguard.internal.problem.RobotDefinition;
import foreguard.internal.problem.RobotDefinition.Control;
import foreguard.internal.problem.RobotDescription;
import foreguard.internal.robot.cover.Ball;
import foreguard.internal.robot.cover.Cover;
import foreguard.internal.robot.dynamics.Dynamics;
import foreguard.internal.robot.dynamics.Kinematics;
import foreguard.internal.robot.mechanism.Link;
import foreguard.internal.robot.mechanism.Mechanism;
import foreguard.internal.robot.model.LoadedRobot;
import foreguard.internal.robot.solid.Transform;
import foreguard.internal.robot.solid.Vec;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.tape.Tape;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A robot on a fixed base, as its URDF describes it. It is immutable, and any thread may use it.
 *
 * <p>Units are metres, radians, kilograms and seconds. The world's frame is the root link's, with
 * gravity of 9.81 down z. Positions, speeds and efforts have one number for each of the {@link
 * #joints}.
 */
public final class Robot {
  private final LoadedRobot loaded;
  private final Mechanism mechanism;
  private final Cover cover;
  private final Map<String, Tape> tapes = new ConcurrentHashMap<>();

  /** A joint that moves on its own. A limit that the URDF does not state is infinite. */
  public record Joint(
      String name,
      boolean prismatic,
      double lower,
      double upper,
      double maxSpeed,
      double maxEffort) {}

  /** One of the spheres that together contain a link, with its centre in the world. */
  public record Sphere(String link, double x, double y, double z, double radius) {}

  /** A mass at a point of a link's frame. It may be a parameter, or an uncertain constant. */
  public record Payload(String link, double x, double y, double z, Expr mass) {}

  /** The names of two links. */
  public record LinkPair(String first, String second) {}

  private Robot(LoadedRobot loaded) {
    this.loaded = loaded;
    mechanism = loaded.mechanism();
    cover = loaded.cover();
  }

  /** Starts to read a URDF. */
  public static Builder from(Path urdf) {
    return new Builder(urdf);
  }

  /** Returns the robot of a problem, if it has one. Nothing is read again. */
  public static Optional<Robot> of(Problem problem) {
    return problem.definition().model().robot().map(r -> new Robot((LoadedRobot) r.description()));
  }

  /** Returns the name in the URDF. */
  public String name() {
    return mechanism.name();
  }

  /** Returns the joints that are not fixed, locked or mimics, in the same order as Pinocchio. */
  public List<Joint> joints() {
    return mechanism.joints().stream()
        .map(j -> new Joint(j.name(), j.prismatic(), j.lower(), j.upper(), j.speed(), j.effort()))
        .toList();
  }

  /** Returns the names of the links, each after its parent. */
  public List<String> links() {
    return mechanism.links().stream().map(Link::name).toList();
  }

  /** Returns the positions within the limits that are nearest to zero. */
  public double[] neutral() {
    return mechanism.neutral();
  }

  /** Returns a link's frame in the world, as a homogeneous 4 by 4 matrix. */
  public double[][] pose(String link, double... positions) {
    double[] rows = frame(mechanism.link(link), bodyPoses(positions)).rows();
    return new double[][] {
      Arrays.copyOfRange(rows, 0, 4),
      Arrays.copyOfRange(rows, 4, 8),
      Arrays.copyOfRange(rows, 8, 12),
      {0, 0, 0, 1}
    };
  }

  /** Returns the torques and forces that give these accelerations. */
  public double[] inverseDynamics(double[] positions, double[] speeds, double[] accelerations) {
    return evaluate(
        "inverse",
        () -> Dynamics.of(mechanism).inverse(variables(0), variables(1), variables(2)),
        positions,
        speeds,
        accelerations);
  }

  /** Returns the accelerations that these torques and forces give. Every joint must move a mass. */
  public double[] forwardDynamics(double[] positions, double[] speeds, double[] efforts) {
    return evaluate(
        "forward",
        () -> Dynamics.of(mechanism).forward(variables(0), variables(1), variables(2)),
        positions,
        speeds,
        efforts);
  }

  /** Returns the spheres that contain the links. */
  public List<Sphere> spheres(double... positions) {
    List<Transform> poses = bodyPoses(positions);
    List<Sphere> spheres = new ArrayList<>();
    for (Cover.Part part : cover.parts()) {
      for (Ball ball : part.spheres().leaves()) {
        Vec at = poses.get(part.link().body()).point(ball.centre());
        spheres.add(new Sphere(part.link().name(), at.x(), at.y(), at.z(), ball.radius()));
      }
    }
    return spheres;
  }

  /** Returns a link's geometry in the world, with nine coordinates for each triangle. */
  public double[] triangles(String link, double... positions) {
    Link found = mechanism.link(link);
    return found.shape().moved(frame(found, bodyPoses(positions))).coordinates();
  }

  /** Returns the least distance between the spheres of the {@link #guardedPairs}. */
  public double selfGap(double... positions) {
    return cover.selfGap(bodyPoses(positions));
  }

  /** Returns the pairs of links that must stay apart. */
  public List<LinkPair> guardedPairs() {
    return named(cover.pairs());
  }

  /**
   * Returns the pairs that are not guarded although no SRDF exempts them. Their spheres overlap in
   * every pose that was tried or, without an SRDF, across their own joint in the neutral pose.
   */
  public List<LinkPair> inseparablePairs() {
    return named(cover.inseparable());
  }

  /**
   * Makes this robot a model's machine, with the joints' positions as its states and their
   * velocities as its inputs.
   */
  public Arm underVelocity(Model.Builder model) {
    return under(model, Control.VELOCITY, new double[0], Optional.empty());
  }

  /**
   * The same with positions and then speeds as the states, and accelerations as the inputs.
   *
   * @param most the bound of the accelerations: one for all joints, or one for each
   */
  public Arm underAcceleration(Model.Builder model, double... most) {
    return under(model, Control.ACCELERATION, most, Optional.empty());
  }

  /**
   * The same with efforts as the inputs.
   *
   * @param braking how hard the fallback brakes, likewise. Without any, that follows from the
   *     limits of effort
   */
  public Arm underTorque(Model.Builder model, double... braking) {
    return under(model, Control.TORQUE, braking, Optional.empty());
  }

  /** The same while it carries a payload. */
  public Arm underTorque(Model.Builder model, Payload payload, double... braking) {
    List<Double> point = List.of(payload.x(), payload.y(), payload.z());
    var load = new RobotDescription.Payload(payload.link(), point, payload.mass().node());
    return under(model, Control.TORQUE, braking, Optional.of(load));
  }

  private Arm under(
      Model.Builder model,
      Control control,
      double[] most,
      Optional<RobotDescription.Payload> payload) {
    return new Arm(
        model, new RobotDefinition(loaded, control, Arrays.stream(most).boxed().toList(), payload));
  }

  /**
   * Returns the tree of bodies.
   *
   * @hidden
   */
  @Internal
  @SuppressWarnings({"exports", "InvalidBlockTag"})
  public Mechanism mechanism() {
    return mechanism;
  }

  /**
   * Returns the hierarchies of spheres.
   *
   * @hidden
   */
  @Internal
  @SuppressWarnings({"exports", "InvalidBlockTag"})
  public Cover cover() {
    return cover;
  }

  private List<LinkPair> named(List<Cover.Pair> pairs) {
    List<String> names = cover.parts().stream().map(part -> part.link().name()).toList();
    return pairs.stream()
        .map(pair -> new LinkPair(names.get(pair.first()), names.get(pair.second())))
        .toList();
  }

  private static Transform frame(Link link, List<Transform> bodyPoses) {
    return bodyPoses.get(link.body()).times(link.placement());
  }

  private List<Transform> bodyPoses(double[] positions) {
    double[] rows =
        evaluate(
            "poses",
            () -> Kinematics.poses(mechanism, variables(0)).stream().flatMap(List::stream).toList(),
            positions);
    return IntStream.range(0, rows.length / 12)
        .mapToObj(body -> Transform.ofRows(Arrays.copyOfRange(rows, 12 * body, 12 * body + 12)))
        .toList();
  }

  private List<Node> variables(int argument) {
    return IntStream.range(0, mechanism.joints().size())
        .mapToObj(joint -> Node.variable("x" + argument + "_" + joint))
        .toList();
  }

  /** Compiles formulas at their first use. */
  private double[] evaluate(String name, Supplier<List<Node>> formulas, double[]... arguments) {
    for (double[] argument : arguments) {
      if (argument.length != mechanism.joints().size()
          || !Arrays.stream(argument).allMatch(Double::isFinite)) {
        throw new InvalidInputException(
            "%s does not fit the robot. Give one finite number for each of %s."
                .formatted(Arrays.toString(argument), joints().stream().map(Joint::name).toList()));
      }
    }
    Tape tape =
        tapes.computeIfAbsent(
            name,
            key ->
                Tapes.compile(
                    IntStream.range(0, arguments.length)
                        .mapToObj(this::variables)
                        .flatMap(List::stream)
                        .toList(),
                    formulas.get()));
    double[] results = new double[tape.outputCount()];
    tape.evaluate(
        Arrays.stream(arguments).flatMapToDouble(Arrays::stream).toArray(),
        results,
        tape.newWorkspace());
    return results;
  }

  /** What to read beside the URDF. */
  public static final class Builder {
    private final Path urdf;
    private final List<Path> packages = new ArrayList<>();
    private final Map<String, Double> locked = new LinkedHashMap<>();
    private @Nullable Path srdf;
    private DoubleConsumer progress = share -> {};

    private Builder(Path urdf) {
      this.urdf = urdf;
    }

    /** Names the SRDF that lists the pairs of links that need no guarding. */
    public Builder srdf(Path file) {
      srdf = file;
      return this;
    }

    /** Adds folders that resolve {@code package://}. Those above the URDF are searched last. */
    public Builder packages(Path... folders) {
      packages.addAll(List.of(folders));
      return this;
    }

    /** Holds a joint, and those that mimic it, at a position. */
    public Builder lock(String joint, double position) {
      locked.put(joint, position);
      return this;
    }

    /** Sets what is told, on the loading thread, the share of the cover that is done. */
    public Builder progress(DoubleConsumer listener) {
      progress = listener;
      return this;
    }

    /**
     * Reads the files and covers the links.
     *
     * @throws InvalidInputException if a file is missing or cannot be used
     */
    public Robot load() {
      var files =
          new RobotDescription.Files(
              urdf.toAbsolutePath(),
              Optional.ofNullable(srdf).map(Path::toAbsolutePath),
              packages.stream().map(Path::toAbsolutePath).toList(),
              new LinkedHashMap<>(locked));
      return new Robot(LoadedRobot.load(files, progress));
    }
  }
}
