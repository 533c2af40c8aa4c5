package foreguard.robot;

import static org.assertj.core.api.Assertions.assertThat;

import foreguard.internal.robot.cover.Linkages;
import foreguard.internal.robot.solid.Vec;
import foreguard.robot.Robot.LinkPair;
import foreguard.robot.Robot.Sphere;
import foreguard.runtime.internal.arm.Linkage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CoverTest {
  private static final Robot ARM =
      Robot.from(Urdfs.ARM).srdf(Urdfs.ARM.resolveSibling("arm.srdf")).load();
  private static final Linkage FLAT = Linkages.of(ARM.mechanism(), ARM.cover());

  private static Vec centre(Sphere sphere) {
    return new Vec(sphere.x(), sphere.y(), sphere.z());
  }

  private static boolean holds(List<Sphere> spheres, Vec point) {
    return spheres.stream().anyMatch(sphere -> centre(sphere).distance(point) <= sphere.radius());
  }

  /** The signed distances are closed forms. The mesh is the box without its two ends. */
  @ParameterizedTest
  @CsvSource({
    "box,size='0.1 0.1 0.2'",
    "mesh,filename='tube.obj'",
    "cylinder,radius='0.05' length='0.2'",
    "capsule,radius='0.05' length='0.1'"
  })
  void theSpheresHoldTheSolidAndLittleMore(String kind, String sizes, @TempDir Path folder)
      throws IOException {
    Files.writeString(
        folder.resolve("tube.obj"),
        """
        v .05 .05 -.1
        v -.05 .05 -.1
        v -.05 -.05 -.1
        v .05 -.05 -.1
        v .05 .05 .1
        v -.05 .05 .1
        v -.05 -.05 .1
        v .05 -.05 .1
        f 1 2 6 5
        f 2 3 7 6
        f 3 4 8 7
        f 4 1 5 8
        """);
    String metreLong =
        Urdfs.solid("a", "<" + kind + " " + sizes + "/>")
            + "<link name='b'/>"
            + Urdfs.solid("c", "<sphere radius='0.01'/>")
            + Urdfs.joint("a", "b", "continuous", "")
            + Urdfs.joint("b", "c", "fixed", "<origin xyz='1 0 0'/>");
    List<Sphere> spheres = Robot.from(Urdfs.write(folder, metreLong)).load().spheres(0);
    assertThat(spheres).filteredOn(sphere -> sphere.link().equals("c")).hasSize(1);
    var random = new Random(1);
    for (int i = 0; i < 5000; i++) {
      var p =
          new Vec(
              random.nextDouble(-0.06, 0.06),
              random.nextDouble(-0.06, 0.06),
              random.nextDouble(-0.11, 0.11));
      double across = Math.hypot(p.x(), p.y());
      double outside =
          switch (kind) {
            case "cylinder" -> Math.max(across - 0.05, Math.abs(p.z()) - 0.1);
            case "capsule" -> Math.hypot(across, Math.max(0, Math.abs(p.z()) - 0.05)) - 0.05;
            default ->
                Math.max(Math.max(Math.abs(p.x()), Math.abs(p.y())) - 0.05, Math.abs(p.z()) - 0.1);
          };
      if (outside <= 0 || outside > 0.009) {
        assertThat(holds(spheres, p)).as("%s", p).isEqualTo(outside <= 0);
      }
    }
  }

  @Property(tries = 10, seed = "1")
  void facesAreHeld(@ForAll long seed) {
    var random = new Random(seed);
    double[] q =
        ARM.joints().stream().mapToDouble(j -> random.nextDouble(j.lower(), j.upper())).toArray();

    for (String link : ARM.links()) {
      var spheres = ARM.spheres(q).stream().filter(sphere -> sphere.link().equals(link)).toList();
      double[] corners = ARM.triangles(link, q);
      int at = 9 * random.nextInt(corners.length / 9);
      Vec point = Vec.of(corners, at);

      for (int k = 0; k < 30; k++) {
        assertThat(holds(spheres, point)).isTrue();
        point =
            point.plus(Vec.of(corners, at + 3 * (k % 3)).minus(point).times(random.nextDouble()));
      }
    }
  }

  @Test
  void eachNodeHoldsItsLeaves() {
    List<List<Integer>> leaves = new ArrayList<>();
    for (int node = FLAT.seconds().length - 1; node >= 0; node--) {
      int second = FLAT.seconds()[node];
      List<Integer> below = new ArrayList<>(second < 0 ? List.of(node) : leaves.get(0));
      below.addAll(second < 0 ? List.of() : leaves.get(second - node - 1));
      leaves.add(0, below);
      for (int leaf : below) {
        double apart = Vec.of(FLAT.spheres(), 4 * node).distance(Vec.of(FLAT.spheres(), 4 * leaf));
        assertThat(apart + FLAT.spheres()[4 * leaf + 3])
            .isLessThanOrEqualTo(FLAT.spheres()[4 * node + 3]);
      }
    }
  }

  @Test
  void withoutAnSrdfOnlyLinksThatTouchByDesignGoUnguarded() {
    List<Double> shares = new ArrayList<>();
    Robot bare = Robot.from(Urdfs.ARM).progress(shares::add).load();
    assertThat(shares).isSorted().hasSizeGreaterThan(2).endsWith(1.0);
    assertThat(bare.spheres(bare.neutral())).isEqualTo(ARM.spheres(ARM.neutral()));
    assertThat(bare.inseparablePairs()).contains(new LinkPair("upper_arm", "forearm"));
    assertThat(bare.guardedPairs())
        .contains(new LinkPair("base", "hand"), new LinkPair("left_finger", "right_finger"));
    assertThat(ARM.inseparablePairs()).isEmpty();
    assertThat(ARM.guardedPairs()).hasSize(21 - 7);
    assertThat(ARM.selfGap(0, 0.5, 1, 0.5, 0)).isPositive();
    assertThat(ARM.selfGap(0, 1.2, 2.8, 0, 0)).isNegative();
  }
}
