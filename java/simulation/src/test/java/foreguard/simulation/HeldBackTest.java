package foreguard.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.runtime.FilterStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A robot that is steered by accelerations, which no single turn gets round a post. */
class HeldBackTest {
  private static final String ROBOT =
      """
      maps: {hall: hall.yaml}
      states:
        x: {min: 0, max: 14}
        y: {min: 0, max: 5}
        psi: {min: -pi, max: pi, periodic: true}
        v: {min: -0.5, max: 2}
        w: {min: -1.5, max: 1.5}
      inputs:
        a: {min: -1, max: 1}
        turn: {min: -2, max: 2}
      let:
        c: 0.3*cos(psi)
        s: 0.3*sin(psi)
        gap: min(hall(x, y), hall(x + c, y + s), hall(x - c, y - s)) - 0.3
      dynamics: {x: v*cos(psi), y: v*sin(psi), psi: w, v: a, w: turn}
      constraint: [gap, 2*(2 - v), 2*(v + 0.5)]
      terminal:
        set: [gap >= 0.2, -0.01 <= v <= 0.01, -0.01 <= w <= 0.01]
        reach: end
      horizon: 4
      steps: 25
      gamma: 0.04
      delta: 0.2
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(doubles = {2.45, 2.52})
  void itGetsPastAPost(double line) throws IOException {
    assertThat(drive(line, 2).finalState()[0]).isGreaterThan(8);
  }

  @Test
  void itRestsBeforeAThinWall() throws IOException {
    RunSummary run = drive(2.5, 100);
    assertThat(run.finalState()[0]).isBetween(5.0, 5.4);
    assertThat(run.finalState()[1]).isCloseTo(2.5, within(0.02));
    assertThat(run.finalState()[3]).isCloseTo(0, within(0.01));
    assertThat(run.joltShare()).as("jolts").isZero();
  }

  @Test
  void aRobotThatSetsItsRateOfTurnIsLeftToTheCalmerDetours() {
    Path file = Path.of(System.getProperty("foreguard.root"), "examples/world/rover-run.yaml");
    RunSummary run = Simulation.of(Scenario.load(file)).summarize();
    assertThat(run.finalState()[0]).isGreaterThan(11);
    assertThat(run.joltShare()).isZero();
  }

  /** Follows a line at something that is so many cells wide, and stands at x = 6 amid the hall. */
  private RunSummary drive(double line, int cells) throws IOException {
    var image = new StringBuilder("P2 280 100 255\n");
    for (int row = 0; row < 100; row++) {
      for (int column = 0; column < 280; column++) {
        image.append(column / 2 == 60 && Math.abs(2 * row - 99) < cells ? "0\n" : "254\n");
      }
    }
    Files.writeString(folder.resolve("hall.pgm"), image);
    Files.writeString(
        folder.resolve("hall.yaml"),
        """
        image: hall.pgm
        resolution: 0.05
        origin: [0, 0, 0]
        negate: 0
        occupied_thresh: 0.65
        free_thresh: 0.25
        """);
    Files.writeString(folder.resolve("robot.yaml"), ROBOT);
    String scenario =
        """
        problem: robot.yaml
        start: {x: 2, y: LINE, psi: 0, v: 1.5, w: 0}
        duration: 9
        period: 0.05
        baseline: {a: 2*(1.5 - v), turn: "4*(atan2(LINE - y, 3) - psi) - 4*w"}
        filter: {online: true, slope: 2, margin: 0.01}
        """;
    RunSummary run =
        Simulation.of(Scenario.parse(scenario.replace("LINE", "" + line), folder)).summarize();
    assertThat(run.minClearance()).isPositive();
    assertThat(run.count(FilterStatus.INFEASIBLE)).isZero();
    return run;
  }
}
