package foreguard.robot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.internal.robot.cover.Linkages;
import foreguard.robot.Robot.Sphere;
import foreguard.runtime.internal.arm.ArmProbe;
import foreguard.runtime.internal.arm.Linkage;
import foreguard.runtime.internal.measured.PointCloud;
import java.util.Arrays;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** The robot's gaps against a look at every sphere. The gripper slides, and has a mimic. */
class ProbeTest {
  private static final Robot ARM = Robot.from(Urdfs.ARM).load();
  private static final Linkage LINKAGE = Linkages.of(ARM.mechanism(), ARM.cover());
  private static final int JOINTS = 5;

  /** Takes the distance from a sphere's centre, less the target's pose. */
  private static ToDoubleFunction<double[]> least(ToDoubleBiFunction<Sphere, double[]> distance) {
    return pose ->
        ARM.spheres(Arrays.copyOf(pose, JOINTS)).stream()
            .filter(sphere -> !sphere.link().equals("base"))
            .mapToDouble(
                sphere ->
                    distance.applyAsDouble(sphere, Arrays.copyOfRange(pose, JOINTS, pose.length))
                        - sphere.radius())
            .min()
            .orElseThrow();
  }

  private static double length(double x, double y, double z) {
    return Math.sqrt(x * x + y * y + z * z);
  }

  @Property(tries = 8, seed = "1")
  void toItself(@ForAll long seed) {
    check(ArmProbe.toItself(LINKAGE), ARM::selfGap, 0, new Random(seed));
  }

  @Property(tries = 8, seed = "2")
  void toACube(@ForAll long seed) {
    var probe = ArmProbe.toSolid(LINKAGE, new double[] {0.2, 0.2, 0.2}, 0, false);
    ToDoubleBiFunction<Sphere, double[]> distance =
        (sphere, centre) -> {
          double x = Math.abs(sphere.x() - centre[0]) - 0.1;
          double y = Math.abs(sphere.y() - centre[1]) - 0.1;
          double z = Math.abs(sphere.z() - centre[2]) - 0.1;
          return length(Math.max(0, x), Math.max(0, y), Math.max(0, z))
              + Math.min(0, Math.max(x, Math.max(y, z)));
        };
    check(probe, least(distance), 3, new Random(seed));
  }

  @Property(tries = 8, seed = "3")
  void toTheOutsideOfASphere(@ForAll long seed) {
    check(
        ArmProbe.toSolid(LINKAGE, new double[3], 1, true),
        least(
            (ball, centre) ->
                1 - length(ball.x() - centre[0], ball.y() - centre[1], ball.z() - centre[2])),
        3,
        new Random(seed));
  }

  @Property(tries = 8, seed = "4")
  void toPointsThatMoveAndDrift(@ForAll long seed) {
    var random = new Random(seed);
    double[] p = random.doubles(60, -0.7, 0.7).toArray();
    double[] v = random.doubles(60, -0.5, 0.5).toArray();
    var probe = ArmProbe.toCloud(LINKAGE, "seen", 0.05);
    probe.replace(new PointCloud("seen", -1, 3, p, new double[] {0.01}, v));
    ToDoubleBiFunction<Sphere, double[]> distance =
        (ball, time) -> {
          double t = time[0] + 1;
          return IntStream.iterate(0, at -> at < p.length, at -> at + 3)
                  .mapToDouble(
                      at ->
                          length(
                              ball.x() - p[at] - t * v[at],
                              ball.y() - p[at + 1] - t * v[at + 1],
                              ball.z() - p[at + 2] - t * v[at + 2]))
                  .min()
                  .orElseThrow()
              - 0.01
              - 0.05 * t;
        };
    check(probe, least(distance), 1, random);
  }

  private static void check(
      ArmProbe probe, ToDoubleFunction<double[]> exact, int more, Random random) {
    double[] pose =
        DoubleStream.concat(
                ARM.joints().stream().mapToDouble(j -> random.nextDouble(j.lower(), j.upper())),
                random.doubles(more, -0.5, 0.5))
            .toArray();
    double gap = probe.at(pose, 0);
    assertThat(gap).isCloseTo(exact.applyAsDouble(pose), within(1e-12));
    checkSlopes(probe, pose, gap);
    for (double size : new double[] {1e-4, 0.03, 1}) {
      double[] low = Arrays.stream(pose).map(x -> x - size * random.nextInt(2)).toArray();
      double[] high = Arrays.stream(pose).map(x -> x + size * random.nextInt(2)).toArray();
      double[] range = new double[2];
      probe.bound(low, high, 0, range);
      assertThat(range[1] - range[0]).isLessThan(40 * size);
      for (int k = 0; k < 20; k++) {
        double[] corner =
            IntStream.range(0, pose.length)
                .mapToDouble(i -> random.nextBoolean() ? low[i] : high[i])
                .toArray();
        assertThat(probe.at(corner, 0)).isBetween(range[0], range[1]);
      }
      double whole = range[0];
      probe.bound(low, high, 0, 0.02, range);
      assertThat(range[0]).isCloseTo(Math.min(0.02, whole), within(1e-12));
    }
  }

  /** The nearest contact has the gap's own slopes. */
  private static void checkSlopes(ArmProbe probe, double[] pose, double gap) {
    double[] found = new double[pose.length];
    double[] none = new double[JOINTS];
    probe.report(
        pose,
        0,
        gap + 1e-9,
        none,
        none,
        (pair, value, room, doubt, slopes) -> System.arraycopy(slopes, 0, found, 0, found.length));
    for (int i = 0; i < pose.length; i++) {
      double[] moved = pose.clone();
      moved[i] += 1e-8;
      assertThat(found[i]).isCloseTo((probe.at(moved, 0) - gap) / 1e-8, within(1e-3));
    }
  }
}
