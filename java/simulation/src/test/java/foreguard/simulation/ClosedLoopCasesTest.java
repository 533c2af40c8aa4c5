package foreguard.simulation;

import static foreguard.simulation.Cases.statuses;
import static foreguard.simulation.Cases.text;
import static foreguard.simulation.Cases.withoutPlans;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.runtime.Barrier;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.SafetyFilter;
import foreguard.testing.Fixtures;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Closed loops in which a table that is right at its nodes is not enough. */
class ClosedLoopCasesTest {
  @TempDir static Path cache;

  @Test
  void twoDiscsAreAvoidedTogether() {
    assertSafeOnlyWithPlans(text("notch-run"));
  }

  @Test
  void aWallOfDiscsIsNotCrossed() {
    String wall =
        IntStream.rangeClosed(-20, 20)
            .mapToObj(i -> "  - at: {x: 0, y: %s}\n".formatted(3 * i + 1.5))
            .collect(Collectors.joining());
    String notch = text("notch-run");
    assertSafeOnlyWithPlans(notch.substring(0, notch.indexOf("  - at")) + wall);
  }

  @Test
  void aCornerBetweenNodesIsNotCut() {
    // Only the nodes round the corner are solved: the whole grid takes minutes.
    String corner =
        """
        set:
          states.x: {min: -3, max: -1.25, points: 8}
          states.y: {min: 0.25, max: 1, points: 4}
          states.psi: {min: -15*deg, max: 45*deg, points: 5}
          states.v: {min: 0.75, max: 1.5, points: 4}
          symmetries: []
        """;
    assertSafe(simulation(text("shelf-run") + corner).run());
    // From further in, the table alone lets the robot hit the shelf.
    assertSafeOnlyWithPlans(text("shelf-run").replace("y: 0.4637271803950911", "y: 0.3") + corner);
  }

  @Test
  void thePoleStaysUpOnceTheAxesAreConfined() {
    String confined =
        text("cart-pole-run") + "set: {states.v.confined: true, states.spin.confined: true}\n";
    assertSafe(simulation(confined).run());
    assertThat(simulation(confined).runUnfiltered().isSafe()).isFalse();
  }

  @Test
  void theTrueConstraintCountsBeyondTheTable() {
    assertSafeOnlyWithPlans(text("gate-run"));
  }

  @Test
  void aThinFenceHoldsInAReplayAtOneMillisecond() {
    Run run = simulation(text("fence-run")).run();
    assertSafe(run);
    assertThat(fenceReplay(run)).isNotNegative();
    Run plain = simulation(withoutPlans(text("fence-run"))).run();
    assertThat(fenceReplay(plain)).isNegative();
    assertThat(plain.minClearance()).isCloseTo(-0.01, within(0.001));
  }

  @Test
  void noStepIsSafeInsideAPostBetweenNodes() {
    Run run = simulation(text("hidden-run")).run();
    assertThat(run.clearance(0)).isCloseTo(-0.05, within(1e-9));
    for (int step = 0; step < run.size(); step++) {
      assertThat(run.status(step).isSafe() && run.clearance(step) < 0).isFalse();
      assertThat(run.barriers(step)[0]).isLessThanOrEqualTo(run.clearance(step));
    }
  }

  @Test
  void aLateStartBrakesInTime() {
    assertSafeOnlyWithPlans(text("late-run"));
  }

  @Test
  void aStartOutsideStaysUntilTheBaselineLeaves() {
    Run run = simulation(text("recover-run")).run();
    assertThat(run.summary().finalState()).containsExactly(1.5);
    assertThat(run.summary().changedShare()).isZero();
    assertThat(statuses(run)).noneMatch(FilterStatus::isSafe);
    Run deeper = simulation(text("recover-run").replace("speed: 0", "speed: 0.5")).run();
    assertThat(deeper.minClearance()).isCloseTo(run.minClearance(), within(1e-9));
    Run leaving = simulation(text("recover-run").replace("speed: 0", "speed: -0.1")).run();
    for (int step = 0; step < firstInside(leaving); step++) {
      assertThat(leaving.input(step)).containsExactly(-0.1);
    }
  }

  @Test
  void ifAskedAStartOutsideRecoversQuicklyAndIsNotCalledSafeUntilThen() {
    Run run = simulation(text("recover-run") + "filter: {recover: true}").run();
    int inside = firstInside(run);
    assertThat(run.time(inside)).isBetween(0.25, 0.4);
    assertThat(statuses(run).subList(0, inside)).noneMatch(FilterStatus::isSafe);
    Run plain = simulation(withoutPlans(text("recover-run"))).run();
    assertThat(plain.time(firstInside(plain))).isGreaterThan(1);
  }

