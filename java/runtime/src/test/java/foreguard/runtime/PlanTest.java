package foreguard.runtime;

import static foreguard.runtime.ClosedForms.DISC;
import static foreguard.runtime.ClosedForms.DUBINS;
import static foreguard.runtime.ClosedForms.RADIUS;
import static foreguard.runtime.FilterStatus.CORRECTED;
import static foreguard.runtime.FilterStatus.INFEASIBLE;
import static foreguard.runtime.FilterStatus.UNCHANGED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The contract of a filter that holds a plan, judged by closed forms. */
class PlanTest {
  private static final double[] EAST = {2, 0};
  private final double[] input = new double[2];

  /** Moves the car exactly: along an arc. */
  private static void drive(double[] state, double[] input, double time) {
    double half = input[1] * time / 2;
    double chord = input[0] * time * (half == 0 ? 1 : Math.sin(half) / half);
    state[0] += chord * Math.cos(state[2] + half);
    state[1] += chord * Math.sin(state[2] + half);
    state[2] += 2 * half;
  }

  @Property(tries = 150, seed = "1")
  void behindASafeStatusIsAPlanThatKeepsClearOfEveryObstacle(@ForAll long seed) {
    var random = new Random(seed);
    SafetyFilter filter = SafetyFilter.builder(DUBINS).build();
    double[][] discs = new double[6][];
    for (int i = 0; i < discs.length; i++) {
      double[] disc = random.doubles(5, -1, 1).toArray();
      discs[i] = new double[] {9 * disc[0], 9 * disc[1], disc[2], disc[3], 2.01 + 2 * disc[4]};
      Barrier barrier = filter.add(DUBINS).shift(RADIUS - discs[i][4]);
      barrier.at("x", discs[i][0], discs[i][2]).at("y", discs[i][1], discs[i][3]);
    }
    double[] state = {0, 0, random.nextDouble(-3, 3)};
    if (!filter.step(0, state, EAST, input).isSafe()) {
      return;
    }
    HeldPlan plan = filter.plan();
    double[] held = new double[2];
    plan.input(0, held);
    assertThat(held).isEqualTo(input);
    assertThat(plan.time(plan.size() - 1)).isGreaterThan(0.9 * filter.horizon());
    double[] planned = new double[3];
    double least = Double.POSITIVE_INFINITY;
    for (int knot = 0; knot + 1 < plan.size(); knot++) {
      plan.state(knot, planned);
      assertThat(planned).containsExactly(state, within(0.01));
      plan.input(knot, held);
      double part = (plan.time(knot + 1) - plan.time(knot)) / 100;
      for (int k = 1; k <= 100; k++) {
        drive(state, held, part);
        double t = plan.time(knot) + k * part;
        for (double[] d : discs) {
          double x = state[0] - d[0] - d[2] * t;
          least = Math.min(least, Math.hypot(x, state[1] - d[1] - d[3] * t) - d[4]);
        }
      }
    }
    assertThat(least).isNotNegative();
  }

  private static ClosedLoop intoANotch(boolean plans) {
    SafetyFilter filter = SafetyFilter.builder(DUBINS).plans(plans).build();
    filter.add(DUBINS).at("x", 0).at("y", 3);
    filter.add(DUBINS).at("x", 0).at("y", -3);
    return new ClosedLoop(filter, DUBINS.newDynamics(), -12, 0.2, 0)
        .run(12, s -> new double[] {2, -Math.sin(s[2])});
  }

  @Test
  void obstaclesThatCanEachBeAvoidedAreAvoidedTogether() {
    assertThat(intoANotch(false).leastClearance).isLessThan(-0.1);
    assertThat(intoANotch(true).leastClearance).isPositive();
  }

  @Test
  void aPinBetweenTwoSamplesIsNotJumped() {
    BarrierTable blind = ClosedForms.integrator(s -> 1);
    for (boolean plans : new boolean[] {false, true}) {
      SafetyFilter filter = SafetyFilter.builder(blind).period(0.5).plans(plans).build();
      filter.add(blind).shift(RADIUS - 0.001);
      filter.step(0, new double[] {-0.37, 0}, EAST, input);
      double miss = 0.37 * Math.abs(input[1]) / Math.hypot(input[0], input[1]);
      assertThat(input[0] * 0.5 > 0.37 && miss < 0.001).isEqualTo(!plans);
    }
  }

  @Test
  void insideAnObstacleNoStepIsSafeAndRecoveryTakesTheQuickestWayOut() {
    BarrierTable blind = ClosedForms.integrator(s -> 1);
    SafetyFilter filter = SafetyFilter.builder(blind).recover(true).build();
    filter.add(blind);

    assertThat(filter.step(0, new double[] {-2, -2}, EAST, input)).isEqualTo(INFEASIBLE);
    assertThat(input).containsExactly(-2, -2);
    assertThat(filter.leastBarrierValue()).isCloseTo(Math.sqrt(8) - RADIUS, within(1e-12));
  }

