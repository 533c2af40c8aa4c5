package foreguard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.internal.expr.CloudGap;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.runtime.internal.measured.Probe;
import foreguard.testing.Polygons;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Gaps against plain geometry, on random shapes, maps and clouds. */
class GapPropertiesTest {
  private static final double ROUNDING = 1e-8;

  /** A disc, or else corners in the shape's own axes. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Form(double radius, double[] corners, boolean isRectangle) {
    /** Every fourth is a disc, every fourth a rectangle, and the rest are stars, or a U. */
    static Form random(Random random, double size) {
      int kind = random.nextInt(8);
      if (kind < 2) {
        return new Form(kind * size * random.nextDouble(), new double[0], false);
      }
      double a = size * random.nextDouble(0.3, 1);
      double b = size * random.nextDouble(0.01, 1);
      if (kind < 4) {
        return new Form(0, new double[] {a, b, -a, b, -a, -b, a, -b}, true);
      }
      if (kind == 4) {
        double[] u = {-a, -b, 0, -b, a, -b, a, b, a / 2, b, a / 2, 0, -a / 2, 0, -a / 2, b, -a, b};
        return new Form(0, u, false);
      }
      double[] star = new double[2 * random.nextInt(4, 10)];
      double turn = random.nextBoolean() ? 2 * Math.PI : -2 * Math.PI;
      for (int k = 0; k < star.length; k += 2) {
        double angle = turn * (k + random.nextDouble()) / star.length;
        double radius = size * random.nextDouble(0.2, 1);
        star[k] = b + radius * Math.cos(angle);
        star[k + 1] = radius * Math.sin(angle);
      }
      return new Form(0, star, false);
    }

    Shape at(double... pose) {
      Expr x = Expr.of(pose[0]);
      Expr y = Expr.of(pose[1]);
      Expr angle = Expr.of(pose[2]);
      return isRectangle
          ? Shape.rectangle(x, y, angle, 2 * corners[0], 2 * corners[1])
          : isDisc() ? Shape.disc(x, y, radius) : Shape.polygon(x, y, angle, corners);
    }

    boolean isDisc() {
      return corners.length == 0;
    }

    double[][] placed(double[] pose) {
      return Polygons.placed(pose[0], pose[1], pose[2], corners);
    }

    double toPoint(double[] pose, double... point) {
      return isDisc()
          ? Math.hypot(point[0] - pose[0], point[1] - pose[1]) - radius
          : Polygons.distance(point, placed(pose));
    }

    double toPolygon(double[] pose, double[][] polygon) {
      return isDisc()
          ? Polygons.distance(pose, polygon) - radius
          : Polygons.distance(placed(pose), polygon);
    }

