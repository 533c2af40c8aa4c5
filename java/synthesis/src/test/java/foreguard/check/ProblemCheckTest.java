package foreguard.check;

import static foreguard.check.Cases.CART;
import static foreguard.check.Cases.DISC;
import static foreguard.check.Cases.check;
import static foreguard.check.Cases.context;
import static foreguard.check.Cases.example;
import static foreguard.check.Cases.expect;
import static foreguard.check.Verdict.FAIL;
import static foreguard.check.Verdict.PASS;
import static foreguard.check.Verdict.WARN;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.diagnosis.problem.HorizonCheck;
import foreguard.internal.diagnosis.problem.RateChecks;
import foreguard.internal.diagnosis.problem.StepChecks;
import foreguard.internal.diagnosis.problem.TerminalChecks;
import foreguard.internal.diagnosis.table.Coverage;
import foreguard.runtime.InvalidInputException;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProblemCheckTest {
  /** It cannot stop, so it can stay in no bounded set, but it can circle back. */
  private static final String CIRCLING =
      """
      states:
        x: {min: -2, max: 2, points: 5}
        y: {min: -2, max: 2, points: 5}
        psi: {min: -pi, max: pi, points: 9, periodic: true}
      inputs:
        omega: {min: -2, max: 2}
      dynamics: {x: cos(psi), y: sin(psi), psi: omega}
      constraint: x
      terminal: {set: [x >= 1.6]}
      horizon: 6
      steps: 18
      substeps: 2
      gamma: 0.1
      delta: 1
      """;

  private static final String THIN_WALL =
      """
      states:
        x: {min: -4, max: 4, points: 17}
      inputs:
        v: {min: 1, max: 2}
      dynamics: {x: v}
      constraint: abs(x - 0.25) - 0.15
      terminal: {set: [x >= 3], reach: end}
      horizon: 8
      steps: 8
      gamma: 0.05
      delta: 2
      """;

  @Test
  void aSoundProblemPassesWithItsKnownFigures() {
    Report report = check(CART, "argmin_time=2.5");
    assertEquals(PASS, report.verdict(), report::toString);
    assertEquals(3, report.finding("terminal-set").figures().get("least_h"), 1e-3);
    // From p = -1, v = -2: -1 - 2 t + t^2 / 2 = 3.
    assertEquals(2 + Math.sqrt(12), report.finding("horizon").figures().get("tau"), 0.02);
    assertEquals(Map.of("p", -1.0, "v", -2.0), report.finding("horizon").state());
    assertEquals(2.4, report.finding("argmin-time").figures().get("measured"), 1 / 3.0);
    // Tbar = gamma + 2, so gamma Tbar reaches delta = 3 at gamma = 1.
    assertEquals(1, report.finding("gamma").figures().get("largest_gamma"), 0.1);
    assertEquals(0.4, report.finding("ascent").figures().get("rate"), 0.05);
    assertTrue(report.toString().contains("not proofs"));
  }

  @Test
  void thePapersBicyclePassesButNotWithAShortHorizon() {
    Report sound = check(example("bicycle-20"));
    assertEquals(PASS, sound.verdict(), sound::toString);
    Finding horizon =
        expect(FAIL, new HorizonCheck(context(example("bicycle-20"), "horizon=3")).run(null));
    assertTrue(horizon.figures().get("tau") > 7.4);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "bicycle-45",
        "double-integrator",
        "unicycle",
        "unicycle-alpha",
        "thrust-disc",
        "tug",
        "warehouse",
        "reactor"
      })
  void aSoundExampleDoesNotFail(String name) {
    Report report = check(example(name));
    assertNotEquals(FAIL, report.verdict(), report::toString);
  }

  @Test
  void theForwardIntegratorsGammaFailsAndTheSingleIntegratorsPasses() {
    Finding gamma = expect(FAIL, new RateChecks(context(example("forward-integrator"))).gamma());
    assertTrue(gamma.figures().get("largest_gamma") < 0.5);
    assertEquals(PASS, check(example("single-integrator")).verdict());
  }

  @Test
  void aDeltaAboveHOnTheTerminalSetFails() {
    Finding finding = expect(FAIL, new TerminalChecks(context(DISC, "delta=2.1")).level());
    assertEquals(4, Math.hypot(finding.state().get("x"), finding.state().get("y")), 1e-3);
  }

  @Test
  void withoutDeltaTheLeastHStandsIn() {
    Finding finding = expect(PASS, new TerminalChecks(context(DISC, "delta=null")).level());
    assertEquals(2, finding.figures().get("delta"), 1e-3);
    expect(FAIL, new TerminalChecks(context(DISC, "delta=null", "terminal.set=[x >= 1]")).level());
  }

  @Test
  void anEmptyTerminalSetFails() {
    Report report = check(CART, "terminal.set=[p >= 3, p <= 2]", "steps=5");
    expect(FAIL, "terminal-set", report);
    expect(FAIL, "horizon", report);
  }

  @Test
  void aTerminalSetWithoutRoomToBrakeFails() {
    Finding finding =
        expect(FAIL, new TerminalChecks(context(CART, "terminal.set=[p >= 3]")).invariance());
    assertTrue(finding.state().get("v") < 0 && finding.figures().get("kept_h") < 3);
  }

  @Test
  void aTerminalSetThatCanBeLeftNeedsAReturnAndReachAny() {
    expect(PASS, new TerminalChecks(context(CIRCLING)).invariance());
    assertTrue(
        expect(WARN, new TerminalChecks(context(CIRCLING, "terminal.reach=end")).invariance())
            .advice()
            .contains("any"));
    Report noReturn = check(THIN_WALL, "terminal.set=[x >= 3, x <= 6]", "terminal.reach=any");
    assertTrue(expect(WARN, "invariance", noReturn).summary().contains("not all come back"));
  }

  @Test
  void aShortHorizonFailsWithTheTimeThatIsNeeded() {
    for (String horizon : new String[] {"horizon=2.7", "horizon=0.4"}) {
      CheckContext context = context(DISC, horizon);
      Finding finding = expect(FAIL, new HorizonCheck(context).run(null));
      assertEquals(4 / Math.sqrt(2), finding.figures().get("tau"), 0.02);
      expect(WARN, Coverage.ofSamples(context));
    }
  }

  @Test
  void withoutAGridOnlyStatesThatCanBeSafeMustReachTheTerminalSet() {
    String ranges = CART.replaceAll(", points: [0-9]+", "");
    // From p = 2, v = -2 it stops at the wall after 2, and needs sqrt(6) more. The corner needs
    // 5.5.
    Finding enough = expect(PASS, new HorizonCheck(context(ranges, "horizon=4.8")).run(null));
    assertEquals(2 + Math.sqrt(6), enough.figures().get("tau"), 0.15);
    Finding brief = expect(FAIL, new HorizonCheck(context(ranges, "horizon=4.2")).run(null));
    double v = brief.state().get("v");
    assertTrue(brief.state().get("p") >= v * v / 2 - 0.02, brief::toString);
  }

  @Test
  void statesThatAreLostForGoodOnlyWarn() {
    var check = new HorizonCheck(context(THIN_WALL, "dynamics.x=v*tanh(4*x + 1)"));
    assertTrue(expect(WARN, check.run(null)).state().get("x") < 0);
  }

  @Test
  void aFalseArgminTimeFails() {
    expect(FAIL, new RateChecks(context(CART, "argmin_time=0.5")).argminTime());
  }

  @Test
  void aGammaAboveTheTopSpeedBreaksTheAscent() {
    Report report = check(DISC, "gamma=2");
    expect(FAIL, "gamma", report);
    // The least score is the last, which rises at the speed along the radius: from 1 to sqrt(2).
    double rate = expect(WARN, "ascent", report).figures().get("rate");
    assertTrue(rate >= 1 && rate <= Math.sqrt(2));
  }

  @Test
  void anAscentThatPassesBelowItsPromiseSaysWhy() {
    // The top speed is sqrt(2), and over so short a step the shortfall is within the tolerance.
    var checks = new RateChecks(context(DISC, "gamma=1.5", "horizon=3", "steps=150"));
    Finding finding = expect(PASS, checks.ascent());
    assertTrue(finding.figures().get("rate") < finding.figures().get("promised"));
    assertTrue(finding.summary().contains("cannot resolve"), finding::summary);
  }

  @Test
  void aChosenAlphaPasses() {
    Report report = check(CART, "alpha=0.5*h");
    assertEquals(PASS, report.verdict(), report::toString);
  }

  @Test
  void anObstacleThinnerThanAStepWarnsUntilItIsChecked() {
    Finding jumped =
        expect(WARN, new StepChecks(context(THIN_WALL, "checks_per_step=1")).betweenSteps());
    assertEquals(0.15, jumped.figures().get("breach"), 0.02);
    assertTrue(jumped.state().get("x") < 0.25);
    expect(PASS, new StepChecks(context(THIN_WALL)).betweenSteps());
  }

  @Test
  void aGridWithNothingSafeFails() {
    expect(FAIL, Coverage.ofSamples(context(CART, "states.p.max=-0.5")));
  }

  @Test
  void theReportIsTheSameOnAnyNumberOfThreads() {
    Check check = Check.of(Cases.problem(DISC));
    assertEquals(check.threads(1).run().findings(), check.threads(3).run().findings());
    assertThrows(InvalidInputException.class, () -> check.threads(0));
  }

  @Test
  void anInterruptStopsTheCheck() {
    Check check = Check.of(Cases.problem(CART));
    Thread.currentThread().interrupt();
    try {
      assertThrows(CancellationException.class, check::run);
    } finally {
      Thread.interrupted();
    }
  }
}
