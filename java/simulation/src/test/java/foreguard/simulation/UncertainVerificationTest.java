package foreguard.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import foreguard.check.Tolerance;
import foreguard.check.Tolerance.Kind;
import foreguard.check.Verification;
import foreguard.check.VerificationResult;
import foreguard.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A point before a wall, in a current. H is x, and the paper's filter lets it settle where slope x
 * = margin - e, if the plant's current is e stronger than the model's.
 */
class UncertainVerificationTest {
  private static final String WALL =
      """
      constants: {current: 1, unused: 3}
      states: {x: {min: -1, max: 3, points: 9}}
      inputs: {u: {min: -3, max: 3}}
      dynamics: {x: u - current}
      constraint: x
      terminal: {set: [x >= 1]}
      horizon: 2
      steps: 8
      gamma: 0.2
      """;

  private static final String BOUNDS =
      """
      uncertainty:
        constants: {current: {min: 0.5, max: 1.5}}
        delay: {min: 0, max: 0.1}
        noise: {x: 0.01}
      """;

  private static final String PUSHING =
      """
      table: wall.npz
      start: {x: 2}
      duration: 3
      period: 0.05
      baseline: {u: -3}
      filter: {plans: false, watch: false, slope: 4, margin: 0.15}
      """;

  @TempDir Path folder;

  private Verification of(String problem, String scenario) throws IOException {
    Fixtures.table(problem, state -> state[0]).save(folder.resolve("wall.npz"));
    return Simulation.of(Scenario.parse(scenario, folder)).verification().runs(32);
  }

  @Test
  void theToleranceIsThatOfTheMargin() throws IOException {
    Verification verification = of(WALL, PUSHING).runs(60);
    VerificationResult result = verification.threads(1).run();
    assertThat(result.holds()).isTrue();
    assertThat(result.exactAccepted()).isEmpty();
    assertThat(result.tolerances())
        .extracting(Tolerance::name)
        .containsExactly("current", "current", "delay", "noise");
    assertThat(result.tolerances())
        .extracting(Tolerance::kind, Tolerance::withstood, Tolerance::broken)
        .startsWith(tuple(Kind.SMALLER, 0.5, Double.NaN), tuple(Kind.LARGER, 0.1, 0.2));
    // The loop x' = -4 x(t - delay) overshoots once 4 delay is over 1/e, which is 1.8 periods.
    assertThat(result.tolerances().get(2).broken()).isBetween(2.0, 4.0);
    assertThat(result.toString()).contains("estimate", "a run broke at 20 %");
    assertThat(verification.threads(3).run()).hasToString(result.toString());
    assertThat(verification.tolerances(false).run().tolerances()).isEmpty();
  }

  @Test
  void aDrawnPlantBreaksThePapersFilterAndIsReplayed() throws IOException {
    Verification verification = of(WALL + BOUNDS, PUSHING);
    VerificationResult result = verification.threads(1).run();
    assertThat(result.broken()).isPositive();
    assertThat(result.tolerances()).isEmpty();
    assertThat(result.toString()).contains("current = 1.5");
    assertThat(verification.threads(3).run()).hasToString(result.toString());
    assertThat(verification.seed(1).run().worstStart()).isNotEqualTo(result.worstStart());

    Path failure = folder.resolve("failure.yaml");
    result.saveFailure(failure);
    assertThat(Files.readString(failure)).contains("constants.current: 1.5", "noise_kind");
    assertThat(Simulation.of(Scenario.load(failure)).summarize().minClearance())
        .isEqualTo(result.minClearance());
  }

  @Test
  void whatAScenarioStatesOfItsPlantIsNotDrawn() throws IOException {
    String stated = PUSHING + "plant: {set: {current: 0.9}, delay: 0, noise: 0}";
    VerificationResult result = of(WALL + BOUNDS, stated).run();
    assertThat(result.broken()).isZero();
    assertThat(result.toString()).contains("current = 0.9, a delay of 0, no noise");
  }
}
