package foreguard.internal.online;

import foreguard.internal.expr.CloudGap;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Operator;
import foreguard.internal.problem.ParametricForm;
import foreguard.internal.symbolic.Tapes;
import foreguard.internal.terminal.SampledGap;
import foreguard.runtime.internal.measured.PointCloud;
import foreguard.runtime.internal.online.CloudFeed;
import foreguard.runtime.internal.proximity.Body;
import foreguard.runtime.internal.proximity.CloudProbe;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The few points of a cloud that the solver sees for one gap, as parameters. Each step exchanges
 * some for those that its paths come nearest to. They only steer: the verifier sees the whole
 * cloud.
 */
final class NearPoints {
  /** A ball is its place and its velocity at the solver's time 0, and its radius. */
  private static final int BALL = 7;

  private static final int VELOCITY = 3;
  private static final int RADIUS = 6;

  /** A point is missed if it is nearer than every ball by this share of the body's length. */
  private static final double MISS = 0.1;

  private static final int MOST_EXCHANGES = 3;

  /** The gap that it serves, and the formula for the balls' parameters. */
  record Rows(CloudGap gap, int number, int count) {
    List<Node> parameters() {
      return IntStream.range(0, count * BALL + 1)
          .mapToObj(k -> Node.variable("<ball %d %d>".formatted(number, k)))
          .toList();
    }

    /** Returns the least gap at a pose. The last parameter is the cloud's time. */
    Node at(List<Node> pose) {
      List<Node> all = parameters();
      Node time = Node.variable(CloudGap.TIME);
      List<Node> gaps = new ArrayList<>();
      for (int at = 0; at + BALL < all.size(); at += BALL) {
        List<Node> ball = all.subList(at, at + BALL);
        List<Node> place =
            IntStream.range(0, 3)
                .mapToObj(k -> ball.get(k).plus(ball.get(VELOCITY + k).times(time)))
                .toList();
        gaps.add(gap.toPoint(pose, place).minus(ball.get(RADIUS)));
      }
      Node least = Node.apply(Operator.MIN, gaps);
      double drift = gap.cloud().drift();
      return drift == 0 ? least : least.minus(time.minus(all.get(count * BALL)).times(drift));
    }
  }

  /** The values of the parameters. */
  final double[] values;

  private final CloudFeed feed;
  private final CloudProbe body;
  private final CloudProbe dot;
  private final TapeFunction poseAt;
  private final TapeFunction toBall;
  private final double length;
  private final double range;

  /** The place of each ball in the cloud, or -1, and the least gap to it from any path. */
  private final int[] chosen;

  private final double[] nearness;
  private final double[] arguments;
  private final double[] place = new double[4];
  private final double[] pair = new double[6];
  private PointCloud cloud;

  /** Prepares for a gap of h, whose pose follows the states and the parameters. */
  NearPoints(Rows rows, Node gap, ParametricForm form, CloudFeed feed) {
    this.feed = feed;
    cloud = feed.points();
    body = rows.gap.newProbe();
    dot = new CloudProbe(Body.inSpace(0, 0, 0, 0), cloud.name(), 0);
    poseAt = TapeFunction.compiled(form.lawTape(gap.operands()));
    List<Node> names = IntStream.range(0, 6).mapToObj(k -> Node.variable("<" + k + ">")).toList();
    toBall =
        TapeFunction.compiled(
            Tapes.compile(
                names, List.of(rows.gap.toPoint(names.subList(0, 3), names.subList(3, 6)))));
    length = SampledGap.bodyLength(gap, form.model());
    range = SampledGap.range(gap, form.model());
    values = new double[rows.count * BALL + 1];
    chosen = new int[rows.count];
    Arrays.fill(chosen, -1);
    nearness = new double[rows.count];
    arguments = new double[form.model().states().size() + form.parameters().size()];
  }

  /** Forgets its choice. */
  void clear() {
    Arrays.fill(chosen, -1);
  }