  @Test
  void theDefaultsSuitATableOfFiveCentimetres() {
    Run run = simulation(text("finger-run")).run();
    assertSafe(run);
    assertThat(run.warnings()).isEmpty();
    assertThat(run.state(run.size() - 1)[0]).isCloseTo(0.04, within(0.002));
    assertThat(simulation(text("finger-run") + "filter: {margin: 0.1}").run().warnings())
        .anyMatch(warning -> warning.contains("margin") && warning.contains("0.1"));
  }

  @Test
  void aFastBaselineOnASmallTableIsHeldBack() {
    assertSafe(simulation(text("finger-push-run")).run());
    assertThat(simulation(text("finger-push-run")).runUnfiltered().isSafe()).isFalse();
  }

  @Test
  void aStiffSystemRunsInJavaAsInASimulation() {
    Run run = simulation(text("lag-run")).run();
    assertSafe(run);
    SafetyFilter filter = SafetyFilter.builder(run.table()).period(0.02).build();
    filter.add(run.table());
    double[] state = {3.3, -2.2, -0.9};
    double[] input = new double[1];
    for (int step = 0; step < run.size(); step++) {
      assertThat(state).containsExactly(run.state(step), within(1e-4));
      assertThat(filter.step(run.time(step), run.state(step), new double[] {1}, input))
          .isEqualTo(run.status(step));
      assertThat(input).isEqualTo(run.input(step));
      state = afterLag(state, input[0], 0.02);
      assertThat(state[0]).isNotNegative();
    }
  }

  @ParameterizedTest
  @CsvSource({"heading-run, shelf, 8, psi", "hill-run, hill, 6, x"})
  void anOffsetAlongAStateOfTheDynamicsIsRefused(
      String name, String problem, int line, String state) {
    assertThatThrownBy(() -> Scenario.load(Cases.FOLDER.resolve(name + ".yaml")))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(name + ".yaml", "line " + line, "dynamics depend on " + state);
    BarrierTable table = Fixtures.table(text(problem), node -> 0);
    Barrier barrier = SafetyFilter.builder(table).build().add(table).at(state, 0);
    assertThatThrownBy(() -> barrier.at(state, 1))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("depend");
  }

  @Test
  void leavingTheGridIsNotBlamedOnATableThatHasEveryValue() {
    BarrierTable table = Fixtures.table(text("lane"), node -> 0.9 - Math.abs(node[0]));
    for (boolean plans : new boolean[] {false, true}) {
      SafetyFilter filter = SafetyFilter.builder(table).plans(plans).build();
      filter.add(table);
      var random = new SplittableRandom(1);
      var seen = EnumSet.noneOf(FilterStatus.class);
      for (int trial = 0; trial < 200; trial++) {
        double[] state = table.grid().state(random.nextLong(table.grid().size()));
        seen.add(filter.step(0, state, new double[] {0.3}, new double[1]));
      }
      assertThat(seen).doesNotContain(FilterStatus.UNCERTIFIED).anyMatch(s -> !s.isSafe());
    }
  }

  private static void assertSafeOnlyWithPlans(String text) {
    assertSafe(simulation(text).run());
    assertThat(simulation(withoutPlans(text)).run().minClearance()).as("no plans").isNegative();
  }

  private static void assertSafe(Run run) {
    assertThat(run.minClearance()).as("%s", run.warnings()).isNotNegative();
    assertThat(statuses(run).stream().allMatch(FilterStatus::isSafe))
        .as("%s", run.warnings())
        .isTrue();
  }

  private static int firstInside(Run run) {
    return IntStream.range(0, run.size()).filter(i -> run.clearance(i) >= 0).min().orElseThrow();
  }

  /** Returns the least distance to the fence, from the inputs alone. */
  private static double fenceReplay(Run run) {
    double x = 15;
    double y = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int millisecond = 0; millisecond < 3000; millisecond++) {
      double[] input = run.input(millisecond / 50);
      x += 0.001 * input[0];
      y += 0.001 * input[1];
      least = Math.min(least, Math.max(Math.abs(x - 12.5) - 0.01, Math.abs(y) - 3));
    }
    return least;
  }

  /** The exact motion of x'' = a, where a follows u with a time constant of 5 ms. */
  private static double[] afterLag(double[] state, double u, double t) {
    double tau = 0.005;
    double gap = state[2] - u;
    double decay = Math.exp(-t / tau);
    return new double[] {
      state[0] + state[1] * t + u * t * t / 2 + gap * tau * (t - tau * (1 - decay)),
      state[1] + u * t + gap * tau * (1 - decay),
      u + gap * decay
    };
  }

  private static Simulation simulation(String text) {
    return Simulation.of(Scenario.parse(text, Cases.FOLDER)).cache(cache);
  }
}
