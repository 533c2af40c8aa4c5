package foreguard.cli;

import static org.assertj.core.api.Assertions.assertThat;

import foreguard.testing.Scenarios;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VerifyTest {
  private static final String LATE =
      """
      table: disc.npz
      start: {x: -5, y: 0}
      duration: 1
      period: 0.1
      baseline: {vx: 0, vy: 0}
      filter: {plans: false, slope: 5}
      plant: {delay: 0.3}
      """;

  @TempDir Path folder;
  private Path scenario;
  private Path table;
  private Path failure;

  @BeforeEach
  void writeFiles() throws IOException {
    scenario = Scenarios.write(folder, LATE);
    table = folder.resolve("disc.npz");
    failure = folder.resolve("failure.yaml");
  }

  @Test
  void aSoundTableLeavesNoFailure() {
    Invocation run =
        Invocation.of("verify", table, "--runs", 8, "--period", 0.1, "-o", failure, "--json");
    assertThat(run.succeeded().json())
        .containsAllEntriesOf(Map.of("runs", 8, "broken", 0, "period", 0.1, "holds", true))
        .containsKeys("refused", "min_clearance", "changed_share", "jolt_share", "fallback_share");
    assertThat(run.out())
        .contains("\"tolerances\":[{\"kind\":\"delay\",\"name\":\"delay\",\"withstood\":");
    assertThat(run.err()).contains("8 of 8 runs", "was not written");
    assertThat(failure).doesNotExist();
  }

  @Test
  void simulateReplaysTheWorstFailure() {
    Invocation run = Invocation.of("verify", scenario, "--runs", 10, "-o", failure, "--json");
    assertThat(run.status()).as(run.err()).isEqualTo(1);
    Invocation replay = Invocation.of("simulate", failure, "--json");
    assertThat(replay.status()).as(replay.err()).isEqualTo(1);
    assertThat(replay.json()).containsEntry("min_clearance", run.json().get("min_clearance"));
  }

  /** A scenario's first run is its own. */
  @Test
  void theSharesOfOneRunAreThoseOfSimulate() throws IOException {
    Path passing = Scenarios.write(folder, Scenarios.PASSING);
    Map<String, Object> verified =
        Invocation.of("verify", passing, "--runs", 1, "--no-tolerances", "--json").json();
    assertThat(verified).containsEntry("tolerances", List.of());
    Map<String, Object> simulated = Invocation.of("simulate", passing, "--json").json();
    for (String key : List.of("changed_share", "jolt_share", "fallback_share")) {
      assertThat(verified).containsEntry(key, simulated.get(key));
    }
    assertThat((Double) verified.get("changed_share")).isPositive();
  }

  @Test
  void aFailureKeepsTheChoiceToRecover() throws IOException {
    Path late = Scenarios.write(folder, LATE.replace("plans: false", "recover: true"));
    Invocation run = Invocation.of("verify", late, "--runs", 10, "-o", failure, "--json");
    assertThat(failure).content().contains("recover: true");
    assertThat(Invocation.of("simulate", failure, "--json").json())
        .containsEntry("min_clearance", run.json().get("min_clearance"));
  }

  @Test
  void tuningMendsIt() {
    assertThat(Invocation.of("verify", scenario, "--runs", 10, "--tune").succeeded().out())
        .contains("the least cautious filter that holds has slope");
  }

  @Test
  void refusesBadFlagsAndFiles() {
    Invocation.of("verify", table, "--runs", 0).wasRefused("runs", "at least 1");
    Invocation.of("verify", table, "--period", "NaN").wasRefused("period", "above 0");
    Invocation.of("verify", table, "--period", 1e-9).wasRefused("lengthen the period");
    Invocation.of("verify", table, "--period", 20).wasRefused("longer than a whole run");
    Invocation.of("verify", table, "--set", "r=1").wasRefused("finished table");
    Invocation.of("verify", folder.resolve("none.yaml")).wasRefused("none.yaml");
    Invocation.of("verify", scenario, "-o", scenario).wasRefused("overwrite");
    Invocation.of("verify", table, "-o", folder.resolve("run.csv")).wasRefused(".yaml");
    Invocation.of("verify", table, "-o", folder.resolve("no/f.yaml")).wasRefused("cannot write");
  }
}
