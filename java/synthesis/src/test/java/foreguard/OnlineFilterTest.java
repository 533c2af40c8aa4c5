package foreguard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import foreguard.runtime.Dynamics;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.HeldPlan;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.model.RungeKutta;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A cart before a wall, whose H is wall - x - mass (v + gamma)^2 / 2 while it must brake. */
class OnlineFilterTest {
  private static final double PERIOD = 0.05;
  private static final String CART =
      """
      parameters: {wall: 5, mass: 1}
      states: {x: {min: -5, max: 5}, v: {min: -3, max: 3}}
      inputs: {u: {min: -1, max: 1}}
      dynamics: {x: v, v: u/mass}
      constraint: wall - x
      terminal: {set: [wall - x >= 1, abs(v) <= 0.2], reach: end}
      horizon: 8
      steps: 40
      substeps: 1
      gamma: 0.1
      """;

  private final double[] input = new double[1];
  private final double[] push = {1};

  private static OnlineFilter.Builder cart(Map<String, String> overrides) {
    return OnlineFilter.builder(Problem.parse(CART, overrides)).period(PERIOD);
  }

  private static void move(double[] state, double force, double time) {
    state[0] += time * state[1] + time * time * force / 2;
    state[1] += time * force;
  }

  /** Pushes at the wall under safe statuses alone, and returns the furthest x. */
  private double drive(OnlineFilter filter, double[] state, int steps) {
    double furthest = state[0];
    for (int k = 0; k < steps; k++) {
      assertThat(filter.step(k * PERIOD, state, push, input).isSafe()).as("step %s", k).isTrue();
      move(state, input[0], PERIOD);
      furthest = Math.max(furthest, state[0]);
    }
    return furthest;
  }

  @Test
  void theValueDoesNotJumpAThinWall() {
    var thin =
        Map.of(
            "constraint",
            "abs(x) - 0.1",
            "terminal.set",
            "[abs(x) >= 2, x*v >= 0]",
            "terminal.reach",
            "any",
            "steps",
            "20");
    try (var filter = cart(thin).build()) {
      assertThat(filter.step(0, new double[] {-1, 3}, push, input).isSafe()).isFalse();
      assertThat(filter.value()).isBetween(-0.5, 0.0).isNotZero();
    }
  }

  @Test
  void valueAndGradientAreThoseOfBrakingAtAnyParameters() {
    try (var filter = cart(Map.of()).build()) {
      double[] gradient = new double[2];
      filter.step(0, new double[] {1, 1.9}, push, input);
      filter.gradient(gradient);
      assertThat(filter.value()).isCloseTo(2, within(0.01));
      assertThat(gradient).containsExactly(new double[] {-1, -2}, within(0.1));

      filter.set("wall", 4.5).set("mass", 1.2).step(PERIOD, new double[] {1, 1.9}, push, input);
      assertThat(filter.isSolved()).isTrue();
      assertThat(filter.value()).isCloseTo(3.5 - 1.2 * 2, within(0.01));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 20})
  void everySafeStatusHasAPlanThatKeepsTheWallAndEndsInFOrAtRest(int budget) {
    try (var filter = cart(Map.of()).budget(budget).build()) {
      double[] state = {-2, 1};
      double[] planned = new double[1];
      for (int k = 0; k < 400; k++) {
        assertThat(filter.step(k * PERIOD, state, push, input).isSafe()).isTrue();
        assertThat(filter.iterations()).isBetween(0, budget);
        HeldPlan plan = filter.plan();
        plan.input(0, planned);
        assertThat(planned).isEqualTo(input);
        double[] at = state.clone();
        double furthest = at[0];
        for (int i = 0; i + 1 < plan.size(); i++) {
          plan.input(i, planned);
          for (int part = 0; part < 10; part++) {
            move(at, planned[0], (plan.time(i + 1) - plan.time(i)) / 10);
            furthest = Math.max(furthest, at[0]);
          }
        }
        assertThat(furthest).isLessThan(5);
        boolean isInF = at[0] < 4.0001 && Math.abs(at[1]) < 0.2001;
        assertThat(isInF || Math.abs(at[1]) < 1e-3).as("in F, or at rest").isTrue();
        move(state, input[0], PERIOD);
      }
      assertThat(state[0]).isBetween(4.5, 5.0);
    }
  }

  @Test
  void aDoomedStateIsInfeasibleUntilItHasRecovered() {
    try (var filter = cart(Map.of()).recover(true).build()) {
      double[] state = {4, 1.6};
      assertThat(filter.step(0, state, push, input)).isEqualTo(FilterStatus.INFEASIBLE);
      assertThat(filter.isRecovering()).isTrue();
      assertThat(input[0]).isCloseTo(-1, within(0.05));
      FilterStatus status = FilterStatus.INFEASIBLE;
      for (int k = 1; k < 200; k++) {
        move(state, input[0], PERIOD);
        status = filter.step(k * PERIOD, state, push, input);
        assertThat(status.isSafe() && state[0] > 5).isFalse();
      }
      assertThat(status.isSafe()).isTrue();
      assertThat(filter.isRecovering()).isFalse();
    }
  }

