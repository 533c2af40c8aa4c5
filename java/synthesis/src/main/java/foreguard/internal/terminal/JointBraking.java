package foreguard.internal.terminal;

import foreguard.internal.domain.Digits;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Operator;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.RobotDefinition;
import foreguard.internal.problem.RobotDefinition.Control;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A robot's fallback. All joints slow down in proportion, so that they follow a straight line, and
 * the one that needs longest brakes at its deceleration. Under torque control, the inverse dynamics
 * give the efforts for that.
 */
public final class JointBraking {
  /** It uses this share of an input's range. The rest is for feedback. */
  private static final double OF_INPUT = 0.85;

  /** The efforts must suffice in all but this share of the states, at half their speeds. */
  private static final double TOO_HARD = 0.05;

  private static final int SAMPLES = 256;

  /** The bounds of the time to stop from full speed, where that is derived. */
  private static final double QUICKEST = 0.15;

  private static final double SLOWEST = 1.5;

  private final ModelDefinition model;
  private final RobotDefinition robot;
  private final List<Double> decelerations;

  /** Chooses the decelerations for a model that has a robot. */
  public JointBraking(ModelDefinition model) {
    this.model = model;
    robot = model.robot().orElseThrow();
    if (robot.control() == Control.TORQUE && robot.accelerations().isEmpty()) {
      double time = affordableTime();
      decelerations = joints().mapToObj(j -> robot.speedLimit(j) / time).toList();
    } else {
      double share = robot.control() == Control.TORQUE ? 1 : OF_INPUT;
      decelerations = robot.accelerations().stream().map(most -> share * most).toList();
    }
  }

  private IntStream joints() {
    return IntStream.range(0, robot.speeds().size());
  }

  /** Returns each joint's deceleration; none under velocity control. */
  public List<Double> decelerations() {
    return decelerations;
  }

  /** Returns the time to stop from full speed. */
  public double time() {
    return joints().mapToDouble(j -> robot.speedLimit(j) / decelerations.get(j)).max().orElse(0);
  }

  /**
   * Returns the inputs, in the states and the parameters. Each is right for the middle of the time
   * for which it is held, and the last one ends at rest.
   *
   * @param errors by joint, the gain less 1 of the rate that its input sets; and then each bias
   */
  public List<Node> law(Node hold, List<Node> errors) {
    int n = robot.inputs().size();
    List<Node> biases = errors.subList(n, 2 * n);
    if (robot.control() == Control.VELOCITY) {
      return IntStream.range(0, n)
          .mapToObj(j -> biases.get(j).negate().dividedBy(errors.get(j).plus(1)))
          .toList();
    }
    List<Node> speeds = robot.speeds();
    List<Node> times = new ArrayList<>(List.of(hold));
    joints()
        .forEach(
            j ->
                times.add(Node.apply(Operator.ABS, speeds.get(j)).times(1 / decelerations.get(j))));
    Node rate = Node.constant(-1).dividedBy(Node.apply(Operator.MAX, times));
    List<Node> wanted =
        joints()
            .mapToObj(
                j ->
                    speeds.get(j).times(rate).minus(biases.get(j)).dividedBy(errors.get(j).plus(1)))
            .toList();
    if (robot.control() == Control.ACCELERATION) {
      return wanted;
    }
    Node half = hold.times(0.5);
    Node left = rate.times(half).plus(1);
    return efforts(
        joints()
            .mapToObj(j -> robot.positions().get(j).plus(speeds.get(j).times(left).times(half)))
            .toList(),
        speeds.stream().map(speed -> speed.times(left)).toList(),
        wanted);
  }

  /** The payload is the model's own, at the middle of any bounds. */
  private List<Node> efforts(List<Node> positions, List<Node> speeds, List<Node> accelerations) {
    return Nodes.withValues(
        robot.description().inverse(robot.payload(), positions, speeds, accelerations),
        model.disturbanceBox().plus(model.uncertainty().constants().ranges()).midpoints());
  }

  private double affordableTime() {
    List<Node> variables =
        Stream.of(robot.positions(), robot.speeds(), robot.inputs()).flatMap(List::stream).toList();
    TapeFunction inverse =
        Tapes.function(
            variables,
            Nodes.withValues(
                efforts(robot.positions(), robot.speeds(), robot.inputs()), model.parameters()));
    var random = new Random(1);
    double[] rates =
        DoubleStream.generate(() -> affordableRate(inverse, model.stateBox().sample(random)))
            .limit(SAMPLES)
            .filter(rate -> rate > 0)
            .sorted()
            .toArray();
    double rate = rates.length == 0 ? 0 : rates[(int) (TOO_HARD * rates.length)];
    return Digits.up(Math.max(QUICKEST, Math.min(SLOWEST, 1 / rate)));
  }

  /** Returns 1 over the least such time at a state, or 0 or less if it cannot even be held. */
  private double affordableRate(TapeFunction inverse, double[] state) {
    int n = robot.speeds().size();
    double[] arguments = Arrays.copyOf(Arrays.copyOf(state, 2 * n), 3 * n);
    double fastest =
        joints().mapToDouble(j -> Math.abs(state[n + j]) / robot.speedLimit(j)).max().orElseThrow();
    joints().forEach(j -> arguments[n + j] /= 2);
    double[] coasting = inverse.values(arguments).clone();
    joints().forEach(j -> arguments[2 * n + j] = -state[n + j] / fastest);
    double[] braking = inverse.values(arguments);
    double rate = Double.POSITIVE_INFINITY;
    for (int j = 0; j < n; j++) {
      double more = braking[j] - coasting[j];
      double room = OF_INPUT * model.inputMax(j) - Math.signum(more) * coasting[j];
      rate = Math.min(rate, room / Math.abs(more));
    }
    return rate;
  }
}
