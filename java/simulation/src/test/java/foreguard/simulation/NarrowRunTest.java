package foreguard.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The judge of a run steps over nothing. Each run passes 1 m from the disc, at 2 m/s. */
class NarrowRunTest {
  private static final String RUN =
      """
      table: disc.npz
      start: {x: -3, y: 3}
      duration: 3
      period: 0.5
      baseline: {vx: 2, vy: 0}
      """;

  @TempDir Path folder;

  @Test
  void aJetMovesThePlant() throws IOException {
    String jet = Fixtures.DISC.replace("y: vy}", "y: vy - 1000*exp(-((x + 1.1)/0.002)^2)}");
    assertThat(simulation(jet, "").runUnfiltered().minClearance())
        .isCloseTo(1 - Math.sqrt(Math.PI), within(1e-4));
  }

  @Test
  void aStripWhereHIsUndefinedIsNotSafe() throws IOException {
    String strip = Fixtures.DISC.replace("y) - r", "y) - r + sqrt(abs(x - 2.123) - 0.01)");
    Run run = simulation(strip, "").runUnfiltered();
    assertThat(run.minClearance()).isNaN();
    assertThat(run.isSafe()).isFalse();
  }

  @Test
  void anObstacleThatJumpsForAMomentIsSeen() throws IOException {
    String jump = "obstacles: [{at: {x: 0, y: \"2*exp(-((t - 1.51)/0.0001)^2)\"}}]";
    assertThat(simulation(Fixtures.DISC, jump).runUnfiltered().minClearance())
        .isCloseTo(-1, within(0.03));
  }

  @Test
  void aFormulaForAShiftIsBoundedByTheJudgeAndTheFilter() throws IOException {
    String pulse = "obstacles: [{shift: \"-9*exp(-((t - 0.21)/0.00001)^2)\"}]";
    Run run = simulation(Fixtures.DISC, pulse).run();
    assertThat(run.status(0).isSafe()).isFalse();
    assertThat(run.isSafe()).isFalse();
  }

  private Simulation simulation(String problem, String more) throws IOException {
    Fixtures.table(problem, s -> Math.hypot(s[0], s[1]) - 2).save(folder.resolve("disc.npz"));
    return Simulation.of(Scenario.parse(RUN + more, folder));
  }
}
