package foreguard.check;

import static foreguard.check.Cases.complete;
import static foreguard.check.Cases.context;
import static foreguard.check.Cases.file;
import static foreguard.check.Verdict.FAIL;
import static foreguard.check.Verdict.PASS;
import static foreguard.check.Verdict.WARN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.diagnosis.problem.HorizonCheck;
import foreguard.internal.diagnosis.problem.RateChecks;
import foreguard.internal.diagnosis.problem.TerminalChecks;
import foreguard.internal.diagnosis.problem.WeightCheck;
import foreguard.internal.diagnosis.table.Coverage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Faults that random samples of the grid miss. */
class SearchedCheckTest {
  @ParameterizedTest
  @ValueSource(strings = {"name=doomed", "dynamics.fuel=-0.01", "terminal.set=[x >= 2]"})
  void fuelThatRunsOutFarFromTheGridFails(String setting) {
    Finding finding =
        complete(
            new TerminalChecks(context(file("doomed"), setting, "states.fuel.min=40", "horizon=8"))
                .invariance());
    assertThat(finding.verdict()).isNotEqualTo(PASS);
    assertThat(finding.state().get("fuel")).isCloseTo(2, within(0.01));
  }

  @ParameterizedTest
  @ValueSource(strings = {"dynamics.fuel=-u^2", "dynamics.fuel=0.1*(10 - fuel)"})
  void fuelThatCanBeSavedOrThatSettlesPasses(String setting) {
    assertThat(
            complete(new TerminalChecks(context(file("doomed"), setting)).invariance()).verdict())
        .isEqualTo(PASS);
  }

  @Test
  void theCrowdsFewSlowNodesAreFound() {
    Finding finding = complete(new HorizonCheck(context(file("crowd"), "horizon=3.9")).run(null));
    assertThat(finding.verdict()).isEqualTo(FAIL);
    assertThat(finding.figures().get("tau")).isGreaterThan(3.9);
  }

  @Test
  void theCrowdsLargestGammaHoldsWhenItIsUsed() {
    double largest = new RateChecks(context(file("crowd"))).gamma().figures.get("largest_gamma");
    // h is at most 4 at rest, so a higher gamma puts a low minimum at T = 8.
    assertThat(largest).isBetween(1.5 / 8, (4.1 - 1.5) / 8);
    CheckContext used = context(file("crowd"), "gamma=" + largest);
    assertThat(complete(new RateChecks(used).gamma()).verdict()).isEqualTo(PASS);
    assertThat(Coverage.ofSamples(used).figures.get("safe_share")).isGreaterThan(0.5);
  }

  @Test
  void theShelfsLightSpeedLimitGetsAWeightThatPasses() {
    Finding light = complete(new WeightCheck(context(file("shelf"))).run());
    assertThat(light.verdict()).isEqualTo(WARN);
    assertThat(light.advice()).contains("1.5 - v");
    double weight = light.figures().get("weight");
    CheckContext heavy =
        context(
            file("shelf"),
            "constraint.1=" + weight + "*(1.5 - v)",
            "constraint.2=" + weight + "*(v + 0.5)");
    assertThat(complete(new WeightCheck(heavy).run()).verdict()).isEqualTo(PASS);
    assertThat(complete(new WeightCheck(context(file("person"))).run()).verdict()).isEqualTo(PASS);
  }
}
