package foreguard;

import static foreguard.runtime.FilterStatus.UNCHANGED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.runtime.HeldPlan;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

/**
 * The plan behind a harmless baseline, for a pendulum whose fallback takes over 50 knots to rest.
 */
class LandingTest {
  private static final String PENDULUM =
      """
      states: {angle: {min: -3, max: 3}, spin: {min: -5, max: 5}}
      inputs: {u: {min: -6, max: 6}}
      dynamics: {angle: spin, spin: u - 15*sin(angle)}
      constraint: 4 - abs(spin)
      fallback: {u: -3*spin}
      terminal: none
      horizon: 4
      steps: 40
      """;
  private static final OnlineFilter MODEL = filter(Map.of());
  private static final int SUBSTEPS = 200;

  private static OnlineFilter filter(Map<String, String> overrides) {
    return OnlineFilter.builder(Problem.parse(PENDULUM, overrides)).period(0.02).build();
  }

  @Property(tries = 25, seed = "1")
  void itIsShortAndTrulyEndsAtRest(
      @ForAll @DoubleRange(min = -0.5, max = 0.5) double angle,
      @ForAll @DoubleRange(min = -1.5, max = 1.5) double spin) {
    double[] state = {angle, spin};
    double[] input = {1};
    MODEL.reset();
    assertThat(MODEL.step(0, state, input, input)).isEqualTo(UNCHANGED);

    HeldPlan plan = MODEL.plan();
    double[] planned = new double[2];
    for (int knot = 1; knot < plan.size(); knot++) {
      plan.input(knot - 1, input);
      double step = (plan.time(knot) - plan.time(knot - 1)) / SUBSTEPS;
      for (int k = 0; k < SUBSTEPS; k++) {
        state[0] += step / 2 * state[1];
        state[1] += step * (input[0] - 15 * Math.sin(state[0]));
        state[0] += step / 2 * state[1];
      }
      plan.state(knot, planned);
      assertThat(planned).containsExactly(state, within(2e-3));
    }
    assertThat(planned).containsExactly(new double[2], within(1e-9));
    assertThat(plan.size()).isLessThan(25);
  }

  @Test
  void noneEndsAtABalanceThatTheFallbackCannotHold() {
    try (var upright =
        filter(Map.of("dynamics.spin", "u + 15*sin(angle)", "constraint", "1 - abs(angle)"))) {
      assertThat(upright.step(0, new double[] {0.01, 0}, new double[1], new double[1]).isSafe())
          .isFalse();
    }
  }

  /** The wall comes so close that the weak fallback would hit it. */
  @Test
  void oneThatHasPassedIsFollowedToItsEnd() {
    String cart =
        """
      parameters: {wall: 50}
      states: {x: {min: -5, max: 50}, v: {min: -2, max: 2}}
      inputs: {u: {min: -2, max: 2}}
      dynamics: {x: v, v: u}
      constraint: wall - x
      fallback: {u: -v}
      terminal: none
      horizon: 8
      steps: 40
      """;
    try (var filter = OnlineFilter.builder(Problem.parse(cart)).period(0.02).build()) {
      double[] state = {0, 1.5};
      double[] input = new double[1];
      for (int k = 0; k < 100; k++) {
        filter.set("wall", k == 0 ? 50 : 1);
        assertThat(filter.step(0.02 * k, state, new double[1], input).isSafe())
            .as("step " + k)
            .isTrue();
        state[0] += 0.02 * (state[1] + 0.01 * input[0]);
        state[1] += 0.02 * input[0];
      }
      assertThat(state[0]).isLessThan(1);
    }
  }
}
