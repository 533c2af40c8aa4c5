package foreguard.simulation;

import static foreguard.testing.Scenarios.PASSING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.runtime.FilterStatus;
import foreguard.runtime.internal.geometry.Geometry;
import foreguard.runtime.internal.storage.TableData;
import foreguard.runtime.internal.table.GridTable;
import foreguard.testing.Fixtures;
import foreguard.testing.Scenarios;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulationTest {
  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();
  private int syntheses;

  @Test
  void withoutTheFilterTheBaselineIsOnlyKeptInU() throws IOException {
    Run run = simulation(PASSING.replace("vx: 2", "vx: 5 + t")).runUnfiltered();
    assertThat(run.baseline(20)[0]).isEqualTo(6);
    assertThat(run.input(20)[0]).isCloseTo(2, within(1e-9));
    assertThat(run.minClearance()).isCloseTo(-1, within(1e-6));
    assertThat(run.barriers(0)[0]).as("beyond the table").isNaN();
    assertThat(run.minBarrier()).isCloseTo(-1, within(1e-6));
  }

  @Test
  void aCollisionBetweenTwoSamplesCounts() throws IOException {
    Run run = simulation(PASSING.replace("period: 0.05", "period: 6")).runUnfiltered();
    assertThat(List.of(run.time(0), run.time(1), run.time(2))).containsExactly(0.0, 6.0, 8.0);
    assertThat(List.of(run.clearance(0), run.clearance(1), run.clearance(2))).allMatch(c -> c > 2);
    assertThat(run.isSafe()).isFalse();
  }

  @Test
  void reportsAnObstacleThatGrowsTooFast() throws IOException {
    String sudden = PASSING.replace("r - 1.5", "1.9 - 1.9*sigmoid(40*(t - 4))");
    Run run = simulation(sudden.replace("slope: 2", "slope: 2, plans: false")).run();
    assertThat(run.count(FilterStatus.INFEASIBLE)).isPositive();
    assertThat(run.warnings())
        .anyMatch(warning -> warning.startsWith("obstacle 0: at t = "))
        .anyMatch(warning -> warning.startsWith("infeasible at "));
  }

  @Test
  void beyondAnAxisThatIsNotPlacedOnlyAPlanMakesAStepSafe() throws IOException {
    String beyond = PASSING.replace("at: {x: 0, y: 0.5}", "at: {y: 0.5}");
    assertThat(simulation(beyond).run().status(0).isSafe()).isTrue();
    Run run = simulation(beyond.replace("slope: 2", "slope: 2, plans: false")).run();
    assertThat(run.status(0)).isEqualTo(FilterStatus.OUTSIDE_TABLE);
  }

  @Test
  void anUndefinedClearanceIsNotSafe() throws IOException {
    assertThat(simulation(PASSING.replace("r - 1.5", "sqrt(1 - t)")).run().isSafe()).isFalse();
  }

  @Test
  void aTableIsCachedByItsProblemsContent() throws IOException {
    String text = PASSING.replace("table: disc.npz", "problem: disc.yaml");
    double clearance = simulation(text).run().minClearance();
    Files.writeString(folder.resolve("disc.yaml"), "# Only a comment is new.\n" + Fixtures.DISC);
    assertThat(simulation(text).run().minClearance()).isEqualTo(clearance);
    assertThat(syntheses).isEqualTo(1);
    Files.writeString(folder.resolve("disc.yaml"), Fixtures.DISC.replace("r: 2", "r: 2.5"));
    assertThat(simulation(text).run().table().value(3, 4)).isCloseTo(2.5, within(1e-6));
    assertThat(syntheses).isEqualTo(2);
  }

  @Test
  void aDamagedOrUnusableCacheOnlyCostsTime() throws IOException {
    Simulation simulation = simulation(PASSING.replace("table: disc.npz", "problem: disc.yaml"));
    double clearance = simulation.run().minClearance();
    try (var tables = Files.newDirectoryStream(folder.resolve("cache"), "*.npz")) {
      Files.writeString(tables.iterator().next(), "damaged");
    }
    assertThat(simulation.run().minClearance()).isEqualTo(clearance);
    assertThat(simulation.cache(folder.resolve("disc.yaml")).run().minClearance())
        .isEqualTo(clearance);
    assertThat(warnings)
        .anyMatch(warning -> warning.contains("computed again"))
        .anyMatch(warning -> warning.contains("FOREGUARD_CACHE"));
  }

  @Test
  void aCachedTableWithoutItsStepIsComputedAgain() throws IOException {
    Simulation simulation = simulation(PASSING.replace("table: disc.npz", "problem: disc.yaml"));
    TableData data = GridTable.dataOf(simulation.run().table());
    try (var tables = Files.newDirectoryStream(folder.resolve("cache"), "*.npz")) {
      new GridTable(
              new TableData(
                  data.grid(), data.nodes(), data.problem(), Optional.empty(), Geometry.PLAIN))
          .save(tables.iterator().next());
    }
    assertThat(simulation.run().table().hasSystem()).isTrue();
    assertThat(syntheses).isEqualTo(2);
  }

  @Test
  void aCachedTableGivesItsProblemsWarningsAgain() throws IOException {
    Simulation simulation =
        simulation(PASSING.replace("table: disc.npz", "problem: disc.yaml\nset: {gamma: 1}"));
    simulation.run();
    simulation.run();
    assertThat(syntheses).isEqualTo(1);
    assertThat(warnings).hasSize(2).allMatch(warning -> warning.startsWith("gamma = 1 is not"));
  }

  @Test
  void anImportedTableIsNamedAsSuch() throws IOException {
    Fixtures.importedDiscTable().save(folder.resolve("old.npz"));
    simulation(PASSING.replace("disc.npz", "old.npz")).run();
    assertThat(warnings).anyMatch(warning -> warning.contains("imported"));
  }

  @Test
  void aNegativeBarrierIsReportedOnlyWhereNoPlanIsHeld() throws IOException {
    Fixtures.table(Fixtures.DISC, state -> Math.hypot(state[0], state[1]) - 5)
        .save(folder.resolve("wide.npz"));
    String scenario =
        """
        table: wide.npz
        start: {x: 3, y: 0}
        duration: 0.5
        period: 0.05
        baseline: {vx: 2, vy: 0}
        """;
    Run planned = simulation(scenario).run();
    assertThat(planned.minBarrier()).isNegative();
    assertThat(planned.warnings()).isEmpty();
    Run run = simulation(scenario + "filter: {plans: false}").run();
    assertThat(run.isSafe()).isTrue();
    assertThat(run.count(FilterStatus.INFEASIBLE)).isZero();
    assertThat(run.warnings()).anyMatch(text -> text.contains("negative, first at t = 0:"));
  }

  private Simulation simulation(String text) throws IOException {
    return Simulation.of(Scenario.load(Scenarios.write(folder, text)))
        .cache(folder.resolve("cache"))
        .onWarning(warnings::add)
        .synthesis(
            synthesis -> {
              syntheses++;
              return synthesis;
            });
  }
}
