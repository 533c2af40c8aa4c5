package foreguard;

import static foreguard.runtime.FilterStatus.STALE_CLOUD;
import static foreguard.runtime.FilterStatus.UNCHANGED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.InvalidInputException;
import java.lang.management.ManagementFactory;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** A disc on a rail, whose fallback stops it v / 2 further on. */
class CloudFilterTest {
  private static final double PERIOD = 0.05;
  private static final double MAX_AGE = 0.3;
  private static final String CART =
      """
      clouds: {laser: {max_age: 0.3}}
      states: {x: {min: -5, max: 5}, v: {min: -2, max: 2}}
      inputs: {u: {min: -4, max: 4}}
      dynamics: {x: v, v: u}
      constraint: gap(disc(x, 0, 0.5), laser)
      fallback: {u: -2*v}
      terminal: none
      horizon: 4
      steps: 40
      gamma: 0
      """;
  private static final OnlineFilter MODEL = cart(Map.of());

  private final OnlineFilter filter = MODEL.copy();
  private final double[] input = new double[1];

  private static OnlineFilter cart(Map<String, String> overrides) {
    return OnlineFilter.builder(Problem.parse(CART, overrides)).period(PERIOD).watch(false).build();
  }

  private static Cloud laser(double time, double... points) {
    return Cloud.of("laser", time, 2, points, 0);
  }

  /** Asks for more speed, at x = 0 and v = 1. */
  private FilterStatus step(double time) {
    return filter.step(time, new double[] {0, 1}, new double[] {1}, input);
  }

  private static void move(double[] state, double force) {
    state[0] += PERIOD * state[1] + PERIOD * PERIOD * force / 2;
    state[1] += PERIOD * force;
  }

  @Test
  void withoutAFreshCloudTheFallbackActs() {
    assertThat(step(0)).isEqualTo(STALE_CLOUD);
    assertThat(input).containsExactly(-2);
    assertThat(filter.value()).isEqualTo(Double.NEGATIVE_INFINITY);

    filter.set(laser(0));
    for (int k = 1; k <= 6; k++) {
      assertThat(step(k * PERIOD)).isEqualTo(UNCHANGED);
    }
    assertThat(step(0.35)).isEqualTo(STALE_CLOUD);
    assertThat(input).containsExactly(-2);
    assertThat(filter.fallbackActs()).isTrue();

    filter.set(laser(0.4, Double.NaN, 1, 2, Double.POSITIVE_INFINITY));
    assertThat(step(0.4)).isEqualTo(STALE_CLOUD);
    filter.set(laser(0.45)).reset();
    assertThat(step(0.45)).isEqualTo(STALE_CLOUD);
  }

  @Test
  void aWrongStampNeitherReplacesNorBlocksGoodClouds() {
    filter.set(laser(1, 0.6, 0));
    IntStream.range(0, 9).forEach(k -> filter.set(laser(0.9)));
    assertThat(step(1)).isEqualTo(FilterStatus.INFEASIBLE);
    filter.set(laser(0.99));
    assertThat(step(1.05)).isEqualTo(FilterStatus.INFEASIBLE);

    filter.set(laser(1e9));
    assertThat(step(1.1)).isEqualTo(STALE_CLOUD);
    IntStream.range(0, 9).forEach(k -> filter.set(laser(1e9)));
    filter.set(laser(1.15));
    assertThat(step(1.15)).isEqualTo(UNCHANGED);
  }

  /** A sensor's clouds are late, lost, empty, spoilt and wrongly stamped, at the epoch of Unix. */
  @Property(tries = 15, seed = "1")
  void aSafeStatusKeepsClearOfTheNewestCloud(@ForAll long seed) {
    var random = new Random(seed);
    OnlineFilter guard = MODEL.copy();
    double[] state = {0, 1};
    double stamp = Double.NEGATIVE_INFINITY;
    double wall = Double.NaN;
    int safe = 0;
    for (int k = 0; k < 60; k++) {
      double time = 1.7e9 + k * PERIOD;
      double seen = time + new double[] {0, 0, -0.1, -1, 50}[random.nextInt(5)];
      double x = state[0] + 3 * random.nextDouble();
      int kind = random.nextInt(5);
      double[][] clouds = {{}, {Double.NaN, 0}, {x, 0}, {Double.NaN, 0, x, 0, 1e300, 1}};
      if (kind < clouds.length) {
        guard.set(laser(seen, clouds[kind]));
        if (seen >= stamp && seen <= time) {
          stamp = seen;
          wall = kind == 0 ? Double.POSITIVE_INFINITY : kind == 1 ? Double.NaN : x;
        }
      }
      boolean isSafe = guard.step(time, state, new double[] {2 - state[1]}, input).isSafe();
      move(state, input[0]);
      if (isSafe) {
        safe++;
        assertThat(time - stamp).isLessThan(MAX_AGE + 1e-6);
        assertThat(state[0] + Math.max(0, state[1]) * 0.4 + 0.5).isLessThan(wall);
      }
    }
    assertThat(safe).isPositive();
  }

