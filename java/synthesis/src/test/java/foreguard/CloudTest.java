package foreguard;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.internal.expr.CloudGap;
import foreguard.internal.expr.Nodes;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.measured.PointCloud;
import foreguard.runtime.internal.proximity.CloudProbe;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CloudTest {
  private static final Expr ZERO = Expr.of(0);
  private static final Shape BODY = Shape.rectangle(ZERO, ZERO, ZERO, 0.6, 0.4);
  private static final double[] ORIGIN = new double[4];
  private static final String ROVER =
      """
      clouds: {laser: {max_age: 0.3, drift: 0.1}}
      states:
        x: {min: -3, max: 3}
        psi: {min: -pi, max: pi, periodic: true}
      inputs: {v: {min: -1, max: 1}, w: {min: -1, max: 1}}
      let: {room: 'gap(laser, rectangle(x, 0, psi, 0.6, 0.4))'}
      dynamics: {x: v, psi: w}
      constraint: room
      terminal: {set: [room >= 0.1]}
      horizon: 1
      steps: 4
      gamma: 0
      """;

  private static CloudProbe probe(Shape shape, Cloud cloud, double drift) {
    var gap = (CloudGap) shape.gap(CloudSource.of("laser", 1, drift)).node().gap();
    CloudProbe probe = gap.newProbe();
    probe.replace(cloud.points());
    return probe;
  }

  private static double gap(Cloud cloud) {
    return probe(BODY, cloud, 0).at(ORIGIN, 0);
  }

  private static Cloud points(double... xy) {
    return Cloud.of("laser", 0, 2, xy, 0);
  }

  private static Cloud walker(double x, double y, double vx, double vy) {
    return Cloud.of("laser", 0, 2, new double[] {x, y}, new double[1], new double[] {vx, vy});
  }

  /** The sensor is at (1, 0), and its first ray points along the world's x. */
  private static Cloud scan(double... ranges) {
    return Cloud.ofScan("laser", 0, ranges, -1, Math.PI, 0.2, 10, new double[] {1, 0, 1}, 0.01);
  }

  private static double forEver(Shape shape, Cloud cloud, double drift) {
    double[] range = new double[2];
    probe(shape, cloud, drift).bound(ORIGIN, new double[] {0, 0, 0, 3000}, 0, range);
    return range[0];
  }

  @Test
  void aScanIsReadAsRep117Says() {
    assertThat(gap(scan(2, NaN, 0.1, 11))).isCloseTo(2.69, within(1e-12));
    assertThat(gap(scan(POSITIVE_INFINITY, NEGATIVE_INFINITY))).isCloseTo(0.49, within(1e-12));
    assertThat(gap(scan(POSITIVE_INFINITY, NaN))).isEqualTo(CloudProbe.FAR);
  }

  @Test
  void whatShowsNothingIsNotClear() {
    for (Cloud cloud :
        List.of(scan(), scan(NaN, 0, 11), points(NaN, 1, 2, 1e300), walker(5, 0, NaN, 0))) {
      assertThat(cloud.isBlind()).isTrue();
      assertThat(gap(cloud)).isNegative();
    }
    assertThat(gap(points())).isEqualTo(CloudProbe.FAR);
    assertThat(gap(points(NaN, 0, 1, 0, POSITIVE_INFINITY, 0))).isCloseTo(0.7, within(1e-12));
  }

  @Test
  void theNearestPointIsFoundAmongDuplicatesAndAtEveryScale() {
    double[] xy = new double[60_000];
    Arrays.fill(xy, 2);
    var random = new Random(1);
    for (int i = 0; i < 2000; i++) {
      xy[i] = 2 + Math.scalb(random.nextDouble(), random.nextInt(-60, 90));
    }
    xy[30_000] = 1.3;
    xy[30_001] = 0;
    Cloud cloud = points(xy);
    assertThat(gap(cloud)).isCloseTo(1, within(1e-12));
    assertThat(cloud.points().position(probe(BODY, cloud, 0).nearest(ORIGIN, 0), 0)).isEqualTo(1.3);
    assertThat(probe(BODY, cloud, 0).at(new double[] {0, 2, 0, 0}, 0)).isCloseTo(1.7, within(1e-9));
  }

  @Test
  void aBoundForEverLosesNothingToPointsThatStayAway() {
    Shape corner =
        Shape.polygon(ZERO, ZERO, ZERO, -0.3, -0.2, 0.3, -0.2, 0.3, 0.2, 0, 0, -0.3, 0.2);
    for (Shape shape : List.of(BODY, corner)) {
      assertThat(forEver(shape, points(1, 0), 0)).isCloseTo(0.7, within(1e-8));
      assertThat(forEver(shape, walker(1, 0, 1, 3), 0.5)).isCloseTo(0.7, within(1e-8));
      assertThat(forEver(shape, walker(-9, -8, 1, 1), 0)).isCloseTo(Math.sqrt(0.125), within(1e-8));
      assertThat(forEver(shape, walker(900, 0, -1, 0), 0)).isNegative();
      assertThat(forEver(shape, points(1, 0), 0.01)).isNegative();
    }
  }

  @Test
  void aBoundOverAgesStillSeesThePointAtItsStart() {
    Shape wedge = Shape.polygon(ZERO, ZERO, ZERO, -0.3, -0.2, 0.3, 0, -0.3, 0.2);
    var random = new Random(1);
    double[] range = new double[2];
    for (int n = 0; n < 400; n++) {
      Cloud leaving = walker(0.1, 0, random.nextGaussian(), random.nextGaussian());
      double[] start = {0, 0, random.nextDouble(6), 0};
      CloudProbe probe = probe(n % 2 == 0 ? BODY : wedge, leaving, 0);
      probe.bound(start, new double[] {0, 0, start[2], Math.pow(10, n / 10.0)}, 0, range);
      assertThat(range[0]).isLessThanOrEqualTo(probe.at(start, 0));
    }
  }

  @Test
  void boundsHoldAtUtmCoordinatesAndUnixTimes() {
    var random = new Random(1);
    double[] range = new double[2];
    for (int n = 0; n < 400; n++) {
      double[] low = {8e5, 9e6 + random.nextDouble(), 0, 1.8e9 + random.nextDouble()};
      double[] high = {8e5, low[1] + random.nextDouble(), 0, low[3] + random.nextDouble()};
      double[] point = {8e5, 9e6 - 9 + random.nextDouble()};
      double[] velocity = {0, random.nextGaussian()};
      CloudProbe probe =
          probe(BODY, Cloud.of("laser", 1.8e9, 2, point, new double[1], velocity), 0);
      probe.bound(low, high, 0, range);
      for (int k = 0; k < 4; k++) {
        double[] pose = {8e5, (k < 2 ? low : high)[1], 0, (k % 2 == 0 ? low : high)[3]};
        double truth = pose[1] - point[1] - velocity[1] * (pose[3] - 1.8e9) - 0.2;
        assertThat(truth).isBetween(range[0], range[1]);
      }
    }
  }

  @Test
  void outliersOfEverySizeLeaveTheOtherPointsSorted() {
    var random = new Random(1);
    double[] xy = random.doubles(20_000, 1, 2).toArray();
    for (int i = 0; i < 1000; i++) {
      xy[i] = Math.scalb(random.nextGaussian(), random.nextInt(95));
    }
    PointCloud cloud = points(xy).points();
    int jumps = 0;
    for (int i = 1; i < cloud.tree().size(); i++) {
      jumps += Math.abs(cloud.position(i, 0) - cloud.position(i - 1, 0)) > 0.2 ? 1 : 0;
    }
    assertThat(jumps).isLessThan(1000);
  }

  @Test
  void hugeOutliersDoNotHideThePointsBesideThem() {
    Shape wedge = Shape.polygon(ZERO, ZERO, ZERO, -0.3, -0.2, 0.3, 0, -0.3, 0.2);
    var random = new Random(1);
    for (int n = 0; n < 300; n++) {
      double[] xy = random.doubles(2L * (3 + n % 30), -2, 2).toArray();
      double near = probe(wedge, points(Arrays.copyOfRange(xy, 4, xy.length)), 0).at(ORIGIN, 0);
      for (int i = 0; i < 4; i++) {
        xy[i] = Math.scalb(random.nextGaussian(), random.nextInt(40, 95));
      }
      assertThat(probe(wedge, points(xy), 0).at(ORIGIN, 0)).isEqualTo(near);
    }
  }

  @Test
  void badCloudsAreExplained() {
    assertThatThrownBy(() -> points(1, 2, 3)).hasMessageContaining("2 or 3 for each point");
    assertThatThrownBy(() -> Cloud.of("laser", NaN, 2, new double[2], 0))
        .hasMessageContaining("its time is NaN");
    assertThatThrownBy(() -> Cloud.of("laser", 0, 2, new double[2], -1))
        .hasMessageContaining("has the radius -1");
    assertThatThrownBy(() -> scan(new double[4_000_001]))
        .hasMessageContaining("over the limit of 4,000,000");
  }

  @Test
  void aProblemKeepsItsCloudsInItsTextAndItsHeadingUnwrapped() {
    Problem problem = Problem.parse(ROVER);
    Problem again = Problem.parse(problem.toBuilder().build().text());
    assertThat(again.clouds()).containsExactly(CloudSource.of("laser", 0.3, 0.1));
    assertThat(again.constraint().node()).isEqualTo(problem.constraint().node());
    assertThat(again.constraint().node().operand(2).isVariable()).isTrue();
    assertThat(Nodes.evaluate(again.constraint().node(), Map.of("x", 0.0, "psi", 0.0, "t", 0.0)))
        .isEqualTo(CloudProbe.FAR);
  }

  @Test
  void onlyTheOnlineFilterTakesClouds() {
    Problem problem = Problem.parse(ROVER);
    assertThatThrownBy(() -> Synthesis.of(problem).solve(0, 0)).hasMessageContaining("online");
    assertThatThrownBy(() -> problem.definition().requireTable()).hasMessageContaining("online");
    Map.of(
            "dynamics.x=v*room", "only in constraint and terminal",
            "parameters={t: 1}", "has that name; rename it",
            "constants={t: 1}", "rename the constant",
            "constraint=laser(x, 0)", "write gap(SHAPE, laser)",
            "constraint=gap(disc(room, 0, 1), laser)", "place it by the states alone",
            "constraint=gap(disc(x, 0, 1), lazer)", "a map or a cloud (laser)",
            "clouds.laser.max_age=0", "give a finite time above 0")
        .forEach(
            (change, message) ->
                assertThatThrownBy(
                        () ->
                            Problem.parse(
                                ROVER, Map.of(change.split("=", 2)[0], change.split("=", 2)[1])))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContaining(message));
  }
}