  @Test
  void aWallThatTheSolverCanJumpStillHolds() {
    var thin =
        Map.of("constraint", "abs(wall - x) - 0.001", "terminal.set.0", "abs(wall - x) >= 1");
    try (var filter = cart(thin).build()) {
      assertThat(filter.step(0, new double[] {4, 2}, push, input).isSafe()).isFalse();
      filter.reset();
      assertThat(drive(filter, new double[] {0, 0}, 400)).isLessThan(4.999);
    }
  }

  @Test
  void aWallThatMovesWithTheTimeIsForeseen() {
    var closing =
        Map.of("constraint", "wall - 0.1*t - x", "terminal.set.0", "wall - 0.1*t - x >= 1");
    try (var filter = cart(closing).build()) {
      filter.step(10, new double[] {0, 1.8}, push, input);
      assertThat(filter.value()).isCloseTo(2, within(0.01));
      double[] state = {0, 0};
      drive(filter, state, 400);
      assertThat(state[0]).isBetween(2.5, 3.0);
    }
  }

  /** A robot whose nose is a disc drives at something, under a baseline that holds its line. */
  private static double[] driveAt(String gap) {
    String robot =
        """
        states: {x: {min: -4, max: 4}, y: {min: -4, max: 4}, psi: {min: -2, max: 2}}
        inputs: {v: {min: -1, max: 1}, w: {min: -1, max: 1}}
        let: {nx: x + 0.3*cos(psi), ny: y + 0.3*sin(psi), gap: "%s"}
        dynamics: {x: v*cos(psi), y: v*sin(psi), psi: w}
        constraint: gap
        terminal: {set: [gap >= 0.5], reach: end}
        horizon: 2
        steps: 10
        gamma: 0.1
        """;
    Problem problem = Problem.parse(robot.formatted(gap));
    try (var filter = OnlineFilter.builder(problem).period(PERIOD).slope(3).build()) {
      double[] state = {-2, 0.02, 0};
      double[] applied = new double[2];
      for (int k = 0; k < 200; k++) {
        double[] baseline = {1, -4 * (state[2] + state[1])};
        assertThat(filter.step(k * PERIOD, state, baseline, applied).isSafe()).isTrue();
        filter.plan().state(1, state);
      }
      return state;
    }
  }

  @Test
  void aRobotGetsRoundAPoleButStaysBeforeAWall() {
    assertThat(driveAt("hypot(nx, ny) - 0.4")[0]).isGreaterThan(2);
    assertThat(driveAt("-nx")).containsExactly(new double[] {-0.33, 0, 0}, within(0.03));
  }

  @Test
  void aTerminalSetWithoutInteriorIsReached() {
    try (var filter = cart(Map.of("terminal.set.1", "0 <= v <= 0")).build()) {
      assertThat(drive(filter, new double[] {0, 1}, 200)).isBetween(4.0, 5.0);
    }
  }

  @Test
  void aStartWithinFMayLeaveItUnderReachAny() {
    var thin = Map.of("terminal.reach", "any", "terminal.set.1", "abs(v) <= 0.02");
    try (var filter = cart(thin).build()) {
      double[] state = {0, 0};
      for (int k = 0; k < 60; k++) {
        assertThat(filter.step(k * PERIOD, state, push, input).isSafe()).isTrue();
        assertThat(filter.value()).as("step %s", k).isPositive();
        move(state, input[0], PERIOD);
      }
      assertThat(state[0]).isGreaterThan(2);
    }
  }

  @Test
  void aThrustInADiscStaysThereUnderTheProblemsAlpha() {
    String puck =
        """
        states: {x: {min: -5, max: 5}, vx: {min: -3, max: 3}, vy: {min: -3, max: 3}}
        inputs: {ax: {min: -1, max: 1}, ay: {min: -1, max: 1}}
        input_constraints: [ax^2 + ay^2 <= 1]
        dynamics: {x: vx, vx: ax, vy: ay - vy}
        constraint: 5 - x
        terminal: {set: [x <= 4, vx <= 0], reach: end}
        horizon: 6
        steps: 20
        alpha: 0.5*h
        """;
    try (var filter = OnlineFilter.builder(Problem.parse(puck)).period(PERIOD).build()) {
      double[] state = {0, 1, 0};
      double[] thrust = new double[2];
      for (int k = 0; k < 200; k++) {
        assertThat(filter.step(k * PERIOD, state, new double[] {1, 1}, thrust).isSafe()).isTrue();
        assertThat(Math.hypot(thrust[0], thrust[1])).isLessThanOrEqualTo(1);
        move(state, thrust[0], PERIOD);
        assertThat(state[0]).isLessThan(5);
      }
      assertThat(state[0]).isGreaterThan(4.5);
    }
  }

