package foreguard;

import static foreguard.runtime.FilterStatus.INFEASIBLE;
import static foreguard.runtime.FilterStatus.INVALID_INPUT;
import static foreguard.runtime.FilterStatus.UNCHANGED;
import static org.assertj.core.api.Assertions.assertThat;

import foreguard.runtime.FilterStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A cart at rest, whose earlier proofs must not outlive what they rested on. */
class ChangingPlantTest {
  private static final double PERIOD = 0.05;
  private static final String CART =
      """
      states: {x: {min: -5, max: 5}, v: {min: -2, max: 2}}
      inputs: {u: {min: -4, max: 4}}
      dynamics: {x: v, v: u}
      constraint: 5 - x
      fallback: {u: -2*v}
      terminal: none
      horizon: 4
      steps: 40
      """;
  private static final String WIND = "disturbances: {d: {min: -1, max: 1}}\n";

  private static OnlineFilter filter(Problem problem) {
    return OnlineFilter.builder(problem).period(PERIOD).build();
  }

  private static FilterStatus rest(OnlineFilter filter, double time) {
    return filter.step(time, new double[2], new double[1], new double[1]);
  }

  @Test
  void aParameterThatOnlyScalesADisturbanceVoidsTheTube() {
    String gusty = CART + WIND + "parameters: {gust: 0.01}";
    try (var filter = filter(Problem.parse(gusty, Map.of("dynamics.v", "u + gust*d")))) {
      assertThat(rest(filter, 0)).isEqualTo(UNCHANGED);
      filter.set("gust", 50);
      assertThat(rest(filter, PERIOD)).isEqualTo(INFEASIBLE);
    }
  }

  @Test
  void soDoesAMapThatTheDynamicsRead(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("yard.pgm"), "P2 2 2 255 254 254 254 254");
    Files.writeString(
        folder.resolve("yard.yaml"),
        "{image: yard.pgm, resolution: 1, origin: [-1, -1, 0], negate: 0, occupied_thresh: 0.65, free_thresh: 0.196}");
    Path file =
        Files.writeString(folder.resolve("cart.yaml"), CART + WIND + "maps: {yard: yard.yaml}");
    // The wind blows far from walls.
    var open = Map.of("dynamics.v", "u + d*(0.01 + max(0, yard(x, 0) - 2))");
    try (var filter = filter(Problem.load(file, open))) {
      assertThat(rest(filter, 0)).isEqualTo(UNCHANGED);
      filter.set(OccupancyMap.of("yard", new byte[4], 2, 100, -100, -100, 0));
      assertThat(rest(filter, PERIOD)).isEqualTo(INFEASIBLE);
    }
  }

  @Test
  void aTimeThatIsTooLargeToAdvanceStopsNoPointFromDrifting() {
    String sensing = CART + "clouds: {laser: {max_age: 0.3, drift: 0.5}}";
    var apart = Map.of("constraint", "gap(disc(x, 0, 0.5), laser)");
    try (var filter = filter(Problem.parse(sensing, apart))) {
      for (double time : new double[] {0, 1.8e9, 1.8e15}) {
        filter.reset();
        filter.set(Cloud.of("laser", time, 2, new double[] {2, 0}, 0));
        assertThat(rest(filter, time)).isEqualTo(time < 1e10 ? INFEASIBLE : INVALID_INPUT);
      }
    }
  }
}
