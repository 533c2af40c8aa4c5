package foreguard;

import static foreguard.runtime.FilterStatus.CORRECTED;
import static foreguard.runtime.FilterStatus.INFEASIBLE;
import static foreguard.runtime.FilterStatus.INVALID_INPUT;
import static foreguard.runtime.FilterStatus.UNCHANGED;
import static foreguard.testing.Fixtures.POINT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.SafetyFilter;
import foreguard.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Path;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a filter does when nothing is wrong, and when it is in doubt. Plants are in closed form. */
class FallbackTest {
  private static final double PERIOD = 0.05;
  private static final double NAN = Double.NaN;

  private static final String CART =
      """
      parameters: {weight: 0}
      states: {x: {min: -5, max: 5, points: 21}, v: {min: -3, max: 3, points: 13}}
      inputs: {u: {min: -1, max: 1}}
      dynamics: {x: v, v: u + weight}
      constraint: 5 - x
      terminal: {set: [x <= 4, abs(v) <= 0.2], reach: end}
      horizon: 8
      steps: 40
      gamma: 0.1
      """;

  private static final BarrierTable DISC = Fixtures.table(POINT, s -> Math.hypot(s[0], s[1]) - 2);

  private final double[] input = new double[2];
  private final double[] force = new double[1];

  private static SafetyFilter filter(BarrierTable table, boolean recover) {
    SafetyFilter filter = SafetyFilter.builder(table).period(PERIOD).recover(recover).build();
    filter.add(table);
    return filter;
  }

  private static BarrierTable cartTable(String text) {
    return Fixtures.table(text, s -> 5 - s[0] - Math.pow(Math.max(0, s[1] + 0.1), 2) / 2);
  }

  private static OnlineFilter online(String text) {
    return OnlineFilter.builder(Problem.parse(text)).period(PERIOD).build();
  }

  private static void move(double[] cart, double acceleration) {
    cart[0] += PERIOD * (cart[1] + PERIOD * acceleration / 2);
    cart[1] += PERIOD * acceleration;
  }

  @Property(tries = 100, seed = "21")
  void aCommandPassesBitForBitIfItClosesNoFasterThanAlphaAllows(
      @ForAll @DoubleRange(min = 0.15, max = 0.8) double gap,
      @ForAll @DoubleRange(min = -3, max = 3) double angle,
      @ForAll @DoubleRange(min = -1, max = 1) double sideways) {
    SafetyFilter filter = SafetyFilter.builder(DISC).slope(1).margin(0.1).build();
    filter.add(DISC);
    double[] out = {Math.cos(angle), Math.sin(angle)};
    double[] state = {(2 + gap) * out[0], (2 + gap) * out[1]};
    double closing = 0.98 * (gap - 0.1);
    double[] harmless = {
      -closing * out[0] - sideways * out[1], -closing * out[1] + sideways * out[0]
    };
    double[] harmful = {-(gap + 0.1) * out[0], -(gap + 0.1) * out[1]};

    assertThat(filter.step(0, state, harmless, input)).isEqualTo(UNCHANGED);
    assertThat(input).isEqualTo(harmless);
    assertThat(filter.fallbackActs()).isFalse();
    filter.reset();
    assertThat(filter.step(0, state, harmful, input)).isEqualTo(CORRECTED);
    assertThat(-input[0] * out[0] - input[1] * out[1]).isCloseTo(gap - 0.1, within(0.04));
  }

  @Test
  void nothingMovesACartThatRestsAMillimetreFromTheWall() {
    SafetyFilter table = filter(cartTable(CART), false);
    try (OnlineFilter online = online(CART)) {
      for (int k = 0; k < 20; k++) {
        double[] state = {4.999, 0};
        assertThat(table.step(k * PERIOD, state, new double[1], force)).isEqualTo(UNCHANGED);
        assertThat(online.step(k * PERIOD, state, new double[1], force)).isEqualTo(UNCHANGED);
      }
    }
  }

  @Test
  void aCartThatIsPushedAtAWallStopsThereWithoutAJolt() {
    SafetyFilter filter = filter(cartTable(CART), false);
    double[] state = {-3, 0};
    double last = 1;
    for (int k = 0; k < 250; k++) {
      assertThat(filter.step(k * PERIOD, state, new double[] {1}, force).isSafe()).isTrue();
      assertThat(force[0]).as("step %s", k).isCloseTo(last, within(0.41));
      last = force[0];
      move(state, last);
    }
    assertThat(state).containsExactly(new double[] {4.9, 0}, within(0.01));
    assertThat(filter.fallbackActs()).isTrue();
  }

  @Test
  void aLongRobotThatCreepsAtAWallIsStoppedAndNotTurned() {
    String robot =
        """
        states: {x: {min: -4, max: 1}, y: {min: -4, max: 4}, psi: {min: -pi, max: pi, periodic: true}}
        inputs: {v: {min: -0.3, max: 1.2}, w: {min: -1.5, max: 1.5}}
        dynamics: {x: v*cos(psi), y: v*sin(psi), psi: w}
        constraint: -x - 0.15*abs(cos(psi))
        terminal: {set: [x <= -0.5], reach: end}
        horizon: 3
        steps: 15
        gamma: 0.02
        """;
    try (OnlineFilter filter = online(robot)) {
      double[] state = {-0.8, 0, 0};
      for (int k = 0; k < 120; k++) {
        assertThat(
                filter.step(k * PERIOD, state, new double[] {0.12, -2 * state[2]}, input).isSafe())
            .isTrue();
        state[0] += PERIOD * input[0] * Math.cos(state[2]);
        state[2] += PERIOD * input[1];
      }
      assertThat(state).containsExactly(new double[] {-0.25, 0, 0}, within(0.01));
    }
  }