  @Test
  void aKnownDelayAndStepsThatAreNoWholePeriodsAreSafe() {
    try (var filter = cart(Map.of("steps", "37")).delay(PERIOD).build()) {
      double[] state = {0, 1};
      double acting = 0;
      for (int k = 0; k < 300; k++) {
        assertThat(filter.step(k * PERIOD, state, push, input).isSafe()).isTrue();
        move(state, acting, PERIOD);
        acting = input[0];
        assertThat(state[0]).isLessThan(5);
      }
    }
  }

  /** A ball under a magnet, whose errors grow 500,000-fold in a horizon. */
  @Test
  void aVeryUnstableSystemRenewsItsPlanBeforeThatEnds() {
    String magnet =
        """
        states: {z: {min: 0.002, max: 0.02}, v: {min: -0.2, max: 0.2}, i: {min: 0, max: 2}}
        inputs: {V: {min: 0, max: 24}}
        dynamics: {z: v, v: 9.81 - 9.81e-4*i^2/z^2, i: (V - 10*i)/0.05}
        constraint: [z - 0.004, 0.016 - z]
        terminal: {equilibrium: {z: 0.01, v: 0, i: 1, V: 10}}
        horizon: 0.3
        steps: 40
        gamma: 0.001
        tolerance: 0.0001
        """;
    Dynamics rates =
        (x, u, rate) -> {
          rate[0] = x[1];
          rate[1] = 9.81 - 9.81e-4 * x[2] * x[2] / (x[0] * x[0]);
          rate[2] = (u[0] - 10 * x[2]) / 0.05;
        };
    var plant = new RungeKutta(rates, 3);
    try (var filter = OnlineFilter.builder(Problem.parse(magnet)).period(0.01).build()) {
      for (double volts : new double[] {19, 21, 23}) {
        double[] state = {0.01, 0, 1};
        filter.reset();
        for (int k = 0; k < 120; k++) {
          assertThat(filter.step(0.01 * k, state, new double[] {volts}, input).isSafe())
              .as("%s V, step %s", volts, k)
              .isTrue();
          plant.advance(state.clone(), input, 0.01, 8, state);
          assertThat(state[0]).isBetween(0.004, 0.016);
        }
      }
    }
  }

  @Test
  void aBoundlessBudgetEndsThoughNoPlanExists() {
    try (var filter = cart(Map.of("steps", "4")).budget(Integer.MAX_VALUE).build()) {
      assertThat(filter.step(0, new double[] {4, 3}, push, input))
          .isEqualTo(FilterStatus.INFEASIBLE);
      assertThat(filter.iterations()).isEqualTo(1000);
    }
  }

  @Test
  void numbersThatAreNotFiniteGiveAStatusAndDoNoLastingHarm() {
    try (var filter = cart(Map.of()).build()) {
      double[] state = {0, 0};
      assertThat(filter.step(0, new double[] {Double.NaN, 0}, push, input))
          .isEqualTo(FilterStatus.INVALID_INPUT);
      assertThat(filter.value()).isNaN();
      assertThat(filter.step(0, state, new double[] {Double.NaN}, input))
          .isEqualTo(FilterStatus.INVALID_INPUT);
      assertThat(filter.step(0, new double[] {1e300, 1e300}, push, input).isSafe()).isFalse();
      assertThat(filter.set("mass", 0).step(0, state, push, input).isSafe()).isFalse();
      assertThat(input[0]).isBetween(-1.0, 1.0);
      filter.set("mass", 1);
      assertThat(drive(filter, state, 20)).isLessThan(5);
    }
  }

