package foreguard.cli;

import static org.assertj.core.api.Assertions.assertThat;

import foreguard.testing.Scenarios;
import java.io.IOException;
import java.nio.file.Path;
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
        .containsKeys("refused", "min_clearance");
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
