package foreguard.check;

import static foreguard.check.Cases.file;
import static foreguard.check.Cases.survey;
import static foreguard.check.Verdict.FAIL;
import static foreguard.check.Verdict.PASS;
import static foreguard.check.Verdict.WARN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Faults that random samples of the grid miss. */
class SearchedCheckTest {
  @ParameterizedTest
  @ValueSource(strings = {"name=doomed", "dynamics.fuel=-0.01", "terminal.set=[x >= 2]"})
  void fuelThatRunsOutFarFromTheGridFails(String setting) {
    Finding finding =
        TerminalChecks.invariance(
            survey(file("doomed"), setting, "states.fuel.min=40", "horizon=8"));
    assertThat(finding.verdict()).isNotEqualTo(PASS);
    assertThat(finding.state().get("fuel")).isCloseTo(2, within(0.01));
  }

  @ParameterizedTest
  @ValueSource(strings = {"dynamics.fuel=-u^2", "dynamics.fuel=0.1*(10 - fuel)"})
  void fuelThatCanBeSavedOrThatSettlesPasses(String setting) {
    assertThat(TerminalChecks.invariance(survey(file("doomed"), setting)).verdict())
        .isEqualTo(PASS);
  }

  @Test
  void theCrowdsFewSlowNodesAreFound() {
    Finding finding = HorizonCheck.run(survey(file("crowd"), "horizon=3.9"), null);
    assertThat(finding.verdict()).isEqualTo(FAIL);
    assertThat(finding.figures().get("tau")).isGreaterThan(3.9);
  }

  @Test
  void theCrowdsLargestGammaHoldsWhenItIsUsed() {
    double largest = new RateChecks(survey(file("crowd"))).gamma().figures().get("largest_gamma");
    // h is at most 4 at rest, so a higher gamma puts a low minimum at T = 8.
    assertThat(largest).isBetween(1.5 / 8, (4.1 - 1.5) / 8);
    Survey used = survey(file("crowd"), "gamma=" + largest);
    assertThat(new RateChecks(used).gamma().verdict()).isEqualTo(PASS);
    assertThat(Coverage.ofSamples(used).figures().get("safe_share")).isGreaterThan(0.5);
  }

  @Test
  void theShelfsLightSpeedLimitGetsAWeightThatPasses() {
    Finding light = WeightCheck.run(survey(file("shelf")));
    assertThat(light.verdict()).isEqualTo(WARN);
    assertThat(light.advice()).contains("1.5 - v");
    double weight = light.figures().get("weight");
    Survey heavy =
        survey(
            file("shelf"),
            "constraint.1=" + weight + "*(1.5 - v)",
            "constraint.2=" + weight + "*(v + 0.5)");
    assertThat(WeightCheck.run(heavy).verdict()).isEqualTo(PASS);
    assertThat(WeightCheck.run(survey(file("person"))).verdict()).isEqualTo(PASS);
  }
}
