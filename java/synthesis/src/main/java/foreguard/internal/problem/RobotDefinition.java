package foreguard.internal.problem;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Limit;
import foreguard.internal.expr.Links;
import foreguard.internal.expr.Names;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Operator;
import foreguard.internal.file.SettingException;
import foreguard.internal.problem.RobotDescription.Joint;
import foreguard.internal.problem.RobotDescription.Payload;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A robot and how it is controlled, in place of a model's states, inputs and dynamics.
 *
 * @param accelerations by joint, the most that it may be asked for, or under torque control the
 *     most at which it brakes; or none
 */
public record RobotDefinition(
    RobotDescription description,
    Control control,
    List<Double> accelerations,
    Optional<Payload> payload) {
  /** The limits of a speed that the URDF leaves open, in radians or metres a second. */
  private static final double TURNING = 2 * Math.PI;

  private static final double SLIDING = 2;

  /** What the inputs are. */
  public enum Control {
    VELOCITY,
    ACCELERATION,
    TORQUE;

    /** Returns how a problem file spells it. */
    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Checks the parts, and takes one acceleration as that of every joint. */
  public RobotDefinition {
    int joints = description.joints().size();
    int most = Limit.STATES.most() / (control == Control.VELOCITY ? 1 : 2);
    Rules.require(joints > 0, "robot", "it has no joint that moves; lock fewer, or check the URDF");
    Rules.require(
        joints <= most,
        "robot",
        "it has %s joints, over the limit of %s; list some under locked".formatted(joints, most));
    String key = "robot.max_acceleration";
    Rules.require(
        control != Control.ACCELERATION || !accelerations.isEmpty(),
        key,
        "it is missing, and a URDF states none; give one number, or one for each joint");
    Rules.require(
        control != Control.VELOCITY || accelerations.isEmpty(),
        key,
        "under velocity control a speed changes at once; remove it, or set control to acceleration");
    Rules.require(
        accelerations.size() <= 1 || accelerations.size() == joints,
        key,
        "it has %s numbers; give one, or one for each of the %s joints"
            .formatted(accelerations.size(), joints));
    accelerations.forEach(value -> Rules.positive(key, value));
    accelerations =
        accelerations.size() == 1
            ? Collections.nCopies(joints, accelerations.get(0))
            : List.copyOf(accelerations);
    Rules.require(
        payload.isEmpty() || control == Control.TORQUE,
        "robot.payload",
        "it has an effect only under torque control; remove it");
    for (Joint joint : description.joints()) {
      Rules.require(
          control != Control.TORQUE || Double.isFinite(joint.effort()),
          "robot.control",
          "the joint %s has no limit of effort; give its <limit> an effort, lock it, or control by acceleration"
              .formatted(Names.quote(joint.name())));
    }
  }

  public List<Node> positions() {
    return variables("");
  }

  /** Returns the states of the speeds, of which velocity control has none. */
  public List<Node> speeds() {
    return control == Control.VELOCITY ? List.of() : variables("_speed");
  }

  public List<Node> inputs() {
    return variables("_" + control.word());
  }

  private List<Node> variables(String suffix) {
    return description.joints().stream()
        .map(joint -> Node.variable(Names.from(joint.name(), suffix)))
        .toList();
  }

  /** Returns what gaps measure from. */
  public Links links() {
    return new Links(description.linkage(), positions());
  }

  /** Returns what the user must know of links that are not kept apart. */
  public Optional<String> warning() {
    return Optional.of(description.unguarded())
        .filter(pairs -> !pairs.isEmpty())
        .map(
            pairs ->
                "the spheres of some links overlap in ordinary poses, so nothing keeps them apart: %s. See that they cannot collide within the limits, and exempt them in an SRDF"
                    .formatted(String.join("; ", pairs)));
  }

  /** Returns the limit of a joint's speed. */
  public double speedLimit(int j) {
    Joint joint = description.joints().get(j);
    return Double.isFinite(joint.speed()) ? joint.speed() : joint.prismatic() ? SLIDING : TURNING;
  }

  List<Domain.Range> stateRanges() {
    return Stream.concat(
            IntStream.range(0, positions().size()).mapToObj(this::positionRange),
            IntStream.range(0, speeds().size())
                .mapToObj(j -> within(speeds().get(j), speedLimit(j))))
        .toList();
  }

  /** The range of a joint without limits only gives it a scale. */
  private Domain.Range positionRange(int j) {
    Joint joint = description.joints().get(j);
    String name = positions().get(j).name();
    if (Double.isFinite(joint.upper() - joint.lower())) {
      return new Domain.Range(name, joint.lower(), joint.upper(), false);
    }
    boolean isEndless = Double.isInfinite(joint.lower()) && Double.isInfinite(joint.upper());
    return new Domain.Range(name, -Math.PI, Math.PI, isEndless && description.linkage().repeats(j));
  }

  List<Domain.Range> inputRanges() {
    return IntStream.range(0, inputs().size())
        .mapToObj(
            j ->
                within(
                    inputs().get(j),
                    switch (control) {
                      case VELOCITY -> speedLimit(j);
                      case ACCELERATION -> accelerations.get(j);
                      case TORQUE -> description.joints().get(j).effort();
                    }))
        .toList();
  }

  private static Domain.Range within(Node variable, double most) {
    return new Domain.Range(variable.name(), -most, most, false);
  }

  List<Node> rates() {
    List<Node> driven =
        control == Control.TORQUE
            ? SettingException.at(
                "robot", () -> description.forward(payload, positions(), speeds(), inputs()))
            : inputs();
    return Stream.concat(speeds().stream(), driven.stream()).toList();
  }

  /**
   * Returns the parts of h that keep the limits. A speed counts as a share of its limit, and so
   * does a position whose range is narrow, as a finger's is.
   */
  List<Node> limits() {
    List<Node> parts = new ArrayList<>();
    for (int j = 0; j < positions().size(); j++) {
      Joint joint = description.joints().get(j);
      Node position = positions().get(j);
      Rules.require(
          joint.lower() < joint.upper(),
          "robot.locked",
          "the limits of the joint %s leave it no motion; lock it"
              .formatted(Names.quote(joint.name())));
      double scale = 1 / Math.min(1, joint.upper() - joint.lower());
      if (Double.isFinite(joint.lower())) {
        parts.add(position.minus(joint.lower()).times(scale));
      }
      if (Double.isFinite(joint.upper())) {
        parts.add(Node.constant(joint.upper()).minus(position).times(scale));
      }
    }
    for (int j = 0; j < speeds().size(); j++) {
      parts.add(speeds().get(j).plus(speedLimit(j)).times(1 / speedLimit(j)));
      parts.add(Node.constant(speedLimit(j)).minus(speeds().get(j)).times(1 / speedLimit(j)));
    }
    return parts;
  }

  /** A mass that varied with the state, or was negative, could make f anything but smooth. */
  void checkPayload(Map<String, Double> values) {
    String key = "robot.payload.mass";
    Node mass = payload.map(Payload::mass).orElse(Node.constant(0));

    Rules.usesOnly(
        key, mass, "constants, parameters and disturbances", List.copyOf(values.keySet()));
    Rules.atLeast(key, Nodes.evaluate(mass, values), 0);
  }

  /** Returns an h with the limits among its parts. */
  Node limited(Node constraint) {
    Set<Node> parts = new LinkedHashSet<>(Nodes.termsOfMinimum(constraint));
    return parts.addAll(limits()) ? Node.apply(Operator.MIN, List.copyOf(parts)) : constraint;
  }
}
