package foreguard.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.OnlineFilter;
import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.check.VerificationResult;
import foreguard.runtime.FilterStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OnlineScenarioTest {
  private static final Path FOLDER =
      Path.of(System.getProperty("foreguard.root"), "examples/online");

  private static Scenario example(String name, String filter, String more) throws IOException {
    String text = Files.readString(FOLDER.resolve(name + "-run.yaml"));
    return Scenario.parse(text.replace("filter: {", "filter: {" + filter) + more, FOLDER);
  }

  @ParameterizedTest
  @CsvSource({"drone, 4.5, 6", "car, 20, 200", "crossing, 6, 8", "convoy, 1, 3"})
  void examplesKeepClearAndGetAsFarAsTheyAsk(String name, double least, double most)
      throws IOException {
    Simulation simulation = Simulation.of(example(name, "", ""));
    RunSummary run = simulation.summarize();
    assertThat(run.minClearance()).isPositive();
    assertThat(run.count(FilterStatus.INFEASIBLE)).isZero();
    assertThat(run.finalState()[0]).isBetween(least, most);
    assertThat(run.joltShare()).as("jolts").isLessThanOrEqualTo(0.01);
    assertThat(simulation.unfiltered().summarize().minClearance()).isNegative();
  }

  @Test
  void oneIterationAStepIsSafe() throws IOException {
    RunSummary run = Simulation.of(example("bicycle", "budget: 1, ", "")).summarize();
    assertThat(run.minClearance()).isPositive();
    assertThat(run.count(FilterStatus.INFEASIBLE)).isZero();
  }

  @Test
  void theValueIsThatOfAFullSolve() throws IOException {
    Scenario scenario = example("bicycle", "", "");
    Run run = Simulation.of(scenario).run();
    assertThat(run.summary().joltShare()).as("jolts").isLessThanOrEqualTo(0.01);
    Synthesis synthesis = Synthesis.of(scenario.problem());
    for (int k = 0; k < run.size(); k += 50) {
      assertThat(run.barriers(k)[0]).isCloseTo(synthesis.solve(run.state(k)).value(), within(0.01));
    }
    assertThatThrownBy(run::table).hasMessageContaining("no table");
  }

  @Test
  void theFilterChangesSidesAndFollowsAWrappedAngle() {
    Problem problem = Problem.load(FOLDER.resolve("../bicycle-20.yaml"));
    double[] input = new double[2];
    double[] state = {10, 0, 0};
    double[] gradient = new double[3];
    try (var filter = OnlineFilter.builder(problem).watch(false).build()) {
      for (int k = 0; k <= 100; k++) {
        state[2] = Math.IEEEremainder(Math.PI - 0.3 + 0.006 * k, 2 * Math.PI);
        filter.step(0.02 * k, state, new double[] {1, 0}, input);
        filter.gradient(gradient);
        if (Math.abs(k - 50) > 5) {
          assertThat(Math.signum(gradient[2])).isEqualTo(k < 50 ? -1 : 1);
        }
      }
      assertThat(filter.value())
          .isCloseTo(Synthesis.of(problem).solve(state).value(), within(0.01));
    }
  }

  @Test
  void verifyFindsNoBrokenRunOnAnyNumberOfThreads() throws IOException {
    var verification =
        Simulation.of(example("crossing", "", "")).verification().tolerances(false).runs(6);
    VerificationResult result = verification.threads(1).run();
    assertThat(result.holds()).isTrue();
    assertThat(verification.threads(2).run().toString()).isEqualTo(result.toString());
  }

  @Test
  void aFailureUnderAnUnknownDelayIsReplayed(@TempDir Path folder) throws IOException {
    Scenario late = example("crossing", "watch: false, ", "plant: {delay: 1.5}\n");
    VerificationResult result = Simulation.of(late).verification().runs(4).run();
    assertThat(result.broken()).isPositive();
    result.saveFailure(folder.resolve("failure.yaml"));
    RunSummary replay = Simulation.of(Scenario.load(folder.resolve("failure.yaml"))).summarize();
    assertThat(replay.minClearance()).isEqualTo(result.minClearance());
    assertThat(replay.warnings()).anyMatch(warning -> warning.contains("recovering from H < 0"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "online: false, | #                      | has no table",
        "plans: false,  | #                      | always holds a plan",
        "budget: 0,     | #                      | at least 1",
        "budget: 2,     | obstacles: [{shift: 1}] | no table to place",
        "budget: 2,     | parameters: {mu: 1}     | mu"
      })
  void whatCannotRunOnlineIsRefused(String filter, String more, String message) {
    assertThatThrownBy(() -> example("car", filter + " ", more)).hasMessageContaining(message);
  }
}
