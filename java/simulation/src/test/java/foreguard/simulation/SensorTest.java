package foreguard.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.Problem;
import foreguard.check.Check;
import foreguard.check.Verification;
import foreguard.check.VerificationResult;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SensorTest {
  private static final String CART =
      """
      clouds: {laser: {max_age: 0.25}}
      states:
        x: {min: 0, max: 4}
        y: {min: 1, max: 3}
        psi: {min: -pi, max: pi, periodic: true}
        v: {min: -1, max: 1}
      inputs: {a: {min: -2, max: 2}, w: {min: -1, max: 1}}
      dynamics: {x: v*cos(psi), y: v*sin(psi), psi: w, v: a}
      constraint: gap(rectangle(x, y, psi, 0.6, 0.4), laser)
      fallback: {a: -4*v, w: 0}
      terminal: none
      horizon: 2
      """;

  /** A wall at x = 3, which the front, at x + 0.3, drives towards. */
  private static final String WALL = "shapes: ['rectangle(3.5, 2, 0, 1, 20)']";

  @TempDir static Path folder;

  /** The room is free from (0, 0) to (3, 4), in cells of 0.5. */
  @BeforeAll
  static void writeFiles() throws IOException {
    Files.writeString(folder.resolve("cart.yaml"), CART);
    Files.writeString(
        folder.resolve("room.pgm"), "P2 8 8 255\n" + ("254 ".repeat(6) + "0 0\n").repeat(8));
    Files.writeString(
        folder.resolve("room.yaml"),
        "{image: room.pgm, resolution: 0.5, origin: [0, 0, 0], negate: 0, occupied_thresh: 0.65,"
            + " free_thresh: 0.2}");
  }

  private static Simulation simulation(String sensor, String more) {
    String text =
        """
        problem: cart.yaml
        start: {x: 1, y: 2, psi: 0, v: 0}
        duration: 3
        period: 0.1
        baseline: {a: 2*(1 - v), w: 0}
        sensors: {laser: {%s}}
        %s
        """;
    return Simulation.of(Scenario.parse(text.formatted(sensor, more), folder));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {WALL, "map: room.yaml", "kind: tracker, shapes: ['disc(3.5, 2, 0.5)']"})
  void theRunIsJudgedByTheTrueWorld(String world) {
    Simulation simulation = simulation(world + ", noise: 0.02, rate: 5", "");
    Run run = simulation.run();
    Run unfiltered = simulation.runUnfiltered();
    for (int step = 0; step < run.size(); step++) {
      double[] state = unfiltered.state(step);
      if (state[0] > 1.5 && state[0] < 2.7) {
        assertThat(unfiltered.clearance(step)).isCloseTo(2.7 - state[0], within(1e-6));
      }
    }
    assertThat(run.minClearance()).isPositive();
    assertThat(run.state(run.size() - 1)[0]).isGreaterThan(2);
    assertThat(unfiltered.minClearance()).isLessThan(-0.2);
  }

  @Test
  void beamsEndOnTheNearestSurfaceWithinTheirRangeAndField() {
    String laser = "map: room.yaml, shapes: ['disc(1, 3, 0.25)'], beams: 3, fov: 270*deg, ";
    assertThat(firstPoints(laser + "mount: [0, 0, 90*deg]", ""))
        .containsExactlyInAnyOrder("3.000 2.000", "1.000 2.750", "0.000 2.000");
    assertThat(firstPoints(laser + "mount: [0.5, -1, 0], range: 2", ""))
        .containsExactlyInAnyOrder("1.500 0.000", "3.000 1.000");
    assertThat(firstPoints("shapes: ['outside(rectangle(1, 2, 45*deg, 2, 2))'], beams: 1", ""))
        .containsExactly("2.414 2.000");
  }

  /** Turned about its corner at (3.5, 0.5), the room is free from (-0.5, 0.5) to (3.5, 3.5). */
  @Test
  void beamsMeetATurnedMap() throws IOException {
    String turned =
        Files.readString(folder.resolve("room.yaml"))
            .replace("[0, 0, 0]", "[3.5, 0.5, 1.5707963267949], origin_yaw: apply");
    Files.writeString(folder.resolve("turned.yaml"), turned);
    assertThat(firstPoints("map: turned.yaml, beams: 3, fov: 270*deg", ""))
        .containsExactlyInAnyOrder("1.000 0.500", "3.500 2.000", "1.000 3.500");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {WALL + ", beams: 1", "kind: tracker, shapes: ['disc(3, 2, 0.5)']"})
  void pointsArePlacedByTheMeasuredPose(String sensor) {
    String plant = "plant: {noise: {x: 0.1, psi: pi/2}, noise_kind: bias}";
    assertThat(firstPoints(sensor, plant))
        .singleElement()
        .asString()
        .matches("(0.9|1.1)00 [04].000");
  }

  private static List<String> firstPoints(String sensor, String more) {
    return Arrays.stream(simulation(sensor, more).runUnfiltered().points("laser", 0))
        .map(p -> String.format(Locale.ROOT, "%.3f %.3f", p[0] + 1e-9, p[1] + 1e-9))
        .toList();
  }

  @Test
  void noiseIsBoundedAndSeeded() {
    String laser = WALL + ", fov: 0.1, beams: 50, noise: 0.05";
    double[][] points = simulation(laser, "").runUnfiltered().points("laser", 0);
    assertThat(Arrays.stream(points).map(point -> Math.abs(point[0] - 3)))
        .hasSize(50)
        .allMatch(error -> error <= 0.05)
        .anyMatch(error -> error > 0.04);
    assertThat(firstPoints(laser, ""))
        .isEqualTo(firstPoints(laser, ""))
        .isNotEqualTo(firstPoints(laser, "plant: {seed: 1}"));
  }

  /** The last scan is at 0.4 and the next at 1.2, so the steps from 0.7 to 1.1 are stale. */
  @Test
  void aDropoutMakesStepsStaleAndTheFallbackBrakes() {
    Run run = simulation(WALL + ", rate: 5, dropouts: [{from: 0.5, to: 1.15}]", "").run();
    assertThat(run.count(FilterStatus.STALE_CLOUD)).isEqualTo(5);
    assertThat(run.state(12)[3]).isLessThan(run.state(7)[3] / 2);
    assertThat(run.warnings()).anyMatch(text -> text.startsWith("stale_cloud at 5 of 31 steps"));
  }

  @Test
  void aTrackerGivesVelocitiesSoTheCartWaitsForWhatWillCross() {
    Simulation simulation = simulation("kind: tracker, shapes: ['disc(2.4, 2*t - 2, 0.3)']", "");
    assertThat(simulation.runUnfiltered().minClearance()).isLessThan(-0.2);
    assertThat(simulation.run().minClearance()).isPositive();
  }

  @Test
  void verificationFindsWhatTheLaserCannotSeeAndItsFailureReplaysElsewhere() throws IOException {
    Verification allRound = simulation("map: room.yaml, noise: 0.01", "").verification();
    assertThat(allRound.runs(6).tolerances(false).run().holds()).isTrue();

    Verification backwards =
        simulation("map: room.yaml, noise: 0.01, fov: 0.5, mount: [0, 0, pi]", "").verification();
    VerificationResult result = backwards.runs(3).run();
    assertThat(result.toString()).contains("BROKEN", "only the points");
    Path saved = Files.createDirectory(folder.resolve("elsewhere")).resolve("failure.yaml");
    result.saveFailure(saved);
    assertThat(Simulation.of(Scenario.load(saved)).run().minClearance())
        .isEqualTo(result.minClearance());
  }

  @Test
  void aCloudThatNothingFeedsIsRefused() {
    String text =
        "{problem: cart.yaml, start: {x: 1, y: 2, psi: 0, v: 0}, duration: 1, period: 0.1}";
    assertThatThrownBy(() -> Scenario.parse(text, folder))
        .hasMessageContaining("nothing feeds the cloud laser");
    Problem problem = Problem.parse(CART, Map.of());
    assertThatThrownBy(() -> Verification.of(problem)).hasMessageContaining("has sensors");
    assertThatThrownBy(() -> Check.of(problem)).hasMessageContaining("has sensors");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          rate: 10                                           | no world to see
          map: room.pgm                                      | this is an image
          shapes: ['disc(x, 2, 3)']                          | 'x'
          shapes: ['sphere(1, 2, 3, 1)']                     | in space
          shapes: [], fov: 270                               | 270*deg
          shapes: [], beams: 1e6                             | 10,000 beams
          shapes: [], mount: [1, 2]                          | list of three
          shapes: [], dropouts: [{from: 2, to: 1}]           | swap them
          kind: tracker, map: room.yaml                      | a tracker has no map
          kind: tracker, shapes: ['rectangle(1, 1, 0, 1, 1)'] | a disc or a sphere
          """)
  void aFaultySensorIsRefusedWithItsFix(String sensor, String message) {
    assertThatThrownBy(() -> simulation(sensor, ""))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("sensors.laser", message);
  }
}
