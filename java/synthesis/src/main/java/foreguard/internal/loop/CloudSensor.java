package foreguard.internal.loop;

import foreguard.Cloud;
import foreguard.internal.expr.CloudGap;
import foreguard.internal.expr.Gap;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Operator;
import foreguard.internal.expr.Region;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * A simulated sensor, which feeds one cloud from a world that the filter does not know.
 *
 * @param world what the cloud stands for, whether it is seen or not; its shapes may move in time
 * @param pose the sensor's x, y, z and angle, in the states, the time and the parameters
 * @param rate its readings in a unit of time; infinity for one in every step
 */
public record CloudSensor(
    String cloud,
    List<Region> world,
    List<Node> pose,
    double rate,
    List<Dropout> dropouts,
    Device device) {

  /** What to say of a run with sensors that broke its constraint. */
  public static final String ONLY_POINTS =
      "the filter guards only the points that it is given, and the run is judged by the true world;"
          + " check each sensor's field of view, range and radius, and that nothing moves in a"
          + " laser's world";

  /** A span of time in which the sensor sends nothing. */
  public record Dropout(double from, double to) {}

  /** A place, and an angle about the z axis. */
  public record Pose(double x, double y, double z, double angle) {}

  /** What makes the readings. Any thread may use it. */
  public interface Device {
    /** Measures from the true pose, and places the points by the pose that the machine believes. */
    Cloud read(String cloud, double time, Pose truth, Pose believed, RandomGenerator random);
  }

  /** Puts the gap to the world itself in the place of each gap to the cloud. */
  public Node judging(Node formula) {
    return Nodes.withGaps(List.of(formula), this::toWorld).get(0);
  }

  private Node toWorld(Node node) {
    if (!(node.gap() instanceof CloudGap gap && gap.cloud().name().equals(cloud))) {
      return node;
    }
    return world.stream()
        .map(part -> Gap.between(gap.shapeAt(node.operands()), part).value())
        .reduce((a, b) -> Node.apply(Operator.MIN, a, b))
        .orElseGet(() -> gap.standIn(node.operands()));
  }

  boolean isOut(double time) {
    return dropouts.stream().anyMatch(span -> span.from <= time && time < span.to);
  }
}