  @Test
  void aCollisionThatCannotBeAvoidedIsReportedWhileItIsStillAhead() {
    SafetyFilter filter = SafetyFilter.builder(DUBINS).build();
    Barrier disc = filter.add(DUBINS).at("x", 0).at("y", 0);

    assertThat(filter.step(0, new double[] {-4.1, 0, 0}, EAST, input)).isEqualTo(INFEASIBLE);
    assertThat(input[0]).isEqualTo(1);
    assertThat(Math.abs(input[1])).isEqualTo(0.9);
    assertThat(filter.bindingBarrier()).contains(disc);
  }

  @Test
  void aSafeBaselineComesBackBitForBitBeyondTheTableToo() {
    SafetyFilter filter = SafetyFilter.builder(DISC).build();
    filter.add(DISC).at("x", 0).at("y", 0);
    double[] baseline = {0.1 + 0.2, -0.0};

    assertThat(filter.step(0, new double[] {30, 0}, baseline, input)).isEqualTo(UNCHANGED);
    assertThat(input).isEqualTo(baseline);
    assertThat(filter.step(0, new double[] {-4.5, 0}, EAST, input)).isEqualTo(CORRECTED);
    assertThat(input[0]).isCloseTo(2.5 * (0.5 - 0.1), within(0.01));
  }

  @Test
  void aTableOfValuesAloneIsHeldToItsOwnBarrier() {
    BarrierTable line =
        ClosedForms.table(Grid.of(List.of("y"), List.of(Axis.of(-5, 5, 3))), s -> 1 - s[0]);
    SafetyFilter filter =
        SafetyFilter.builder(line)
            .dynamics((x, u, rate) -> rate[0] = u[0] + Math.max(0, x[0] + 2))
            .inputBounds(new double[] {-2}, new double[] {2})
            .alpha(Alpha.linear(1))
            .build();
    filter.add(line);
    double[] one = new double[1];

    assertThat(filter.step(0, new double[] {-0.2}, new double[] {2}, one)).isEqualTo(CORRECTED);
    assertThat(filter.step(0, new double[] {0.2}, new double[] {2}, one).isSafe()).isFalse();
  }

  /** An input acts 15 periods after it is sent. */
  private double leastClearanceUnderDelay(double madeUpFor, boolean watch) {
    SafetyFilter filter = SafetyFilter.builder(DISC).slope(5).delay(madeUpFor).watch(watch).build();
    filter.add(DISC).at("x", 0).at("y", 0);
    var underWay = new ArrayDeque<double[]>();
    double[] state = {-7, 0};
    double least = Double.POSITIVE_INFINITY;
    for (int step = 0; step < 200; step++) {
      filter.step(step * 0.02, state, EAST, input);
      underWay.add(input.clone());
      double[] acting = step < 15 ? new double[2] : underWay.remove();
      state[0] += 0.02 * acting[0];
      state[1] += 0.02 * acting[1];
      least = Math.min(least, ClosedForms.discDistance(state));
    }
    return least;
  }

  @Test
  void aKnownDelayIsMadeUpFor() {
    assertThat(leastClearanceUnderDelay(0, false)).isLessThan(-0.1);
    assertThat(leastClearanceUnderDelay(0.3, false)).isBetween(0.0, 0.05);
    assertThat(leastClearanceUnderDelay(0.3, true)).isBetween(0.0, 0.05);
  }

  @Test
  void anObstacleThatCarriesTheSystemAlongIsLetPass() {
    SafetyFilter filter = SafetyFilter.builder(DISC).build();
    Barrier disc = filter.add(DISC).at("y", 0).shift(3);
    var loop =
        new ClosedLoop(filter, DISC.newDynamics(), 0, 0)
            .run(15, s -> new double[] {-s[0], -s[1]}, now -> disc.at("x", 3 - now.time, -1));

    assertThat(loop.state).containsExactly(new double[] {0, 0}, within(0.1));
    assertThat(loop.statuses).containsOnly(UNCHANGED, CORRECTED);
  }

  @Test
  void aTableIsNotMovedAlongAStateThatTheDynamicsDependOn() {
    Barrier barrier = SafetyFilter.builder(DUBINS).build().add(DUBINS).at("psi", 0);

    assertThatThrownBy(() -> barrier.at("psi", 0.5)).hasMessageContaining("dynamics depend");
    assertThatThrownBy(() -> barrier.at("psi", 0, 1)).hasMessageContaining("leave psi at 0");
  }

  @Test
  void defaultsFollowTheTablesUnitsAndAMarginThatCannotBeMetIsNamed() {
    BarrierTable small = ClosedForms.integrator(s -> 0.02);
    SafetyFilter usual = SafetyFilter.builder(small).build();
    SafetyFilter greedy = SafetyFilter.builder(small).margin(0.1).build();
    usual.add(small);
    greedy.add(small);

    assertThat(SafetyFilter.builder(DISC).build().margin()).isCloseTo(0.1, within(1e-15));
    assertThat(usual.margin()).isCloseTo(0.002, within(1e-15));
    assertThat(usual.warnings()).isEmpty();
    assertThat(greedy.warnings()).singleElement().asString().contains("0.100 cannot be met");
  }
}
