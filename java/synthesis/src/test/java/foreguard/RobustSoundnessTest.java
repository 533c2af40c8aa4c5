package foreguard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.SafetyFilter;
import foreguard.runtime.internal.table.GridTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.LongStream;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Robust tables against what samples miss: narrow features, resonance, and what lies beyond. */
class RobustSoundnessTest {
  /** A copter brakes with 2.5, and the gust of a formula in d pushes it. */
  private static SynthesisResult fence(String gust, String constraint) {
    return fence(gust, constraint, 23, 21);
  }

  private static SynthesisResult fence(String gust, String constraint, int places, int speeds) {
    return synthesize(
        """
        states: {x: {min: 0, max: 55, points: %s}, v: {min: -10, max: 10, points: %s}}
        inputs: {a: {min: -2.5, max: 2.5}}
        disturbances: {d: {min: -1, max: 1}}
        dynamics: {x: v, v: "a + %s"}
        constraint: %s
        terminal: {set: [x <= 45, v <= 0], reach: end}
        horizon: 10
        steps: 40
        gamma: 0.3
        delta: 5
        """
            .formatted(places, speeds, gust, constraint));
  }

  private static SynthesisResult synthesize(String problem) {
    return Synthesis.of(Problem.parse(problem)).run();
  }

  /** Asserts that no node is 0.05 above the truth, and returns the share of safe ones kept. */
  private static double keptBelow(BarrierTable table, DoubleBinaryOperator truth) {
    double safe = 0;
    int kept = 0;
    for (long node = 0; node < table.grid().size(); node++) {
      double[] x = table.grid().state(node);
      double most = truth.applyAsDouble(x[0], x[1]);
      assertThat(table.nodeValue(node)).as("at %s, %s", x[0], x[1]).isLessThan(most + 0.05);
      safe += most >= 0 ? 1 : 0;
      kept += table.nodeValue(node) >= 0 ? 1 : 0;
    }
    return kept / safe;
  }

  private static double stopping(double speed, double gust) {
    return Math.pow(Math.max(0, speed), 2) / (2 * (2.5 - gust));
  }

  /** Flies for some time under a constant gust and safe statuses only, and returns the last x. */
  private static double fly(
      BarrierTable table, double from, DoubleUnaryOperator pilot, double gust, double time) {
    double period = 0.05;
    SafetyFilter filter = SafetyFilter.builder(table).period(period).build();
    filter.add(table);
    double[] x = {from, 0};
    double[] input = new double[1];
    for (int k = 0; k * period < time; k++) {
      double[] baseline = {pilot.applyAsDouble(x[1])};
      assertThat(filter.step(k * period, x, baseline, input).isSafe()).isTrue();
      x[0] += period * (x[1] + period * (input[0] + gust) / 2);
      x[1] += period * (input[0] + gust);
      assertThat(x[0]).isLessThan(50);
    }
    return x[0];
  }

  @Test
  void aFenceHasItsClosedFormAndLetsACopterComeClose() {
    SynthesisResult result = fence("d", "50 - x", 56, 41);
    BarrierTable table = result.table();
    assertThat(result.warnings()).isEmpty();
    assertThat(keptBelow(table, (x, v) -> 50 - x - stopping(v, 1))).isGreaterThan(0.97);
    for (int v = 0; v <= 10; v++) {
      double x = Math.floor(50 - stopping(v, 1));
      assertThat(table.value(x, v)).isCloseTo(50 - x - stopping(v, 1) - 0.2 * v, within(0.7));
    }
    assertThat(fly(table, 47, v -> -v, 0, 5)).isCloseTo(47, within(1e-9));
    assertThat(fly(table, 20, v -> 2.5, 0, 15)).isBetween(48.0, 50.0);
  }