  /**
   * Takes in the points that some states come nearest to, and returns whether there were any.
   *
   * @param epoch the time that is 0 for the solver
   */
  boolean follow(double[][] states, double[] parameters, double epoch) {
    System.arraycopy(parameters, 0, arguments, states[0].length, parameters.length);
    if (!cloud.equals(feed.points())) {
      renew();
    }
    int exchanges = 0;
    while (exchanges < MOST_EXCHANGES && exchange(states)) {
      exchanges++;
    }
    write(pose(states[0]), epoch);
    return exchanges > 0;
  }

  /** Moves each ball to the new cloud's point that is nearest to it. */
  private void renew() {
    PointCloud next = feed.points();
    body.replace(next);
    dot.replace(next);
    for (int b = 0; b < chosen.length; b++) {
      if (chosen[b] >= 0) {
        for (int k = 0; k < 3; k++) {
          place[k] = coordinate(chosen[b], k, next.time());
        }
        place[3] = next.time();
        chosen[b] = dot.nearest(place, 0);
        for (int other = 0; other < b; other++) {
          chosen[b] = chosen[other] == chosen[b] ? -1 : chosen[b];
        }
      }
    }
    cloud = next;
  }

  /**
   * Puts the nearest point that is missed in the place of a ball that is further from the paths.
   */
  private boolean exchange(double[][] states) {
    Arrays.fill(nearness, Double.POSITIVE_INFINITY);
    int missed = -1;
    double least = Double.POSITIVE_INFINITY;
    for (double[] state : states) {
      double[] pose = pose(state);
      double seen = Double.POSITIVE_INFINITY;
      for (int b = 0; b < chosen.length; b++) {
        double gap = chosen[b] < 0 ? Double.POSITIVE_INFINITY : gap(pose, chosen[b]);
        nearness[b] = Math.min(nearness[b], gap);
        seen = Math.min(seen, gap);
      }
      int point = body.nearest(pose, 0);
      double gap = point < 0 ? Double.POSITIVE_INFINITY : gap(pose, point);
      if (gap < least && gap < seen - MISS * Math.max(length, gap)) {
        least = gap;
        missed = point;
      }
    }
    int furthest = 0;
    for (int b = 1; b < chosen.length; b++) {
      furthest = nearness[b] > nearness[furthest] ? b : furthest;
    }
    boolean exchanges = least < nearness[furthest];
    chosen[furthest] = exchanges ? missed : chosen[furthest];
    return exchanges;
  }

  /** A ball that is not in use stands beside the machine, and is as good as a range away. */
  private void write(double[] pose, double epoch) {
    for (int b = 0; b < chosen.length; b++) {
      boolean isUsed = chosen[b] >= 0;
      for (int k = 0; k < 3; k++) {
        values[BALL * b + k] = isUsed ? coordinate(chosen[b], k, epoch) : pose[k] + length;
        values[BALL * b + VELOCITY + k] = isUsed ? cloud.velocity(chosen[b], k) : 0;
      }
      values[BALL * b + RADIUS] =
          isUsed ? cloud.radius(chosen[b]) : -2 * range - feed.terms.drift() * feed.terms.maxAge();
    }
    values[values.length - 1] = (cloud.tree().size() > 0 ? cloud.time() : pose[3]) - epoch;
  }

  private double[] pose(double[] state) {
    System.arraycopy(state, 0, arguments, 0, state.length);
    return poseAt.values(arguments);
  }

  private double gap(double[] pose, int point) {
    for (int k = 0; k < 3; k++) {
      pair[k] = pose[k];
      pair[3 + k] = coordinate(point, k, pose[3]);
    }
    return toBall.applyAsDouble(pair) - cloud.radius(point);
  }

  private double coordinate(int point, int axis, double time) {
    return cloud.position(point, axis) + cloud.velocity(point, axis) * (time - cloud.time());
  }
}
