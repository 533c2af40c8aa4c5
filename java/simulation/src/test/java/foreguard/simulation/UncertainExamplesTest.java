package foreguard.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.check.VerificationResult;
import foreguard.runtime.PlantEstimate;
import foreguard.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A small sample of the runs that the benchmarks take on these examples. */
class UncertainExamplesTest {
  private static final Path FOLDER = Fixtures.example("uncertain");

  @TempDir static Path scratch;

  private static String text(String name) throws IOException {
    return Files.readString(FOLDER.resolve(name + "-run.yaml"));
  }

  private static Simulation of(String text, Map<String, String> overrides) {
    return Simulation.of(Scenario.parse(text, FOLDER, overrides)).cache(scratch);
  }

  @Test
  void theCartIsSafeOnItsWorstPlantOnlyWithItsBounds() throws IOException {
    String worst = text("cart");
    RunSummary declared = of(worst, Map.of()).summarize();
    assertThat(declared.minClearance()).isPositive();
    assertThat(declared.finalState()[0]).isLessThan(0.3);
    assertThat(declared.warnings()).isEmpty();
    Simulation blind = of(worst + "filter: {watch: false}", Map.of("uncertainty", "null"));
    assertThat(blind.summarize().minClearance()).isNegative();
    assertThat(blind.summarize().estimate()).isEmpty();
  }

  @Test
  void noDrawnPlantBreaksTheCart() throws IOException {
    String drawn =
        text("cart").replaceFirst("(?s)plant:\\n.*", "").replace("duration: 10", "duration: 6");
    VerificationResult result = of(drawn, Map.of()).verification().runs(12).run();
    assertThat(result.holds()).as(result.toString()).isTrue();
    assertThat(result.beyondBounds()).isZero();
    assertThat(result.exactAccepted()).hasValue(12);
    assertThat(result.refused()).as("starts at the exact filter's edge").isPositive();
    assertThat(result.givenUpShare()).isEqualTo(result.refused() / 12.0);
    assertThat(result.givenUpAnywhereShare()).isZero();
  }

  @Test
  void aPlantBeyondItsBoundsIsReported() throws IOException {
    String late = text("cart").replaceFirst("(?s)plant:\\n.*", "plant: {delay: 0.3}");
    Run run = of(late.replace("force: -2", "force: 2*sin(6*t)"), Map.of()).run();
    PlantEstimate last = run.summary().estimate().orElseThrow();
    assertThat(last.delay()).isCloseTo(0.3, within(0.05));
    assertThat(run.estimate(0).orElseThrow().exceedsBounds()).isFalse();
    assertThat(run.warnings()).anyMatch(warning -> warning.contains("left its declared bounds"));
    run.saveCsv(scratch.resolve("run.csv"));
    List<String> rows = Files.readAllLines(scratch.resolve("run.csv"));
    assertThat(rows.get(0))
        .contains(",estimated_delay,noise_x,")
        .endsWith(",rate_error_v,exceeds_bounds");
    assertThat(rows.get(run.size()).split(",", -1))
        .hasSameSizeAs(rows.get(0).split(",", -1))
        .endsWith("1");
  }

  /** A cart that coasts is pushed at the wall by 0.3 t + 0.4 t^2 / 2. */
  @Test
  void theWorstDisturbanceIsPlayedOnline() {
    String coasting =
        """
        problem: ../robust/cart.yaml
        start: {x: 3, v: 0}
        duration: 4
        period: 0.1
        baseline: {a: 0}
        filter: {online: true}
        """;
    Simulation simulation = of(coasting, Map.of());
    assertThat(simulation.unfiltered().summarize().minClearance())
        .isCloseTo(3 - 1.2 - 3.2, within(1e-9));
    assertThat(simulation.summarize().minClearance()).isNotNegative();
    Simulation formula = of(coasting + "disturbances: {drift: -0.1*t, push: -0.1*v}", Map.of());
    assertThat(formula.unfiltered().summarize().minClearance()).isCloseTo(3 - 0.8, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"drone", "car", "convoy", "gust"})
  void theOnlineExamplesAddBoundsToTheirProblems(String name) {
    Scenario scenario = Scenario.load(FOLDER.resolve(name + "-run.yaml"));
    assertThat(scenario.isOnline()).isTrue();
    assertThat(scenario.spec.exact()).isPresent();
  }
}
