package foreguard.internal.robot.cover;

import foreguard.internal.robot.mechanism.Body;
import foreguard.internal.robot.mechanism.Link;
import foreguard.internal.robot.mechanism.Mechanism;
import foreguard.internal.robot.solid.Mesh;
import foreguard.internal.robot.solid.Transform;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Spheres that contain a robot's links, and the pairs of links that must be kept apart. The same
 * files give the same cover on every machine.
 *
 * @param parts the links that have geometry
 * @param pairs the parts to keep apart
 * @param inseparable parts that no SRDF exempts, but that their spheres cannot tell apart. Nothing
 *     guards them, which the user must be told.
 */
public record Cover(List<Part> parts, List<Pair> pairs, List<Pair> inseparable) {
  private static final int POSES = 64;

  /** Links whose gap is less than this touch, and beyond the other they are far apart. */
  private static final double TOUCHING = 0.001;

  private static final double FAR = 0.03;

  /** A link's spheres, in its body's frame. */
  public record Part(Link link, SphereTree spheres) {}

  /**
   * Two parts on different bodies, by their indices.
   *
   * @param room the gap that they keep in three poses of four; infinity if that is far, or if they
   *     can run into each other
   */
  public record Pair(int first, int second, double room) {}

  /**
   * Covers a mechanism.
   *
   * @param exempt the pairs of links that an SRDF exempts, or null if there is none
   * @param progress is told the share that is done
   */
  public static Cover of(
      Mechanism mechanism, @Nullable Set<Set<String>> exempt, DoubleConsumer progress) {
    List<Link> links = mechanism.links().stream().filter(link -> !link.shape().isEmpty()).toList();
    double excess = excess(length(mechanism));
    List<Part> parts = new ArrayList<>();
    for (Link link : links) {
      List<Ball> balls = Packing.cover(link.shape(), excess);
      parts.add(
          new Part(
              link,
              SphereTree.join(
                  balls.stream()
                      .map(ball -> SphereTree.leaf(ball.moved(link.placement())))
                      .toList())));
      progress.accept(parts.size() / (links.size() + 1.0));
    }
    List<List<Transform>> poses = poses(mechanism);
    List<Pair> pairs = new ArrayList<>();
    List<Pair> inseparable = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      for (int j = i + 1; j < parts.size(); j++) {
        Link a = links.get(i);
        Link b = links.get(j);
        if (a.body() != b.body()
            && (exempt == null || !exempt.contains(Set.of(a.name(), b.name())))) {
          Part one = parts.get(i);
          Part other = parts.get(j);
          double[] gaps = poses.stream().mapToDouble(pose -> gap(one, other, pose, FAR)).toArray();
          // Without an SRDF, links that touch across their own joint are meant to.
          boolean isMeant = exempt == null && areNeighbours(mechanism, a, b) && gaps[0] < 0;
          Arrays.sort(gaps);
          boolean grazes = gaps[POSES / 2] < TOUCHING && gaps[0] > -2 * excess;
          double room =
              gaps[POSES / 4] < FAR && gaps[0] > -2 * excess
                  ? Math.max(0, gaps[POSES / 4])
                  : Double.POSITIVE_INFINITY;
          (isMeant || grazes || gaps[POSES - 1] < 0 ? inseparable : pairs)
              .add(new Pair(i, j, room));
        }
      }
    }
    progress.accept(1);
    return new Cover(List.copyOf(parts), List.copyOf(pairs), List.copyOf(inseparable));
  }

  /** Returns how far spheres may stand out: 5 mm, but between 0.6 % and 2 % of a robot's length. */
  private static double excess(double length) {
    return Math.max(0.006 * length, Math.min(0.005, 0.02 * length));
  }

  /** Returns the longest way from a first joint through the others to the end of a link. */
  private static double length(Mechanism mechanism) {
    double[] ways = new double[mechanism.bodies().size()];
    for (int i = 1; i < ways.length; i++) {
      Body body = mechanism.bodies().get(i);
      ways[i] = body.parent() == 0 ? 0 : ways[body.parent()] + body.placement().origin().length();
    }
    double length = 1e-3;
    for (Link link : mechanism.links()) {
      Mesh shape = link.shape();
      for (int i = 0; i < shape.cornerCount() && (link.body() > 0 || ways.length == 1); i++) {
        length =
            Math.max(length, ways[link.body()] + link.placement().point(shape.corner(i)).length());
      }
    }
    return length;
  }

  /** Returns the bodies' frames in the neutral pose, and then in seeded ones within the limits. */
  private static List<List<Transform>> poses(Mechanism mechanism) {
    var random = new Random(1);
    double[] neutral = mechanism.neutral();
    List<List<Transform>> poses = new ArrayList<>(List.of(mechanism.poses(neutral)));
    while (poses.size() < POSES) {
      double[] positions = new double[neutral.length];
      for (int i = 0; i < positions.length; i++) {
        double lower = Math.max(mechanism.joints().get(i).lower(), neutral[i] - 2 * Math.PI);
        double upper = Math.min(mechanism.joints().get(i).upper(), neutral[i] + 2 * Math.PI);
        positions[i] = lower + random.nextDouble() * (upper - lower);
      }
      poses.add(mechanism.poses(positions));
    }
    return poses;
  }

  private static boolean areNeighbours(Mechanism mechanism, Link a, Link b) {
    return mechanism.bodies().get(Math.max(a.body(), b.body())).parent()
        == Math.min(a.body(), b.body());
  }

  private static double gap(Part a, Part b, List<Transform> pose, double cap) {
    Transform placement = pose.get(a.link.body()).inverse().times(pose.get(b.link.body()));
    return a.spheres.gap(b.spheres, placement, cap);
  }

  /** Returns the least gap of the pairs, given the bodies' frames. This is for occasional use. */
  public double selfGap(List<Transform> pose) {
    double least = Double.POSITIVE_INFINITY;
    for (Pair pair : pairs) {
      least = gap(parts.get(pair.first), parts.get(pair.second), pose, least);
    }
    return least;
  }
}
