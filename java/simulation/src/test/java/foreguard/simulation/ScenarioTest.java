package foreguard.simulation;

import static foreguard.testing.Scenarios.PASSING;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.runtime.InvalidInputException;
import foreguard.testing.Fixtures;
import foreguard.testing.Mutations;
import foreguard.testing.Scenarios;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScenarioTest {
  @TempDir Path folder;

  @Test
  void aFileAsPeopleSaveItRunsAsTheCleanOne() throws IOException {
    Path file = Scenarios.write(folder, PASSING);
    double[] clean = finalState(file);
    String saved =
        """
        Table: .\\disc.npz
        START: {X: −8, y: "0"}
        Duration: 2**3
        period: 5e-2
        baseline: {VX: '2*π/pi', vy: −0.5*y}
        filter: {Slope: 2, margin: 0.2, look_ahead: 0.2, weights: [1, 1]}
        obstacles: [{At: {x: 0, y: 1/2}, shift: r − 1.5}]
        """;
    Files.write(file, saved.replace("\n", "\r\n").getBytes(UTF_16));
    assertThat(finalState(file)).containsExactly(clean);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "disc.npz|none.npz|line 1: table:",
        "duration: 8|problem: disc.yaml|not both",
        "duration|duraton|did you mean 'duration'",
        "x: -8, y: 0|x: -8|line 2: start: the state 'y' is missing",
        "period: 0.05|period: 0|line 4: period: 0 is not above 0",
        "period: 0.05|period: 0,05|line 4",
        "period: 0.05|duration: 9|line 4",
        "period: 0.05|period: 1e-9|limit of 10,000,000 steps",
        "-0.5*y|2y|line 7",
        "-0.5*y|vx|line 7: baseline.vy: unknown name 'vx'",
        "margin: 0.2|margin: -1|line 8: filter.margin",
        "margin: 0.2|margin: |line 8: filter.margin",
        "margin: 0.2|weights: {vx: 0}|filter.weights.vx",
        "margin: 0.2|weights: [1]|a weight for each",
        "margin: 0.2|plans: maybe|line 8: filter.plans",
        "margin: 0.2|delay: 1e6|line 8: filter.delay: the delay is over the limit",
        "margin: 0.2|delay: -1|line 8: filter.delay",
        "filter: {slope: 2, margin: 0.2, lookahead: 0.2}|plant: {delay: -1}|line 8: plant.delay",
        "filter: {slope: 2, margin: 0.2, lookahead: 0.2}|plant: {noise: {z: 1}}|unknown state 'z'",
        "filter: {slope: 2, margin: 0.2, lookahead: 0.2}|plant: {noise: -1}|line 8: plant.noise",
        "filter: {slope: 2, margin: 0.2, lookahead: 0.2}|plant: {seed: 0.5}|not a whole number",
        "filter: {slope: 2, margin: 0.2, lookahead: 0.2}|plant: {set: {q: 1}}|line 8: plant.set",
        "y: 0.5|y: x|line 10: obstacles.0.at.y: unknown name 'x'",
        "y: 0.5|y: 1/t|line 10: obstacles.0.at.y: the position is not finite at t = 0",
        "y: 0.5|z: 0.5|line 10",
        "r - 1.5|r - x|line 11: obstacles.0.shift: unknown name 'x'",
        "r - 1.5|\"\"|line 11"
      })
  void namesTheLineAndTheCause(String right, String wrong, String message) throws IOException {
    Path file = Scenarios.write(folder, PASSING.replace(right, wrong));
    assertThatThrownBy(() -> Scenario.load(file))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("scenario.yaml")
        .hasMessageContaining(message);
  }

  @Test
  void formulasCallTheProblemsLookupsAndMaps() throws IOException {
    Path file =
        Scenarios.write(
            folder,
            """
            problem: track.yaml
            start: {x: -8, y: track(-8)}
            duration: 2
            period: 0.01
            baseline: {vx: "hall(0.5, 0.5)", vy: 50*(track(x) - y)}
            obstacles: [{at: {x: track(t)}}]
            """);
    Files.writeString(
        folder.resolve("track.yaml"),
        Fixtures.DISC
            + """
            lookups: {track: {x: [-8, -7], y: [2*r, 2*r - 0.5]}}
            maps: {hall: {resolution: 1, origin: [0, 0, 0], width: 1, height: 1, runs: [ab]}}
            """);
    Scenario scenario = Scenario.load(file);
    Run run = Simulation.of(scenario).unfiltered().run();
    double start = 2 * scenario.problem().constants().get("r");
    assertThat(run.state(0)).containsExactly(-8, start);
    // The middle of the one free cell is 0.5 from its walls, so x moves by 1.
    assertThat(run.state(run.size() - 1))
        .containsExactly(new double[] {-7, start - 0.5}, within(0.01));
  }

  @Test
  void overridesGoOnTopOfTheFilesOwn() throws IOException {
    String text = PASSING.replace("table: disc.npz", "problem: disc.yaml\nset: {gamma: 1, r: 3}");
    Scenario scenario = Scenario.load(Scenarios.write(folder, text), Map.of("gamma", "0.5"));
    assertThat(scenario.problem().gamma()).isEqualTo(0.5);
    assertThat(scenario.obstacles().get(0).shift().applyAsDouble(0)).isEqualTo(1.5);
  }

  @Test
  void damagedFilesRunOrGiveAClearError() throws IOException {
    String brief = PASSING.replace("duration: 8", "duration: 0.2").replace("-8", "-2");
    Path file = Scenarios.write(folder, brief);
    int refused = 0;
    for (int seed = 0; seed < 2000; seed++) {
      Mutations.write(file, brief, seed);
      try {
        assertThat(Simulation.of(Scenario.load(file)).run().size()).isPositive();
      } catch (InvalidInputException e) {
        assertThat(e).hasMessageContaining("scenario.yaml");
        refused++;
      }
    }
    assertThat(refused).isBetween(1000, 1990);
  }

  private static double[] finalState(Path file) {
    Run run = Simulation.of(Scenario.load(file)).run();
    return run.state(run.size() - 1);
  }
}