    /** Returns the distance to the outside of a fence, or a negative number. */
    double inside(double[] pose, Form fence, double[] place) {
      double[][] points = isDisc() ? new double[][] {pose} : placed(pose);
      double least =
          Arrays.stream(points).mapToDouble(p -> -fence.toPoint(place, p)).min().orElseThrow();
      double[][] posts = fence.placed(place);
      for (int k = 0; k < posts.length && !isDisc(); k++) {
        double[][] edge = {posts[k], posts[(k + 1) % posts.length]};
        least = Math.min(least, Polygons.distance(points, edge));
      }
      return least - radius;
    }
  }

  private static double[] pose(Random random, double reach) {
    double x = random.nextDouble(-reach, reach);
    return new double[] {x, random.nextDouble(-reach, reach), random.nextDouble(-7, 7), 1.5};
  }

  private static double value(Node gap) {
    return Nodes.evaluate(gap, Map.of());
  }

  /** Returns what a formula may lose round a corner, which near contact is under 1 cm. */
  private static double shortfall(double truth) {
    return Math.max(0.01, 0.035 * truth);
  }

  private static void assertNear(double gap, double truth, double shortfall) {
    if (truth < 0) {
      assertThat(gap).isNegative();
    } else {
      assertThat(gap).isBetween(truth - shortfall - ROUNDING, truth + ROUNDING);
    }
  }

  /** Checks the bounds on a random box about a pose, and returns how far below it they reach. */
  private static double checkBounds(Probe probe, double[] pose, double width, Random random) {
    double[] half = random.doubles(4, 0, width).toArray();
    double[] low = IntStream.range(0, 4).mapToDouble(k -> pose[k] - half[k]).toArray();
    double[] high = IntStream.range(0, 4).mapToDouble(k -> pose[k] + half[k]).toArray();
    double[] range = new double[2];
    probe.bound(low, high, 0, range);
    double least = Double.POSITIVE_INFINITY;
    for (int n = 0; n < 32; n++) {
      double[] at = new double[4];
      for (int k = 0; k < 4; k++) {
        at[k] = pose[k] + half[k] * (n < 16 ? 2 * (n >> k & 1) - 1 : random.nextDouble(-1, 1));
      }
      double gap = probe.at(at, 0);
      if (!(gap >= range[0] && gap <= range[1])) {
        assertThat(gap).isBetween(range[0], range[1]);
      }
      least = Math.min(least, gap);
    }
    return least > 4 * width ? least - range[0] : 0;
  }

  @Property(tries = 250, seed = "1")
  void anyTwoShapesAreNearlyTheirDistanceApart(@ForAll long seed) {
    var random = new Random(seed);
    Form one = Form.random(random, 1);
    Form other = Form.random(random, 3);
    double[] p = pose(random, 2.5);
    double[] q = pose(random, 0.1);
    double truth =
        other.isDisc() ? one.toPoint(p, q) - other.radius : one.toPolygon(p, other.placed(q));
    assertNear(value(one.at(p).gap(other.at(q)).node()), truth, shortfall(truth));
  }

  @Property(tries = 250, seed = "2")
  void aShapeKnowsItsDistanceToAFence(@ForAll long seed) {
    var random = new Random(seed);
    Form body = Form.random(random, 0.4);
    Form fence = Form.random(random, 4);
    double[] p = pose(random, 1.5);
    double[] q = pose(random, 0.1);
    double truth = body.inside(p, fence, q);
    assertNear(value(fence.at(q).outside().gap(body.at(p)).node()), truth, shortfall(truth));
  }

  @Property(tries = 60, seed = "3")
  void theGapToACloudIsExactAndItsBoundsAreTight(@ForAll long seed) {
    var random = new Random(seed);
    Form body = Form.random(random, 0.5);
    int count = random.nextInt(8) == 0 ? 4200 : 1 + random.nextInt(150);
    int dimensions = 2 + random.nextInt(2);
    double drift = random.nextInt(2) * 0.1;
    double[] points = random.doubles((long) count * dimensions, -6, 6).toArray();
    double[] radii = random.doubles(count, 0, 0.1).toArray();
    double[] speeds = random.doubles((long) random.nextInt(2) * points.length, -1, 1).toArray();
    Node gap = body.at(0, 0, 0).gap(CloudSource.of("seen", 1, drift)).node();
    Probe probe = gap.gap().proximity().newProbe();
    probe.replace(Cloud.of("seen", 1, dimensions, points, radii, speeds).points());
    for (int n = 0; n < 6; n++) {
      double[] pose = pose(random, 8);
      double truth = Double.POSITIVE_INFINITY;
      for (int i = 0, at = 0; i < count; i++, at += dimensions) {
        double x = points[at] + (speeds.length == 0 ? 0 : speeds[at] / 2);
        double y = points[at + 1] + (speeds.length == 0 ? 0 : speeds[at + 1] / 2);
        truth = Math.min(truth, body.toPoint(pose, x, y) - radii[i] - drift / 2);
      }
      assertThat(probe.at(pose, 0)).isCloseTo(truth, within(ROUNDING));
      assertThat(checkBounds(probe, pose, 0.02, random)).isLessThan(0.02);
      checkBounds(probe, pose, 0.1 + n, random);
    }
  }

  @Property(tries = 40, seed = "7")
  void theNearestPointOfADenseWallIsFoundAsABodyDrivesThroughIt(@ForAll long seed) {
    var random = new Random(seed);
    Form body = Form.random(random, 0.5);
    double[] points = new double[3 * (random.nextInt(4) == 0 ? 4200 : 400)];
    for (int at = 0; at < points.length; at += 3) {
      points[at] = random.nextDouble(-1, 1);
      points[at + 1] = points[at] / 2 + 0.005 * random.nextGaussian();
      points[at + 2] = random.nextDouble(2);
    }
    Probe probe =
        body.at(0, 0, 0).gap(CloudSource.of("seen", 1, 0)).node().gap().proximity().newProbe();
    probe.replace(Cloud.of("seen", 0, 3, points, 0.02).points());
    for (double y = -1.2; y < 0.2; y += 0.3) {
      double[] pose = {random.nextDouble(-1, 1), y, random.nextDouble(7), 0};
      double truth = Double.POSITIVE_INFINITY;
      for (int at = 0; at < points.length; at += 3) {
        truth = Math.min(truth, body.toPoint(pose, points[at], points[at + 1]) - 0.02);
      }
      assertThat(probe.at(pose, 0)).isCloseTo(truth, within(ROUNDING));
      checkBounds(probe, pose, random.nextDouble(0.2), random);
    }
  }

  @Property(tries = 40, seed = "4")
  void theGapsInSpaceAreExact(@ForAll long seed) {
    var random = new Random(seed);
    double[] half = random.nextBoolean() ? random.doubles(3, 0.1, 1).toArray() : new double[3];
    double radius = half[0] == 0 ? 0.4 : 0;
    double[] pose = pose(random, 2);
    Expr[] at = Arrays.stream(pose).mapToObj(Expr::of).toArray(Expr[]::new);
    Shape body =
        radius > 0
            ? Shape.sphere(at[0], at[1], at[2], radius)
            : Shape.box(at[0], at[1], at[2], 2 * half[0], 2 * half[1], 2 * half[2]);
    double[] points = random.doubles(180, -5, 5).toArray();
    double[] speeds = random.doubles(180, -1, 1).toArray();
    Node gap = body.gap(CloudSource.of("seen", 1, 0)).node();
    double truth = Double.POSITIVE_INFINITY;
    for (int i = 0; i < points.length; i += 3) {
      double square = 0;
      for (int k = 0; k < 3; k++) {
        double nearest = Math.max(pose[k] - half[k], Math.min(pose[k] + half[k], points[i + k]));
        square += Math.pow(points[i + k] - nearest, 2);
      }
      List<Node> point = Arrays.stream(points, i, i + 3).mapToObj(Node::constant).toList();
      double distance = square > 0 ? Math.sqrt(square) - radius : -1;
      assertNear(value(((CloudGap) gap.gap()).toPoint(gap.operands(), point)), distance, 0);
      truth = Math.min(truth, distance);
    }
    Probe probe = gap.gap().proximity().newProbe();
    probe.replace(Cloud.of("seen", pose[3], 3, points, new double[1], speeds).points());
    assertNear(probe.at(pose, 0), truth, 0);
    assertThat(checkBounds(probe, pose, 0.02, random)).isLessThan(0.01);
    checkBounds(probe, pose, 3, random);
  }

  @Property(tries = 30, seed = "5")
  void theGapToAMapIsExactAndItsCoverIsNeverAbove(@ForAll long seed) {
    var random = new Random(seed);
    double cell = random.nextDouble(0.05, 0.3);
    double yaw = random.nextDouble(-3, 3);
    boolean[][] free = new boolean[30][30];
    List<double[][]> blocks = new ArrayList<>();
    Arrays.stream(free).forEach(row -> Arrays.fill(row, true));
    for (int k = 0; k < 4; k++) {
      int i = random.nextInt(20);
      int j = random.nextInt(20);
      int right = i + (k % 2 == 0 ? 1 : 10);
      int top = j + (k / 2 == 0 ? 1 : 10);
      IntStream.range(j, top).forEach(row -> Arrays.fill(free[row], i, right, false));
      double[] own =
          DoubleStream.of(i, j, right, j, right, top, i, top).map(u -> u * cell).toArray();
      blocks.add(Polygons.placed(0, 0, yaw, own));
    }
    double side = 30 * cell;
    var rim = new Form(0, new double[] {0, 0, side, 0, side, side, 0, side}, false);
    var map = OccupancyMap.of("room", free, cell, 0, 0, yaw);
    Form body = Form.random(random, 3 * cell);
    Node gap = body.at(0, 0, 0).gap(OccupancyMap.of("room", new byte[1], 1, cell, 9, 9, 0)).node();
    Probe probe = gap.gap().proximity().newProbe();
    probe.replace(map.distances);
    Node cover = body.at(0, 0, 0).gap(map).node();
    for (int n = 0; n < 12; n++) {
      double[] centre = Polygons.placed(0, 0, yaw, random.doubles(2, -cell, side).toArray())[0];
      double[] pose = {centre[0], centre[1], body.isDisc() ? 0 : random.nextDouble(7), 0};
      double truth = body.inside(pose, rim, new double[] {0, 0, yaw});
      for (double[][] block : blocks) {
        truth = Math.min(truth, body.toPolygon(pose, block));
      }
      assertNear(probe.at(pose, 0), truth, 0);
      List<Node> constants = Arrays.stream(pose, 0, 3).mapToObj(Node::constant).toList();
      // The discs' excess, and the map's own shortfall midway between two walls.
      assertNear(value(cover.gap().standIn(constants)), truth, cell * (0.08 + 0.71));
      assertThat(checkBounds(probe, pose, 0.02, random)).isLessThan(0.02);
      checkBounds(probe, pose, 0.01 + n * cell / 2, random);
    }
  }

  @Property(tries = 50, seed = "8")
  void nearContactACoverLosesLittleEvenInATightPlace(@ForAll long seed) {
    var random = new Random(seed);
    Form body = Form.random(random, 0.35);
    Assume.that(!body.isDisc());
    double[] pose = {random.nextDouble(0.8, 0.85), 0.8, random.nextInt(2) * random.nextDouble(7)};
    double spare = random.nextDouble(0.025);
    boolean[][] free = new boolean[32][32];
    double truth = Double.POSITIVE_INFINITY;
    for (int k = 0; k < 32 * 32; k++) {
      int row = k / 32;
      double[][] cell = Polygons.rectangle((k % 32 + 0.5) / 20, (row + 0.5) / 20, 0, 0.05, 0.05);
      double distance = body.toPolygon(pose, cell);
      free[row][k % 32] = distance <= spare;
      truth = distance <= spare ? truth : Math.min(truth, distance);
    }
    Node gap = body.at(pose).gap(OccupancyMap.of("room", free, 0.05, 0, 0, 0)).node();
    double cover = value(gap.gap().standIn(gap.operands()));
    assertThat(cover).isBetween(Math.min(truth, 0.025) - (body.isRectangle ? 0.01 : 0.0125), truth);
  }

  @Property(tries = 60, seed = "6")
  void besideOneWallACoverIsWithinAFifthOfACell(@ForAll long seed) {
    var random = new Random(seed);
    Form body = Form.random(random, 0.5);
    double[] pose = {2, 2, body.isDisc() ? 0 : random.nextDouble(7)};
    double truth = random.nextDouble(0.1);
    pose[1] += truth - body.toPolygon(pose, Polygons.rectangle(2, -1, 0, 9, 2));
    Node gap = body.at(pose).gap(OccupancyMap.of("room", new byte[6400], 80, 0.05, 0, 0, 0)).node();
    assertNear(value(gap.gap().standIn(gap.operands())), truth, 0.01);
  }
}
