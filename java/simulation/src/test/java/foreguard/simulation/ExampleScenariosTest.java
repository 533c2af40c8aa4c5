package foreguard.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import foreguard.runtime.FilterStatus;
import foreguard.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The shipped scenarios, on their full grids. */
class ExampleScenariosTest {
  @TempDir static Path cache;

  static List<Path> scenarios() throws IOException {
    try (var files = Files.list(Fixtures.example("scenarios"))) {
      List<Path> all =
          files
              .filter(file -> file.toString().matches(".*-(fixed|varying|growing).yaml"))
              .sorted()
              .toList();
      assertThat(all).hasSizeGreaterThanOrEqualTo(11);
      return all;
    }
  }

  @ParameterizedTest
  @MethodSource("scenarios")
  void isSafeWithTheFilterAndOnlyWithIt(Path file) {
    Scenario scenario = Scenario.load(file);
    Simulation simulation = Simulation.of(scenario).cache(cache);
    Run run = simulation.run();
    assertThat(run.minClearance()).isNotNegative();
    assertThat(run.count(FilterStatus.UNCHANGED) + run.count(FilterStatus.CORRECTED))
        .as("%s", run.warnings())
        .isEqualTo(run.size());
    assertThat(run.state(run.size() - 1)[0]).as("final x").isGreaterThan(16);
    assertThat(run.summary().joltShare()).as("jolts").isLessThanOrEqualTo(0.01);
    assertThat(simulation.runUnfiltered().minClearance()).isLessThan(-0.5);
  }

  @Test
  void theRobotKeepsClearOfTheWalkerAndGetsPast() {
    Simulation simulation = example("walker-run.yaml");
    Run run = simulation.run();
    assertThat(run.minClearance()).isNotNegative();
    assertThat(run.state(run.size() - 1)[0]).as("final x").isGreaterThan(3);
    assertThat(run.summary().joltShare()).as("jolts").isLessThanOrEqualTo(0.01);
    assertThat(simulation.runUnfiltered().minClearance()).isLessThan(-0.5);
  }

  @Test
  void theCarStaysInsideTheRing() {
    Simulation simulation = example("ring-run.yaml");
    Run run = simulation.run();
    assertThat(run.minClearance()).isNotNegative();
    assertThat(run.warnings()).isEmpty();
    assertThat(run.summary().joltShare()).as("jolts").isLessThanOrEqualTo(0.01);
    assertThat(simulation.runUnfiltered().minClearance()).isNegative();
  }

  private static Simulation example(String name) {
    return Simulation.of(Scenario.load(Fixtures.example("scenarios/" + name))).cache(cache);
  }

  @ParameterizedTest
  @MethodSource("scenarios")
  void plansAddAtMostATenthToCorrectionAndVariation(Path file) throws IOException {
    String text = Files.readString(file);
    double[] with = costs(text, file);
    double[] without = costs(text.replace("filter: {", "filter: {plans: false, "), file);

    assertThat(text).contains("filter: {");
    assertThat(with[0]).as("squared correction").isLessThanOrEqualTo(1.1 * without[0]);
    assertThat(with[1]).as("total variation").isLessThanOrEqualTo(1.1 * without[1]);
  }

  private static double[] costs(String text, Path file) {
    Run run = Simulation.of(Scenario.parse(text, file.getParent())).cache(cache).run();
    double[] costs = new double[2];
    for (int step = 0; step < run.size(); step++) {
      double[] input = run.input(step);
      for (int i = 0; i < input.length; i++) {
        costs[0] += Math.pow(input[i] - run.baseline(step)[i], 2);
        costs[1] += Math.abs(input[i] - run.input(Math.max(0, step - 1))[i]);
      }
    }
    return costs;
  }
}
