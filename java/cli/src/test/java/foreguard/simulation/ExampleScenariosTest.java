package foreguard.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import foreguard.runtime.FilterStatus;
import foreguard.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The shipped scenarios, on their full grids. */
class ExampleScenariosTest {
  @TempDir static Path cache;

  static List<Path> scenarios() throws IOException {
    try (var files = Files.list(Fixtures.example("scenarios"))) {
      List<Path> all = files.sorted().toList();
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
    assertThat(simulation.runUnfiltered().minClearance()).isLessThan(-0.5);
  }
}