  @Test
  void aBadStateOrBaselineGivesTheFallbacksInput() {
    double[] fast = {2, 2};
    SafetyFilter table = filter(DISC, false);
    try (OnlineFilter online = online(POINT)) {
      for (int k = 0; k < 2; k++) {
        assertThat(table.step(k, new double[] {NAN, 4}, fast, input)).isEqualTo(INVALID_INPUT);
        assertThat(input).containsExactly(0, 0);
        assertThat(online.step(k, new double[] {NAN, 4}, fast, input)).isEqualTo(INVALID_INPUT);
        assertThat(input).containsExactly(0, 0);
        assertThat(table.fallbackActs() && online.fallbackActs()).isTrue();
        assertThat(table.step(k + PERIOD, new double[] {3, 4}, new double[] {2, NAN}, input))
            .isEqualTo(INVALID_INPUT);
        assertThat(input).containsExactly(0, 0);
        assertThat(online.step(k + PERIOD, new double[] {3, 4}, fast, input)).isEqualTo(UNCHANGED);
      }
    }
  }

  @Test
  void aCartWhoseSensorFailsIsStoppedOnItsPredictedState() {
    SafetyFilter filter = filter(cartTable(CART), false);
    double[] state = {0, 2};
    for (int k = 0; k < 150; k++) {
      double[] seen = k < 3 ? state : new double[] {NAN, NAN};
      assertThat(filter.step(k * PERIOD, seen, new double[] {0}, force).isSafe()).isEqualTo(k < 3);
      move(state, force[0]);
    }
    assertThat(state[0]).isBetween(2.3, 3.0);
    assertThat(state[1]).isCloseTo(0, within(1e-3));
  }

  @Test
  void insideAConstraintWhatIsNoWorsePassesAndOnlyRecoveryDrivesOut() {
    double[] inside = {1.5, 0};
    SafetyFilter filter = filter(DISC, false);
    for (double[] harmless : new double[][] {{0, 0}, {0.01, 0}, {0, -1}}) {
      assertThat(filter.step(0, inside, harmless, input)).isEqualTo(INFEASIBLE);
      assertThat(input).isEqualTo(harmless);
    }
    assertThat(filter.step(0, inside, new double[] {-1, 0}, input)).isEqualTo(INFEASIBLE);
    assertThat(input).containsExactly(new double[] {0, 0}, within(0.02));

    assertThat(filter(DISC, true).step(0, inside, new double[2], input)).isEqualTo(INFEASIBLE);
    assertThat(input[0]).isEqualTo(2);
  }

  @Test
  void withNoPlanItStopsAndDoesNotFlee() {
    SafetyFilter filter = SafetyFilter.builder(DISC).period(PERIOD).build();
    filter.add(DISC).at("x", -2.5, 30).at("y", 0);

    assertThat(filter.step(0, new double[2], new double[] {1, 1}, input)).isEqualTo(INFEASIBLE);
    assertThat(input).containsExactly(0, 0);
  }

  @Test
  void aDeclaredFallbackIsStoredAndUsed(@TempDir Path folder) throws IOException {
    String text = CART + "fallback: {u: -0.25*v - weight}\n";
    cartTable(text).save(folder.resolve("cart.npz"));
    double[] state = {0, 2};
    double[] bad = {NAN};

    filter(BarrierTable.load(folder.resolve("cart.npz")), false)
        .step(0, new double[] {-5, 1}, bad, force);
    assertThat(force).containsExactly(-0.25);
    try (OnlineFilter online = online(text)) {
      online.set("weight", 0.125).step(0, new double[] {-5, 1}, bad, force);
      assertThat(force).containsExactly(-0.375);
      // From here it would coast for 8 m, so the solver's witness has to serve.
      assertThat(online.step(1, state, new double[1], force).isSafe()).isTrue();
    }
  }

  @Test
  void aFaultyFallbackIsRefusedWithItsPlace() {
    assertThatThrownBy(() -> Problem.parse(POINT + "fallback: {vx: 0}"))
        .hasMessageContainingAll("fallback", "no formula for the input vy", "remove fallback");
    assertThatThrownBy(() -> Problem.parse(POINT + "fallback: {vx: vy, vy: 0}"))
        .hasMessageContainingAll("fallback.vx", "vy");
    assertThatThrownBy(() -> Problem.parse(POINT + "fallback: {x: 0}"))
        .hasMessageContainingAll("fallback", "vx");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aDerivedFallbackFollowsAParameterOfF(boolean derivesAll) {
    try (OnlineFilter filter =
        online(derivesAll ? CART.substring(0, CART.indexOf("terminal")) : CART)) {
      filter.set("weight", 0.3);
      double[] state = {0, 1};
      for (int k = 0; k < 150; k++) {
        filter.step(k * PERIOD, state, new double[] {NAN}, force);
        move(state, force[0] + 0.3);
      }
      assertThat(state[1]).isCloseTo(0, within(1e-3));
    }
  }

  @Test
  void fIsNotTrustedAtSpeedsBeyondTheRanges() {
    String text =
        CART.replace("v: {min: -3, max: 3, points: 13}", "v: {min: -1, max: 1, points: 13}")
            .replace("{set: [x <= 4, abs(v) <= 0.2], reach: end}", "{set: [x <= 4]}")
            .replace("horizon: 8", "horizon: 1");
    try (OnlineFilter filter = online(text)) {
      assertThat(filter.step(0, new double[] {-5, 5}, new double[1], force).isSafe())
          .as("it needs 12.5 m to stop")
          .isFalse();
      assertThat(filter.step(9, new double[] {-5, 2}, new double[1], force).isSafe()).isTrue();
    }
  }
}