  @Test
  void aCommittedTubeDoesNotPassThroughANewPoint() {
    OnlineFilter noisy = cart(Map.of("uncertainty", "{noise: {x: 0.01}}")).set(laser(0));
    double[] state = {0, 1};
    assertThat(noisy.step(0, state, new double[1], input)).isEqualTo(UNCHANGED);
    move(state, 0);
    noisy.set(laser(PERIOD, 0.8, 0));
    assertThat(noisy.step(PERIOD, state, new double[1], input).isSafe()).isFalse();
  }

  @Test
  void itStopsBeforeAHugeCloudThatAnotherThreadKeepsGiving() {
    double[] points = new Random(1).doubles(200_000, 0, 4).toArray();
    IntStream.range(0, points.length).forEach(k -> points[k] += k % 2 == 0 ? 3 : -2);
    Cloud huge = laser(0, points);
    OnlineFilter patient = cart(Map.of("clouds.laser.max_age", "100")).set(huge);
    var sensor =
        CompletableFuture.runAsync(
            () -> IntStream.range(0, 20_000).forEach(k -> patient.set(huge)));
    double[] state = {0, 0};
    double[] push = {1};
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long allocated = 0;
    for (int k = 0; k < 120; k++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      FilterStatus status = patient.step(k * PERIOD, state, push, input);
      allocated += k > 100 ? threads.getCurrentThreadAllocatedBytes() - before : 0;
      assertThat(status.isSafe()).isTrue();
      move(state, input[0]);
    }
    sensor.join();
    assertThat(state[0]).isBetween(2.3, 2.5);
    assertThat(allocated).isLessThan(1000);
  }

  @Test
  void aDriftingCloudNeedsAClauseForRest() {
    OnlineFilter never = cart(Map.of("clouds.laser.drift", "0.5")).set(laser(0, 9, 0));
    assertThat(never.warnings()).singleElement().asString().contains("contact at rest");
    assertThat(never.step(0, new double[2], new double[1], input).isSafe()).isFalse();

    OnlineFilter polite =
        cart(
            Map.of(
                "clouds.laser.drift", "0.5",
                "constraint", "max(gap(disc(x, 0, 0.5), laser), 0.05 - abs(v))"));
    assertThat(polite.warnings()).isEmpty();
    double[] state = {0, 1};
    int contacts = 0;
    for (int k = 0; k < 140; k++) {
      // The walker comes 0.4 faster than reported.
      double walker = 6 - 1.4 * k * PERIOD;
      polite.set(
          Cloud.of(
              "laser",
              k * PERIOD,
              2,
              new double[] {walker, 0},
              new double[1],
              new double[] {-1, 0}));
      assertThat(polite.step(k * PERIOD, state, new double[] {1 - state[1]}, input).isSafe())
          .isTrue();
      if (Math.abs(walker - state[0]) < 0.5) {
        contacts++;
        assertThat(Math.abs(state[1])).isLessThan(0.05);
      }
      move(state, input[0]);
    }
    assertThat(contacts).isPositive();
    assertThat(state[1]).isGreaterThan(0.5);
  }

  @Test
  void aLateMachineCountsOnRestOnlyWhereItCanStopInTime() {
    OnlineFilter late =
        cart(
            Map.of(
                "clouds.laser.drift", "0.5",
                "constraint", "max(gap(disc(x, 0, 0.5), laser), 0.05 - abs(v))",
                "inputs.u", "{min: -0.3, max: 1.2}",
                "dynamics.v", "max(-0.8, min(0.8, (u - v)/0.15))",
                "fallback.u", "0",
                "horizon", "2",
                "steps", "20",
                "uncertainty", "{delay: {min: 0.05, max: 0.1}, noise: {x: 0.005, v: 0.01}}"));
    for (double speed : new double[] {0, 0.3, 0.8, 1.1}) {
      double[] state = {0, speed};
      late.reset();
      assertThat(late.set(laser(0, 20, 0)).step(0, state, new double[] {speed}, input))
          .as("at %s", speed)
          .isEqualTo(UNCHANGED);

      // Braking takes at least v / 0.8 s, in which the machine and the point close this gap.
      double near = 0.5 + speed * speed / 1.6 + 0.5 * speed / 0.8;
      late.reset();
      assertThat(late.set(laser(0, near, 0)).step(0, state, new double[1], input).isSafe())
          .isFalse();
    }
  }

  @Test
  void theSolverDoesNotDriveOffAMachineThatIsParkedWithinItsNoise() {
    try (OnlineFilter guard =
        cart(
            Map.of(
                "dynamics.v", "(u - v)/0.15",
                "fallback.u", "0",
                "terminal", "{set: [abs(v) <= 0.1]}",
                "uncertainty", "{noise: {x: 0.005, v: 0.02}}"))) {
      for (int k = 0; k < 40; k++) {
        guard.set(laser(k * PERIOD, 0.505 + 0.0002 * k, 0));
        guard.step(k * PERIOD, new double[] {0, 0.01}, new double[1], input);
        assertThat(input[0]).as("step %s", k).isCloseTo(0, within(0.05));
      }
    }
  }

