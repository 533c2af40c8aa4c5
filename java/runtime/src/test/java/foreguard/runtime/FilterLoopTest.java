package foreguard.runtime;

import static foreguard.runtime.ClosedForms.DISC;
import static foreguard.runtime.ClosedForms.DUBINS;
import static foreguard.runtime.FilterStatus.CORRECTED;
import static foreguard.runtime.FilterStatus.INFEASIBLE;
import static foreguard.runtime.FilterStatus.UNCHANGED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FilterLoopTest {
  private static final double[] EAST = {2, 0};

  private static Dynamics pushedEast(double push) {
    return (state, input, rate) -> {
      rate[0] = input[0] + push;
      rate[1] = input[1];
    };
  }

  @Test
  void headOnItPicksASideAndStaysOnIt() {
    SafetyFilter filter = SafetyFilter.builder(DUBINS).build();
    filter.add(DUBINS).at("x", 0).at("y", 0);
    double[] range = {0, 0};
    var loop =
        new ClosedLoop(filter, DUBINS.newDynamics(), -12, 0, 0)
            .run(
                20,
                s -> new double[] {2, -2 * (s[2] + Math.atan(s[1]))},
                now -> {
                  if (now.state[0] < 0) {
                    range[0] = Math.min(range[0], now.state[1]);
                    range[1] = Math.max(range[1], now.state[1]);
                  }
                });
    assertThat(range[0] * range[1]).isZero();
    assertThat(loop.state[0]).isGreaterThan(10);
    assertThat(loop.leastClearance).isBetween(0.0, 0.5);
    assertThat(loop.statuses).containsOnly(UNCHANGED, CORRECTED);
  }

  @Test
  void aPulsingObstacleIsAvoidedThroughTheCornersOfItsShift() {
    for (int phase = 0; phase < 8; phase++) {
      double offset = phase * Math.PI / 8;
      SafetyFilter filter = SafetyFilter.builder(DISC).slope(2).margin(0).build();
      filter.add(DISC).shift(t -> 2 - 1.5 * Math.abs(Math.sin(t / 2 + offset)));
      var loop = new ClosedLoop(filter, pushedEast(0), -5, 0).run(15, s -> towardOrigin(s));
      assertThat(loop.leastClearance).isBetween(-1e-9, 0.1);
      assertThat(loop.statuses).doesNotContain(INFEASIBLE);
    }
  }

  private static double[] towardOrigin(double[] state) {
    return new double[] {-state[0], -state[1]};
  }

  @Test
  void anObstacleThatGrowsTooFastIsReportedAndFled() {
    SafetyFilter filter = SafetyFilter.builder(DISC).recover(true).build();
    Barrier disc = filter.add(DISC).shift(t -> t < 1 ? 3.5 : 3.5 - 5 * (t - 1));
    var loop = new ClosedLoop(filter, pushedEast(0), -1, 0).run(1.3, s -> EAST);
    assertThat(loop.statuses).contains(INFEASIBLE);
    assertThat(loop.input[0]).isCloseTo(-2, within(1e-3));
    assertThat(disc.shiftBreach().orElseThrow().time()).isCloseTo(1, within(0.021));
  }

  /** At rest against a push d, b settles at (margin - d) / slope. */
  @Test
  void theMarginCoversAModelErrorOfItsOwnSize() {
    assertThat(leastClearanceWithPush(0.19)).isBetween(0.0, 0.02);
    assertThat(leastClearanceWithPush(0.25)).isNegative();
  }

  private static double leastClearanceWithPush(double push) {
    SafetyFilter filter =
        SafetyFilter.builder(DISC)
            .plans(false)
            .margin(0.2)
            .inputBounds(new double[] {-2, 0}, new double[] {2, 0})
            .build();
    filter.add(DISC);
    return new ClosedLoop(filter, pushedEast(push), -8, 0).run(20, s -> EAST).leastClearance;
  }

  @Test
  void aLongLookaheadDoesNotJumpASmallObstacle() {
    SafetyFilter filter = SafetyFilter.builder(DISC).lookahead(2).period(0.02).build();
    filter.add(DISC).shift(3.5);
    var loop = new ClosedLoop(filter, pushedEast(0), -0.9, 0).run(5, s -> EAST);
    assertThat(loop.leastClearance).isBetween(0.0, 0.4);
  }

  @Test
  void theConstraintHoldsWhereTheTableIsAboveIt() {
    BarrierTable tooHigh = ClosedForms.integrator(s -> ClosedForms.discDistance(s) + 0.5);
    SafetyFilter filter = SafetyFilter.builder(tooHigh).build();
    filter.add(tooHigh);
    var loop = new ClosedLoop(filter, pushedEast(0), -8, 1).run(10, s -> towardOrigin(s));
    assertThat(loop.leastClearance).isBetween(0.0, filter.margin() / filter.slope());
  }

  @Test
  void theConstraintHoldsBeyondTheTableToo() {
    BarrierTable blind = ClosedForms.integrator(s -> 100);
    SafetyFilter filter = SafetyFilter.builder(blind).plans(false).build();
    Barrier wide = filter.add(blind).at("x", 0).shift(-8);
    var loop = new ClosedLoop(filter, pushedEast(0), -15, 0).run(5, s -> EAST);
    assertThat(wide.isActive()).isFalse();
    assertThat(filter.bindingBarrier()).contains(wide);
    assertThat(loop.leastClearance).isBetween(0.0, 0.01);
  }

  @Test
  void thePapersFilterDoesNotEnterTheTableWhereTheBarrierIsNegative() {
    BarrierTable cautious = ClosedForms.integrator(s -> ClosedForms.discDistance(s) - 7);
    SafetyFilter filter = SafetyFilter.builder(cautious).plans(false).build();
    Barrier disc = filter.add(cautious).at("x", 0);
    var loop = new ClosedLoop(filter, pushedEast(0), -20, 0).run(4, s -> EAST);
    assertThat(loop.statuses).containsOnly(UNCHANGED);
    assertThat(loop.run(4, s -> EAST).state[0]).isCloseTo(-11, within(0.1));
    assertThat(disc.isActive()).isFalse();
  }

  @Test
  void aTableThatFallsOutwardsRaisesNoWallBeyondIt() {
    BarrierTable falling = ClosedForms.integrator(s -> 20 - s[0]);
    SafetyFilter filter = SafetyFilter.builder(falling).build();
    filter.add(falling).at("x", 0);
    var loop = new ClosedLoop(filter, pushedEast(0), 11, 0).run(10, s -> EAST);
    assertThat(loop.statuses).containsOnly(UNCHANGED);
  }

  @Test
  void aMovingObstacleIsDodged() {
    SafetyFilter filter = SafetyFilter.builder(DISC).build();
    Barrier disc = filter.add(DISC).at("y", 0.5).shift(2);
    var loop =
        new ClosedLoop(filter, pushedEast(0), 0, 0)
            .run(20, s -> towardOrigin(s), now -> disc.at("x", 15 - 1.5 * now.time, -1.5));
    assertThat(loop.leastClearance).isBetween(0.0, 0.3);
    assertThat(loop.statuses).containsOnly(UNCHANGED, CORRECTED);
  }

  @Test
  void stepsAndQueriesAllocateNothing() {
    SafetyFilter filter = SafetyFilter.builder(DUBINS).build();
    Barrier moving = filter.add(DUBINS).shift(t -> 1 - t);
    filter.add(DUBINS).at("x", 3).at("y", 6);
    double[][] states = randomStates(500);
    double[] input = new double[2];
    double[] gradient = new double[3];
    Runnable work =
        () -> {
          for (double[] state : states) {
            moving.at("x", state[2], 0.1);
            filter.step(state[0], state, EAST, input);
            input[0] = filter.bindingBarrier().isPresent() ? filter.leastBarrierValue() : 0;
            DUBINS.gradient(state, gradient);
            input[1] = DUBINS.value(state) + DUBINS.directionalDerivative(state, gradient);
          }
        };
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    // The JVM itself allocates a little when it first runs or compiles a method.
    long least = Long.MAX_VALUE;
    for (int round = 0; round < 10; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      work.run();
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertThat(least).isZero();
  }

  private static double[][] randomStates(int count) {
    var random = new Random(1);
    double[][] states = new double[count][];
    for (int i = 0; i < count; i++) {
      states[i] = random.doubles(3, -11, 11).toArray();
    }
    return states;
  }

  @ParameterizedTest
  @CsvSource({"false, 100000", "true, 2000000"})
  void noiseInTheDynamicsCannotMakeAStepRunOn(boolean plans, int most) {
    var random = new Random(1);
    var calls = new AtomicInteger();
    SafetyFilter filter =
        SafetyFilter.builder(DISC)
            .plans(plans)
            .substeps(1)
            .dynamics(
                (state, input, rate) -> {
                  calls.incrementAndGet();
                  rate[0] = random.nextGaussian() + 5;
                })
            .build();
    filter.add(DISC);
    assertThat(filter.step(0, new double[] {-4.1, 0}, EAST, new double[2])).isEqualTo(INFEASIBLE);
    assertThat(calls.get()).isLessThan(most);
  }

  @Test
  void aStepDoesNotDependOnEarlierSteps() {
    SafetyFilter used = SafetyFilter.builder(DUBINS).build();
    used.add(DUBINS);
    double[] expected = new double[2];
    double[] actual = new double[2];
    for (double[] state : randomStates(500)) {
      SafetyFilter fresh = SafetyFilter.builder(DUBINS).build();
      fresh.add(DUBINS);
      assertThat(used.step(0, state, EAST, actual)).isEqualTo(fresh.step(0, state, EAST, expected));
      assertThat(actual).isEqualTo(expected);
    }
  }
}