  @Test
  void aResetFilterRepeatsItselfAndAllocatesNothing() {
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (var filter = cart(Map.of()).build()) {
      double[][] ends = {{0, 1}, {0, 1}, {0, 1}};
      long least = Long.MAX_VALUE;
      for (double[] state : ends) {
        filter.reset();
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int k = 0; k < 200; k++) {
          filter.set("wall", 5 + 1e-3 * k).step(k * PERIOD, state, push, input);
          move(state, input[0], PERIOD);
        }
        least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
      }
      assertThat(least).isZero();
      assertThat(ends[2]).isEqualTo(ends[0]);
    }
  }

  private static <T> T onNewThread(Supplier<T> task) {
    return CompletableFuture.supplyAsync(task, work -> new Thread(work).start()).join();
  }

  /** Pushes the cart at the wall, with a reset on the way, and returns the inputs. */
  private List<Double> inputsOfRun(
      OnlineFilter filter, Function<Supplier<FilterStatus>, FilterStatus> caller) {
    List<Double> inputs = new ArrayList<>();
    double[] state = {0, 1};
    double[] out = new double[1];
    for (int k = 0; k < 120; k++) {
      double time = k * filter.period();
      if (k == 60) {
        filter.reset();
      }
      assertThat(caller.apply(() -> filter.step(time, state, push, out)).isSafe()).isTrue();
      state[0] += filter.period() * (state[1] + filter.period() * out[0] / 2);
      state[1] += filter.period() * out[0];
      inputs.add(out[0]);
    }
    return inputs;
  }

  @Test
  void anyOneThreadAtATimeMayUseAFilterAndCopiesAreIndependent() {
    try (OnlineFilter own = cart(Map.of()).build();
        OnlineFilter passedRound = onNewThread(cart(Map.of())::build)) {
      List<Double> expected = inputsOfRun(own, Supplier::get);
      assertThat(expected).contains(push[0]).anyMatch(u -> u < 0);
      assertThat(inputsOfRun(passedRound, OnlineFilterTest::onNewThread)).isEqualTo(expected);

      own.set("wall", 1);
      try (OnlineFilter first = own.copy();
          OnlineFilter second = own.copy()) {
        var beside = CompletableFuture.supplyAsync(() -> inputsOfRun(first, Supplier::get));
        assertThat(inputsOfRun(second, Supplier::get)).isEqualTo(expected).isEqualTo(beside.join());
      }
    }
  }

  /** A wall that moves keeps the solver at work. */
  @Test
  void askingForTheValueChangesNoStep() {
    var closing =
        Map.of("constraint", "wall - 0.1*t - x", "terminal.set.0", "wall - 0.1*t - x >= 1");
    try (OnlineFilter filter = cart(closing).build()) {
      List<Double> expected = inputsOfRun(filter, Supplier::get);
      filter.reset();
      Function<Supplier<FilterStatus>, FilterStatus> asking =
          step -> {
            FilterStatus status = step.get();
            assertThat(filter.value()).isFinite();
            return status;
          };
      assertThat(inputsOfRun(filter, asking)).isEqualTo(expected);
    }
  }

  /** The fallback needs 2 v = 3 m to stop, and full braking 1.125 m. */
  @Test
  void theSolverSleepsUntilTheFallbackHasNoPlan() {
    OnlineFilter filter = cart(Map.of("fallback", "{u: -v/2}")).build();
    try (filter) {
      assertThat(filter.step(0, new double[] {-3, 1.5}, push, input).isSafe()).isTrue();
      assertThat(filter.iterations()).isZero();
      filter.set("wall", -0.5);
      double[] state = {-3, 1.5};
      move(state, input[0], PERIOD);
      assertThat(filter.step(PERIOD, state, push, input).isSafe()).isTrue();
      assertThat(filter.iterations()).isPositive();
      filter.reset();
      assertThat(drive(filter, state, 200)).isLessThan(-0.5);
      assertThat(filter.iterations()).isZero();
      filter.step(0, new double[] {-4.5, 1.9}, push, input);
    }
    assertThat(filter.value()).as("after closing").isCloseTo(2, within(0.01));
  }

  @Test
  void aCallInTheMiddleOfAStepIsRefused() {
    List<Runnable> intruders = new ArrayList<>();
    DoubleUnaryOperator alpha =
        z -> {
          intruders.forEach(Runnable::run);
          return z;
        };
    try (OnlineFilter filter = cart(Map.of()).alpha(alpha).build()) {
      Supplier<FilterStatus> step = () -> filter.step(0, new double[2], push, input);
      for (Runnable intruder : List.<Runnable>of(filter::close, () -> onNewThread(step))) {
        intruders.add(intruder);
        assertThatThrownBy(step::get).hasMessageContaining("one thread at a time");
        intruders.clear();
        assertThat(step.get().isSafe()).isTrue();
      }
    }
  }

  @Test
  void misuseIsNamed() {
    OnlineFilter filter = cart(Map.of()).build();
    Runnable step = () -> filter.step(0, new double[2], push, input);

    assertThatThrownBy(() -> filter.set("wal", 1)).hasMessageContaining("one of [wall, mass]");
    assertThatThrownBy(() -> filter.set("wall", Double.NaN)).hasMessageContaining("finite");
    assertThatThrownBy(() -> filter.step(0, push, push, input)).hasMessageContaining("give 2");
    filter.close();
    filter.close();
    assertThatThrownBy(step::run).hasMessageContaining("is closed");
    assertThatThrownBy(() -> cart(Map.of()).budget(0)).isInstanceOf(InvalidInputException.class);
    assertThatThrownBy(() -> cart(Map.of()).period(3).build()).hasMessageContaining("quarter");
  }
}