  @Property(tries = 2, seed = "1", shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
  void aNarrowPeakInTheDisturbanceIsPlayed(
      @ForAll @DoubleRange(min = -0.9, max = 0.9) double at,
      @ForAll @DoubleRange(min = 2, max = 3) double digits,
      @ForAll @DoubleRange(min = 0.3, max = 1.5) double gust) {
    String peak = "%s*exp(-((d - %s)/%s)^2)".formatted(gust, at + 1e-3, Math.pow(10, -digits));
    assertThat(keptBelow(fence(peak, "50 - x").table(), (x, v) -> 50 - x - stopping(v, gust)))
        .isGreaterThan(0.95);
  }

  @Test
  void aStoredTableKeepsThePeakForItsFilter(@TempDir Path folder) throws IOException {
    BarrierTable made = fence("max(0, 1 - 1000*abs(d - 0.377))", "50 - x").table();
    made.save(folder.resolve("peak.npz"));
    BarrierTable table = BarrierTable.load(folder.resolve("peak.npz"));
    assertThat(GridTable.dataOf(table).plant()).isEqualTo(GridTable.dataOf(made).plant());
    assertThat(GridTable.dataOf(table).formatVersion()).isEqualTo(3);
    assertThat(fly(table, 30, v -> 2.5, 1, 10)).isBetween(48.0, 50.0);
  }

  @Test
  void aFenceThinnerThanACellIsNotJumped() {
    SynthesisResult result = fence("d", "abs(51 - x) - 0.01");
    DoubleBinaryOperator truth =
        (x, v) -> x > 51 ? x - 51 : Math.max(-0.1, 50.99 - x - stopping(v, 1));
    keptBelow(result.table(), (x, v) -> Math.max(-0.05, truth.applyAsDouble(x, v)));
    assertThat(result.table().value(40, 3)).isPositive();
    assertThat(result.warnings()).anyMatch(w -> w.contains("thinner than a cell, as near x=50"));
  }

  /** Crossing the strip adds 2 * 20 * 0.1 to the square of the speed. */
  @Test
  void aJetThinnerThanACellIsAllowedFor() {
    SynthesisResult result = fence("d + 10*(d + 1)*max(0, 1 - 10*abs(x - 40.4))", "50 - x");
    keptBelow(
        result.table(),
        (x, v) -> 50 - x - stopping(v, 1) - (x < 40 && x + stopping(v, 1) > 40.5 ? 4 / 3.0 : 0));
    assertThat(result.table().value(20, 5)).isPositive();
    assertThat(result.warnings())
        .anyMatch(w -> w.matches("the rate of v changes too sharply .* more points along x"));
  }

  /** Towards x = 0 the values rise, and the danger begins only beyond that face. */
  @Test
  void aWallBeyondAFaceCounts() {
    BarrierTable table = fence("d", "min(50 - x, 10*(x + 25))").table();
    keptBelow(table, (x, v) -> Math.min(50 - x - stopping(v, 1), 10 * (x + 25 - stopping(-v, 1))));
    assertThat(table.value(5, -3)).isPositive();
  }

  /** The robot cannot stay on the grid, and f depends on x only at a gust that it has passed. */
  @Test
  void aFaceIsOpenIfNothingChangesBeyondIt() {
    BarrierTable table =
        synthesize(
                """
                states: {x: {min: 0, max: 10, points: 11}, y: {min: -0.5, max: 2.5, points: 7}}
                inputs: {u: {min: -0.5, max: 0.5}}
                disturbances: {d: {min: 0, max: 1}}
                dynamics: {x: 2, y: "u - 100*d*max(0, 1 - 100*abs(x - 4.3))"}
                constraint: y
                terminal: {set: [y >= 0.5, x >= 5], reach: end}
                horizon: 6
                steps: 14
                gamma: 0
                delta: 0.5
                """)
            .table();
    assertThat(table.value(7, 1)).isPositive();
    // The gust takes 0.5 off y, and the input has time to add 0.075.
    assertThat(table.value(4, 0)).isLessThan(-0.425);
    assertThat(table.value(4, 0.5)).isLessThan(0.075);
    assertThat(table.value(1, 1.5)).isPositive();
  }

  private static String swing(double wind, double damping) {
    return """
        states: {x: {min: -1, max: 1, points: 15}, v: {min: -5, max: 5, points: 15}}
        inputs: {u: {min: -0.5, max: 0.5}}
        disturbances: {d: {min: -%s, max: %1$s}}
        dynamics: {x: v, v: -25*x - %s*v + u + d}
        constraint: 0.8 - abs(x)
        terminal: {set: [25*x^2 + v^2 <= 1]}
        horizon: 15
        steps: 30
        gamma: 0.02
        delta: 0.6
        """
        .formatted(wind, damping);
  }

  /** In time with the swing, the wind's excess e drives it to 4 e / (pi 5 damping). */
  @Test
  void aWindMayPushInTimeWithASwing() {
    SynthesisResult lost = synthesize(swing(1.5, 0.2));
    assertThat(lost.warnings()).anyMatch(w -> w.startsWith("no state can be kept safe"));
    BarrierTable held = synthesize(swing(2, 1)).table();
    double top =
        LongStream.range(0, held.grid().size()).mapToDouble(held::nodeValue).max().orElse(0);
    assertThat(top).isBetween(0.1, 0.8 - 4 * 1.5 / (Math.PI * 5));
  }

  @Test
  void aSwingTooFastForTheStepsGetsNoValues() {
    SynthesisResult result =
        synthesize(
            swing(0.1, 0.2).replace("steps: 30", "steps: 2\nsubsteps: 100").replace("15}", "5}"));
    assertThat(result.warnings()).anyMatch(w -> w.endsWith("at least 2 times as many steps"));
    assertThat(result.table().value(0, 0)).isEqualTo(Double.NEGATIVE_INFINITY);
  }

  private static double vent(double x, double y) {
    return 3 * Math.max(0, Math.min(1, 5 * (0.7 - Math.hypot(x - 3, y - 0.3))));
  }

  /** Returns the least y of a flight past a vent that blows at the wall. */
  private static double passVent(SafetyFilter filter) {
    double[] x = {1, 0.4};
    double[] input = new double[2];
    double least = x[1];
    for (int k = 0; k < 150; k++) {
      filter.step(0.02 * k, x, new double[] {1, 0}, input);
      for (int fine = 0; fine < 20; fine++) {
        x[1] += 0.001 * (input[1] - vent(x[0], x[1]));
        x[0] += 0.001 * input[0];
        least = Math.min(least, x[1]);
      }
    }
    return least;
  }

  @Test
  void aWindThatBlowsOnlyAtAVentIsKeptClearOf() {
    Problem problem =
        Problem.parse(
            """
            states: {x: {min: 0, max: 6, points: 13}, y: {min: -1, max: 4, points: 11}}
            inputs: {vx: {min: -1, max: 1}, vy: {min: -1, max: 1}}
            disturbances: {d: {min: -pi, max: pi}}
            let: {w: "3*max(0, min(1, 5*(0.7 - hypot(x - 3, y - 0.3))))"}
            dynamics: {x: vx + w*sin(d), y: vy - w*cos(d)}
            constraint: y
            terminal: {set: [y >= 2], reach: end}
            horizon: 4
            steps: 20
            gamma: 1
            delta: 2
            """);
    BarrierTable table = Synthesis.of(problem).run().table();
    SafetyFilter filter = SafetyFilter.builder(table).period(0.02).build();
    assertThat(passVent(filter)).isNegative();
    filter.add(table);
    filter.reset();
    assertThat(passVent(filter)).isPositive();
  }
}
