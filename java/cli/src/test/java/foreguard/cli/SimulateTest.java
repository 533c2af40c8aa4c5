package foreguard.cli;

import static foreguard.cli.Invocation.number;
import static foreguard.testing.Scenarios.PASSING;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.testing.Scenarios;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class SimulateTest {
  @TempDir Path folder;

  @Test
  void theCsvFollowsTheDynamicsAndAgreesWithTheSummary() throws IOException {
    Path csv = folder.resolve("run.csv");
    Map<String, Object> summary =
        Invocation.of("simulate", Scenarios.write(folder, PASSING), "-o", csv, "--json")
            .succeeded()
            .json();
    assertThat(Files.readString(csv))
        .startsWith(
            "t,x,y,baseline_vx,baseline_vy,vx,vy,barrier_0,clearance,status,fallback_acts\n");
    List<CSVRecord> rows = Invocation.parseCsv(Files.readString(csv));
    assertThat(rows).hasSize(161);
    double x = -8;
    double y = 0;
    double least = Double.POSITIVE_INFINITY;
    for (CSVRecord row : rows) {
      assertThat(number(row, "x")).isCloseTo(x, within(1e-9));
      assertThat(number(row, "baseline_vy")).isCloseTo(-0.5 * y, within(1e-9));
      assertThat(number(row, "clearance")).isCloseTo(Math.hypot(x, y - 0.5) - 1.5, within(1e-9));
      least = Math.min(least, number(row, "clearance"));
      x += 0.05 * number(row, "vx");
      y += 0.05 * number(row, "vy");
    }
    assertThat(least).isBetween(0.0, 0.3);
    assertThat((Double) summary.get("min_clearance")).isBetween(least - 0.001, least);
    assertThat(summary).containsEntry("infeasible_steps", 0);
    Map<?, ?> seconds = (Map<?, ?>) summary.get("step_seconds");
    assertThat(List.of((Double) seconds.get("mean"), (Double) seconds.get("p99")))
        .allMatch(time -> time > 0);
    assertThat(summary.get("final"))
        .isEqualTo(Map.of("x", number(rows.get(160), "x"), "y", number(rows.get(160), "y")));
  }

  /** Both inputs lie in [-2, 2]. The baseline leaves that, and turns round at t = 6. */
  @Test
  void theSharesAreThoseOfTheRows() throws IOException {
    Path csv = folder.resolve("run.csv");
    String wild = PASSING.replace("vx: 2", "vx: 3*tanh(100*(6 - t))");
    for (String filter : List.of("slope: 2", "slope: 20, lookahead: 0.05, plans: false")) {
      Path scenario = Scenarios.write(folder, wild.replaceAll("slope: 2.*}", filter + "}"));
      Map<String, Object> summary = Invocation.of("simulate", scenario, "-o", csv, "--json").json();
      List<CSVRecord> rows = Invocation.parseCsv(Files.readString(csv));
      double changed = 0;
      double jolts = 0;
      double fallbacks = 0;
      for (int k = 0; k < rows.size(); k++) {
        CSVRecord row = rows.get(k);
        CSVRecord before = rows.get(Math.max(0, k - 1));
        changed += gap(row, "", row, "baseline_") > 0.08 ? 1 : 0;
        jolts += gap(row, "", before, "") > gap(row, "baseline_", before, "baseline_") + 1 ? 1 : 0;
        fallbacks += number(row, "fallback_acts");
      }
      assertThat(changed).isPositive();
      assertThat(filter.contains("plans") ? jolts : fallbacks).as(filter).isPositive();
      assertThat(summary)
          .containsEntry("changed_share", changed / 161)
          .containsEntry("jolt_share", jolts / 160)
          .containsEntry("fallback_share", fallbacks / 161);
    }
  }

  private static double gap(CSVRecord row, String prefix, CSVRecord other, String otherPrefix) {
    double largest = 0;
    for (String input : List.of("vx", "vy")) {
      double one = Math.max(-2, Math.min(2, number(row, prefix + input)));
      double two = Math.max(-2, Math.min(2, number(other, otherPrefix + input)));
      largest = Math.max(largest, Math.abs(one - two));
    }
    return largest;
  }

  @Test
  @Timeout(120)
  void aLongRunFitsInLittleMemory() throws Exception {
    Path scenario = Scenarios.write(folder, PASSING.replace("duration: 8", "duration: 15000"));
    Path csv = folder.resolve("run.csv");
    Process process =
        Invocation.process(List.of("-Xmx24m"), "simulate", scenario, "--no-filter", "-o", csv)
            .redirectErrorStream(true)
            .start();
    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8)).contains("300,001");
    try (var rows = Files.lines(csv)) {
      assertThat(rows.count()).isEqualTo(300_002);
    }
  }

  @Test
  void anUnsafeRunHasExitStatusOne() throws IOException {
    Invocation run = Invocation.of("simulate", Scenarios.write(folder, PASSING), "--no-filter");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out())
        .contains(
            "UNSAFE",
            "least clearance  -1\n",
            "0 % of steps changed, 0 % jolt, the fallback acts in 0 %\n");
  }

  @Test
  void neverOverwritesTheTableThatAScenarioNames() throws IOException {
    Invocation.of("simulate", Scenarios.write(folder, PASSING), "-o", folder.resolve("disc.npz"))
        .wasRefused("would overwrite the input");
  }

  @Test
  void refusesOtherKindsOfFile() throws IOException {
    Path scenario = Scenarios.write(folder, PASSING);
    Invocation.of("simulate", folder.resolve("disc.npz")).wasRefused("is a table");
    Invocation.of("simulate", folder.resolve("disc.yaml")).wasRefused("this is a problem");
    Invocation.of("simulate", scenario, "--set", "gamma=1").wasRefused("finished table");
  }
}
