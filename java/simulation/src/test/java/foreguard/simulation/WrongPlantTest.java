package foreguard.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.testing.Scenarios;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Without a filter, x integrates the input that acts, and the baseline shows what is measured. */
class WrongPlantTest {
  private static final String OPEN_LOOP =
      """
      table: disc.npz
      start: {x: 10, y: 0}
      duration: 10
      period: 0.1
      baseline: {vx: t/10, vy: -y}
      plant: %s
      """;

  @TempDir static Path folder;

  private static Run run(String plant) throws IOException {
    Path file = Scenarios.write(folder, OPEN_LOOP.formatted(plant));
    return Simulation.of(Scenario.load(file)).runUnfiltered();
  }

  private static double[] errors(String kind) throws IOException {
    Run run = run("{noise: {y: 0.5}, noise_kind: %s, seed: 3}".formatted(kind));
    return IntStream.range(0, run.size())
        .mapToDouble(k -> -run.baseline(k)[1] - run.state(k)[1])
        .toArray();
  }

  @Test
  void aDelayThatVariesKeepsItsBoundsAndTheOrderOfTheInputs() throws IOException {
    for (int seed = 0; seed < 5; seed++) {
      Run run = run("{delay: {min: 0.1, max: 0.45}, seed: %s}".formatted(seed));
      // The input grows by 0.01 a step, so its mean over a period tells its age.
      double[] acting =
          IntStream.range(5, run.size() - 1)
              .mapToDouble(k -> (run.state(k + 1)[0] - run.state(k)[0]) / 0.1)
              .toArray();
      var ages =
          IntStream.range(0, acting.length)
              .mapToDouble(k -> run.time(k + 5) - 10 * acting[k])
              .summaryStatistics();
      assertThat(ages.getMin()).isBetween(0.1 - 1e-9, 0.25);
      assertThat(ages.getMax()).isBetween(0.35, 0.45 + 1e-9);
      assertThat(IntStream.range(1, acting.length)).allMatch(k -> acting[k] > acting[k - 1] - 1e-9);
    }
  }

  @Test
  void theFirstInputIsMovedIntoU() throws IOException {
    assertThat(run("{delay: 0.25, first_input: {vx: -7}}").state(3)[0])
        .isCloseTo(10 - 2 * 0.25, within(1e-12));
  }

  @Test
  void eachKindOfNoiseKeepsItsBoundInItsOwnWay() throws IOException {
    double[] bias = errors("bias");
    assertThat(Math.abs(Arrays.stream(bias).average().orElseThrow())).isCloseTo(0.5, within(1e-9));
    double[] bang = errors("bang-bang");
    assertThat(Arrays.stream(bang).mapToLong(e -> Math.round(1e6 * e)).distinct())
        .containsExactlyInAnyOrder(-500_000L, 500_000L);
    double[] wander = errors("wander");
    assertThat(IntStream.range(1, wander.length))
        .allMatch(k -> Math.abs(wander[k] - wander[k - 1]) < 0.1 && Math.abs(wander[k]) < 0.5001);
    assertThat(Arrays.stream(errors("white")).average().orElseThrow()).isCloseTo(0, within(0.1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{delay: {min: 2, max: 1}} | min is above max",
        "{delay: {max: 1}}         | min",
        "{noise_kind: pink}        | bang-bang",
        "{first_input: {vz: 1}}    | vz"
      })
  void aBadPlantIsRefused(String plant, String message) {
    assertThatThrownBy(() -> run(plant)).hasMessageContaining(message);
  }
}