  @Test
  void aCourseIsHeldOnlyIfNoPointEverCrossesIt() {
    String ship =
        """
        clouds: {laser: {max_age: 1}}
        states: {x: {min: -15, max: 15}, y: {min: -15, max: 15}, psi: {min: -pi, max: pi, periodic: true}}
        inputs: {turn: {min: -1, max: 1}}
        dynamics: {x: 2*cos(psi), y: 2*sin(psi), psi: turn}
        constraint: gap(disc(x, y, 0.5), laser)
        fallback: {turn: 0}
        terminal: none
        horizon: 4
        steps: 40
        gamma: 0
        """;
    OnlineFilter guard = OnlineFilter.builder(Problem.parse(ship)).period(0.1).build();
    var random = new Random(1);
    for (int k = 0; k < 200; k++) {
      double heading = k % 4 == 0 ? k * Math.PI / 8 : random.nextDouble(-3, 3);
      double[] state = {0, 0, heading};
      double[] course = {2 * Math.cos(heading), 2 * Math.sin(heading)};
      guard.reset();
      guard.set(laser(0, -course[0], -course[1]));
      assertThat(guard.step(0, state, new double[1], input)).isEqualTo(UNCHANGED);

      // A point that meets the course within the horizon, or long after it.
      double meeting = Math.pow(10, random.nextDouble(0, 3));
      double[] velocity = {k % 3 * random.nextGaussian(), k % 3 * random.nextGaussian()};
      double[] point = {meeting * (course[0] - velocity[0]), meeting * (course[1] - velocity[1])};
      guard.reset();
      guard.set(Cloud.of("laser", 0, 2, point, new double[1], velocity));
      assertThat(guard.step(0, state, new double[1], input)).isNotEqualTo(UNCHANGED);
    }
  }

  @Test
  void aStepLeavesTheSolversWorkUntilTheValueIsAskedFor() {
    try (OnlineFilter guard = cart(Map.of("terminal", "{set: [abs(v) <= 0.1]}"))) {
      double[] state = {0, 1};
      for (int k = 0; k < 20; k++) {
        guard.set(laser(k * PERIOD, 4 - 0.01 * k, 0));
        assertThat(guard.step(k * PERIOD, state, new double[1], input).isSafe()).isTrue();
        assertThat(guard.iterations()).isLessThanOrEqualTo(1);
        move(state, input[0]);
      }
      assertThat(guard.isSolved()).isTrue();
      // At the last step the gap was 2.36, and braking from v = 1 takes v^2 / 8.
      assertThat(guard.value()).isCloseTo(2.36 - 0.125, within(0.03));
    }
  }

  @Test
  void theSolverSteersWhatCannotStopRoundACloud() {
    String aircraft =
        """
        clouds: {laser: {max_age: 100}}
        states: {x: {min: -15, max: 15}, y: {min: -15, max: 15}, psi: {min: -pi, max: pi, periodic: true}}
        inputs: {turn: {min: -1, max: 1}}
        dynamics: {x: 2*cos(psi), y: 2*sin(psi), psi: turn}
        constraint: gap(disc(x, y, 0.5), laser)
        """;
    double[] ring = new double[400];
    for (int k = 0; k < ring.length; k += 2) {
      ring[k] = 1.5 * Math.cos(k * Math.PI / 200);
      ring[k + 1] = 1.5 * Math.sin(k * Math.PI / 200);
    }
    double[] state = {-10, 0.1, 0};
    try (var guard = OnlineFilter.builder(Problem.parse(aircraft)).period(0.1).build()) {
      guard.set(laser(1.7e9, ring));
      for (int k = 0; k < 130; k++) {
        double[] home = {-state[2] - 0.3 * Math.atan(state[1])};
        assertThat(guard.step(1.7e9 + 0.1 * k, state, home, input).isSafe())
            .as("step %s", k)
            .isTrue();
        assertThat(guard.value()).isBetween(0.0, Math.hypot(state[0], state[1]) - 1.99);
        for (int part = 0; part < 100; part++) {
          state[0] += 0.002 * Math.cos(state[2] + 0.0005 * input[0]);
          state[1] += 0.002 * Math.sin(state[2] + 0.0005 * input[0]);
          state[2] += 0.001 * input[0];
          assertThat(Math.hypot(state[0], state[1])).isGreaterThan(2);
        }
      }
    }
    assertThat(state[0]).isGreaterThan(8);
  }

  @Test
  void aCloudThatDoesNotFitIsRefusedAtOnce() {
    assertThatThrownBy(() -> filter.set(Cloud.of("lidar", 0, 2, new double[0], 0)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("use one of [laser]");
    OnlineFilter inSpace = cart(Map.of("constraint", "gap(sphere(x, 0, 1, 0.5), laser)"));
    assertThatThrownBy(() -> inSpace.set(laser(0, 1, 1))).hasMessageContaining("add their heights");
  }
}
