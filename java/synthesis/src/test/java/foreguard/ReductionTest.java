package foreguard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import foreguard.runtime.Barrier;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.QueryStatus;
import foreguard.runtime.SafetyFilter;
import foreguard.runtime.internal.table.GridTable;
import foreguard.testing.Fixtures;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReductionTest {
  private static final Path BICYCLE = Fixtures.example("world/bicycle-reduced.yaml");

  private static final String PUCK =
      PoseTest.PUCK
              .replace("x: {min: -4, max: 4", "x: {min: 0, max: 4")
              .replace("y: {min: -4, max: 4, points: 5}", "y: {min: 0, max: 0, points: 1}")
          + """
          reduce:
            x: hypot(x, y)
            y: 0
            vx: (x*vx + y*vy)/hypot(x, y)
            vy: (x*vy - y*vx)/hypot(x, y)
          """;

  /** Multilinear in the reduced states, so that interpolation is exact. */
  private static final BarrierTable EXACT = Fixtures.table(PUCK, z -> z[0] * (1 + z[2]) - 2);

  private static double exact(double... s) {
    return Math.hypot(s[0], s[1]) + s[0] * s[2] + s[1] * s[3] - 2;
  }

  private static void assertRefused(Map<String, String> changes, String words) {
    assertThatThrownBy(() -> Problem.load(BICYCLE, changes))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("reduce", "x=", words);
  }

  @Test
  void theReducedBicycleMeetsTheFullOnesReference(@TempDir Path folder) throws IOException {
    Synthesis.of(Problem.load(BICYCLE)).run().table().save(folder.resolve("t.npz"));
    BarrierTable table = BarrierTable.load(folder.resolve("t.npz"));
    double[] errors =
        Files.readAllLines(Fixtures.example("reference/bicycle-20.csv")).stream()
            .skip(1)
            .map(row -> Arrays.stream(row.split(",")).mapToDouble(Double::parseDouble).toArray())
            .mapToDouble(row -> Math.abs(table.value(row[0], row[1], row[2]) - row[3]))
            .sorted()
            .toArray();
    assertThat(errors[errors.length / 2]).isLessThanOrEqualTo(0.02);
    assertThat(errors[errors.length - 1]).isLessThanOrEqualTo(0.2);
    assertThat(GridTable.dataOf(table).formatVersion()).isEqualTo(2);
    assertThat(table.value(0, 0, 1)).isCloseTo(-6, within(0.01));
    assertThat(table.gradient(new double[] {0, 0, 1}, new double[3])).isEqualTo(QueryStatus.OK);
  }

  @Test
  void falseMapsAreRefusedWithAState() {
    assertRefused(Map.of("constraint", "hypot(x, 1.01*y) - r"), "the constraint is");
    assertRefused(
        Map.of("constraint", "min(hypot(x, y) - r, 10*hypot(x + 9, y - 9) - 1)"),
        "the constraint is");
    assertRefused(Map.of("reduce.y", "null"), "the constraint is");
    assertRefused(Map.of("reduce.y", "0.5"), "misses an axis of one point");
    assertRefused(Map.of("reduce.x", "sqrt(x)"), "not finite");
    assertRefused(Map.of("terminal.set", "[x >= 15]"), "is not in the terminal set, but its image");
    assertRefused(Map.of("dynamics.y", "v*sin(psi + beta) + 0.01"), "the motions at");
    assertRefused(Map.of("states.x.min", "-21.5", "states.x.max", "-1"), "off the grid");
    String ring = "[\"hypot(x, y) >= 15\"]";
    assertRefused(
        Map.of("terminal.set", ring, "reduce.psi", "psi + atan2(y, x)"), "the motions at");
    assertRefused(Map.of("terminal.set", ring, "reduce.psi", "null"), "the motions at");
    assertThatThrownBy(() -> Problem.parse(PUCK, Map.of("input_constraints", "null")))
        .hasMessageContaining("the motions at");
  }

  @Test
  void aMirroredMapHoldsOnlyIfTheInputsAreMirroredToo() {
    String mirrored = "atan2(y, x) - psi";
    Problem problem = Problem.load(BICYCLE, Map.of("reduce.psi", mirrored));
    assertThat(Problem.parse(problem.toBuilder().build().text()).definition().reduction())
        .isEqualTo(problem.definition().reduction());
    assertRefused(Map.of("reduce.psi", mirrored, "inputs.steer.min", "-0.1"), "the motions at");
  }

  @Test
  void queriesAndDerivativesTakeTheFullStateOnAnyThread() {
    IntStream.range(0, 400)
        .parallel()
        .forEach(
            seed -> {
              var random = new Random(seed * 7919L);
              double[] s = random.doubles(4, -1.4, 1.4).toArray();
              double[] d = random.doubles(4, -1, 1).toArray();
              double r = Math.hypot(s[0], s[1]);
              double[] slopes = {s[0] / r + s[2], s[1] / r + s[3], s[0], s[1]};
              double[] gradient = new double[4];
              assertThat(EXACT.value(s)).isCloseTo(exact(s), within(1e-12));
              assertThat(EXACT.gradient(s, gradient)).isEqualTo(QueryStatus.OK);
              assertThat(gradient).containsExactly(slopes, within(1e-6));
              assertThat(EXACT.directionalDerivative(s, d))
                  .isCloseTo(
                      IntStream.range(0, 4).mapToDouble(i -> d[i] * slopes[i]).sum(), within(1e-6));
            });
  }

  @Test
  void theOriginAndTheEdgesAreHandled() {
    double[] origin = {0, 0, 0.5, 1};
    assertThat(EXACT.value(origin)).isEqualTo(-2);
    assertThat(EXACT.value(1e-200, -1e-200, 0.5, 1)).isEqualTo(-2);
    assertThat(EXACT.directionalDerivative(origin, new double[] {-3, 4, 0, 0}))
        .isCloseTo(5 - 1.5 + 4, within(1e-4));
    assertThat(EXACT.directionalDerivative(origin, new double[] {0, 0, 1, 0})).isZero();
    assertThat(EXACT.status(0, -4, 0, 0)).isEqualTo(QueryStatus.OK);
    assertThat(EXACT.directionalDerivative(new double[] {0, -4, 0, 0}, new double[] {0, -1, 0, 0}))
        .isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(EXACT.status(3, 3, 0, 0)).isEqualTo(QueryStatus.OUTSIDE);
    assertThat(EXACT.status(1, Double.NaN, 0, 0)).isEqualTo(QueryStatus.INVALID);
    assertThat(GridTable.dataOf(EXACT).extent().axes())
        .extracting(axis -> List.of(axis.min(), axis.max()))
        .containsExactly(List.of(-4., 4.), List.of(-4., 4.), List.of(-2., 2.), List.of(-2., 2.));
  }

  @Test
  void aTranslationLosesItsAxis() {
    String wall =
        Fixtures.VEHICLE
                .replace("hypot(x, y)", "x")
                .replace("y: {min: -4, max: 4, points: 5}", "y: {min: 0, max: 0, points: 1}")
            + "reduce: {y: 0}";
    BarrierTable table = Fixtures.table(wall, z -> z[0] - 3);
    double[] gradient = new double[3];
    assertThat(table.value(4, 1e6, 0)).isEqualTo(1);
    assertThat(table.status(4, Double.NaN, 0)).isEqualTo(QueryStatus.INVALID);
    assertThat(table.gradient(new double[] {4, -50, 0}, gradient)).isEqualTo(QueryStatus.OK);
    assertThat(gradient).containsExactly(new double[] {1, 0, 0}, within(1e-9));
  }

  @Test
  void queriesAndTheStepsBesideATurningBarrierAllocateNothing() {
    String posed = PUCK + "pose: {x: x, y: y, vectors: [[vx, vy]]}";
    BarrierTable table = Fixtures.table(posed, z -> z[0] + z[2] - 1.5);
    SafetyFilter filter = SafetyFilter.builder(table).watch(false).build();
    Barrier barrier = filter.add(table);
    double[] state = {-2, 0.5, 0.7, 0};
    double[] baseline = {1, 0};
    double[] input = new double[2];
    double[] gradient = new double[4];
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    // The JVM itself allocates a little when it first runs or compiles a method.
    long least = Long.MAX_VALUE;
    for (int round = 0; round < 20; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int step = 0; step < 10; step++) {
        barrier.turn(step, 0.3).at("x", 0.01 * step, 0.1);
        filter.step(step, state, baseline, input);
        table.gradient(state, gradient);
      }
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertThat(least).isZero();
    assertThat(input).isNotEqualTo(baseline);
  }

  @Test
  void onlyTheOutsideOfARingIsFarAway() {
    BarrierTable ring = Fixtures.table(PUCK.replace("x: {min: 0,", "x: {min: 2,"), z -> z[0] - 1);
    SafetyFilter filter = SafetyFilter.builder(ring).plans(false).build();
    Barrier disc = filter.add(ring).at("x", 10).at("y", 10);
    double[] input = new double[2];
    assertThat(filter.step(0, new double[] {7, 7, 0, 0}, input, input).isSafe()).isTrue();
    assertThat(disc.isActive()).isFalse();
    filter.step(0, new double[] {10, 7, 0, 0}, input, input);
    assertThat(disc.value()).isCloseTo(2, within(1e-12));
    assertThat(filter.step(0, new double[] {10, 8.5, 0, 0}, input, input))
        .isEqualTo(FilterStatus.OUTSIDE_TABLE);
    assertThat(filter.step(0, new double[] {10, 7, 3, 0}, input, input))
        .isEqualTo(FilterStatus.OUTSIDE_TABLE);
  }
}
