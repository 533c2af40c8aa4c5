package foreguard.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.testing.Fixtures;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The cart coasts for 2 s from x = 10, so each play of the disturbances has a closed form. */
class DisturbanceTest {
  private static final String COASTING =
      """
      problem: cart.yaml
      start: {x: 10, v: 0}
      duration: 2
      period: 0.1
      baseline: {a: 0}
      """;

  @TempDir static Path cache;

  private static Scenario scenario(String more) {
    return Scenario.parse(COASTING + more, Fixtures.example("robust"));
  }

  private static double nearest(String more) {
    return Simulation.of(scenario(more)).cache(cache).unfiltered().summarize().minClearance();
  }

  @Test
  void theDefaultIsTheWorst() {
    assertThat(nearest("")).isCloseTo(10 - 0.3 * 2 - 0.4 * 2, within(1e-9));
  }

  @Test
  void anExpressionSeesTheTime() {
    assertThat(nearest("disturbances: {drift: -0.1*t, push: 0}")).isCloseTo(9.8, within(1e-9));
  }

  @Test
  void aRandomOneKeepsToItsBoundsAndFollowsTheSeed() {
    String random = "disturbances: {drift: random, push: -0.4}\nplant: {seed: %s}";
    assertThat(nearest(random.formatted(1)))
        .isBetween(8.6 - 1e-9, 9.8 + 1e-9)
        .isEqualTo(nearest(random.formatted(1)))
        .isNotEqualTo(nearest(random.formatted(2)));
  }

  @Test
  void anUnknownNameIsRefused() {
    assertThatThrownBy(() -> scenario("disturbances: {psuh: 0}")).hasMessageContaining("'push'");
  }
}
