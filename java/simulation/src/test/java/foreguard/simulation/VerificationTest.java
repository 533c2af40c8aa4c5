package foreguard.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import foreguard.Problem;
import foreguard.check.Verification;
import foreguard.check.VerificationResult;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import foreguard.testing.Fixtures;
import foreguard.testing.Scenarios;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VerificationTest {
  /** It stands still, so that only another baseline can do harm. */
  private static final String IDLE =
      """
      table: disc.npz
      start: {x: -5, y: 0}
      duration: 1
      period: 0.1
      baseline: {vx: 0, vy: 0}
      """;

  /** The plant drifts at 0.3, which the filter's model does not know, and it does not watch. */
  private static final String DRIFT =
      IDLE + "plant: {set: {dynamics.x: vx + 0.3}}\nfilter: {watch: false}\n";

  @TempDir Path folder;

  private Verification of(String scenario) throws IOException {
    return Simulation.of(Scenario.load(Scenarios.write(folder, scenario)))
        .cache(folder.resolve("cache"))
        .verification()
        .tolerances(false)
        .runs(20);
  }

  private void assertReplays(VerificationResult result) throws IOException {
    assertThat(result.broken()).as(result.toString()).isPositive();
    Path real = Files.createDirectories(folder.resolve("else where/deeper"));
    Path file = Files.createSymbolicLink(folder.resolve("link"), real).resolve("failure.yaml");
    result.saveFailure(file);
    Run run = Simulation.of(Scenario.load(file)).cache(folder.resolve("cache")).run();
    assertThat(run.status(0).isSafe()).isTrue();
    assertThat(run.minClearance()).isNegative().isEqualTo(result.minClearance());
    assertThat(Files.readString(file)).doesNotContain(folder.toString());

    VerificationResult replayed =
        Simulation.of(Scenario.load(file))
            .cache(folder.resolve("cache"))
            .verification()
            .runs(1)
            .run();
    assertThatThrownBy(() -> replayed.saveFailure(file))
        .hasMessageContaining("would overwrite the input");
  }

  @Test
  void baselinesPressAnExactTableToTheLevelOfItsMargin() {
    VerificationResult result =
        Verification.of(Fixtures.discTable()).tolerances(false).runs(16).period(0.1).run();
    assertThat(result.holds()).as(result.toString()).isTrue();
    assertThat(result.runs()).isEqualTo(16);
    assertThat(result.innerRuns()).isBetween(5, 8);
    assertThat(result.duration()).isGreaterThan(4);
    assertThat(result.minClearance()).isBetween(0.0, result.margin() / result.slope());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        DRIFT,
        IDLE + "plant: {noise: 0.4, seed: -7}\nfilter: {watch: false, Slope: 5, margin: 0}",
        IDLE
            + "plant: {delay: 0.5}\nfilter: {plans: false, slope: 5}\n"
            + "obstacles: [{at: {x: t/2, y: 0}, shift: r - 1.5}, {at: {x: 9, y: 1}}]"
      })
  void aFailureReplaysToTheSameClearance(String scenario) throws IOException {
    assertReplays(of(scenario).run());
  }

  @Test
  void aFailureKeepsTheProblemsOverrides() throws IOException {
    String text = DRIFT.replace("table: disc.npz", "problem: disc.yaml").replace("0.3", "3");
    Path file = Scenarios.write(folder, text);
    Scenario scenario = Scenario.load(file, Map.of("r", "1.5", "inputs.vy", "{min: -1, max: 1}"));
    assertReplays(
        Simulation.of(scenario)
            .cache(folder.resolve("cache"))
            .verification()
            .tolerances(false)
            .runs(10)
            .run());
  }

  @Test
  void theFirstRunIsTheScenarioItself() throws IOException {
    String scenario = DRIFT.replace("duration: 1", "duration: 20");
    VerificationResult result = of(scenario).runs(1).run();
    assertThat(result.worstStart()).isEqualTo(Map.of("x", -5.0, "y", 0.0));
    assertThat(result.minClearance())
        .isEqualTo(Simulation.of(Scenario.parse(scenario, folder)).run().minClearance());
    assertReplays(result);
  }

  @Test
  void withoutPlansTheGateIsBrokenAndWithThemItIsNot() throws IOException {
    Files.copy(Fixtures.example("gate.yaml"), folder.resolve("gate.yaml"));
    String gate =
        """
        problem: gate.yaml
        set: {states.x.max: -4, states.x.points: 13}
        start: {x: -9, y: 4}
        duration: 1
        period: 0.1
        baseline: {vx: 1, vy: 0}
        """;
    assertThat(of(gate).run().holds()).isTrue();
    assertReplays(of(gate + "filter: {plans: false}").run());
  }

  @Test
  void startsAreSafeForEveryObstacle() throws IOException {
    VerificationResult result =
        of(IDLE + "obstacles: [{at: {x: 0, y: 0}}, {at: {x: 3, y: 0}}, {at: {x: 40, y: 0}}]").run();
    assertThat(result.holds()).as(result.toString()).isTrue();
    assertThat(result.refused()).isLessThan(4);
  }

  @Test
  void aSafeSetOfOneNodeStillHasStarts() {
    BarrierTable table = Fixtures.table(Fixtures.DISC, x -> x[0] == 5 && x[1] == 3 ? 1e-3 : -1);
    assertThat(Verification.of(table).tolerances(false).runs(4).period(0.5).run().innerRuns())
        .isPositive();
  }

  @Test
  void threadsChangeNothing() throws IOException {
    Verification verification = of(DRIFT);
    VerificationResult one = verification.threads(1).run();
    VerificationResult five = verification.threads(5).run();
    assertThat(five).hasToString(one.toString());
    assertThat(five.minClearance()).isEqualTo(one.minClearance());
    assertThat(verification.threads(5).tune()).hasToString(verification.threads(1).tune() + "");
  }

  @Test
  void tuningFindsAMarginThatCoversTheDrift() throws IOException {
    String paper = Cases.withoutPlans(DRIFT);
    assertThat(of(paper).run().broken()).isPositive();
    VerificationResult tuned = of(paper).tune();
    assertThat(tuned.holds()).isTrue();
    assertThat(tuned.runs()).isEqualTo(20);
    // b settles where slope * b = margin - 0.3, and 0.5 is the next margin that is tried.
    assertThat(List.of(tuned.slope(), tuned.margin())).containsExactly(5.0, 0.5);
  }

  @Test
  void tuningSaysWhenNothingHolds() throws IOException {
    VerificationResult tuned = of(Cases.withoutPlans(DRIFT.replace("0.3", "3"))).tune();
    assertThat(tuned.holds()).isFalse();
    assertThat(tuned.toString()).contains("NO slope and margin");
  }

  @Test
  void refusingEveryStartDoesNotHold() throws IOException {
    VerificationResult result = of(IDLE + "filter: {plans: false, margin: 100}").run();
    assertThat(List.of(result.refused(), result.broken())).containsExactly(20, 0);
    assertThat(result.innerRefused()).isEqualTo(result.innerRuns()).isPositive();
    assertThat(result.holds()).isFalse();
    assertThat(result.minClearance()).isInfinite();
    assertThatThrownBy(() -> result.saveFailure(folder.resolve("none.yaml")))
        .hasMessageContaining("no run broke");
  }

  @Test
  void itReportsProgressAndStopsWhenAsked() {
    List<Long> done = new ArrayList<>();
    Verification endless =
        Verification.of(Problem.parse(Fixtures.DISC))
            .cache(folder)
            .runs(Integer.MAX_VALUE)
            .period(0.1)
            .progress(progress -> done.add(progress.done()))
            .cancelWhen(() -> done.size() >= 3);
    assertThatThrownBy(endless::run).isInstanceOf(CancellationException.class);
    assertThat(done).startsWith(1L, 2L, 3L);
  }

  @Test
  void aTableWithNoSafeStateIsRefused() {
    assertThatThrownBy(Verification.of(Fixtures.table(Fixtures.DISC, x -> -1))::run)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("no node of the table is safe");
  }
}
