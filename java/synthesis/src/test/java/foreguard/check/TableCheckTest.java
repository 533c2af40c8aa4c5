package foreguard.check;

import static foreguard.check.Cases.CART;
import static foreguard.check.Cases.DISC;
import static foreguard.check.Cases.expect;
import static foreguard.check.Cases.problem;
import static foreguard.check.Verdict.FAIL;
import static foreguard.check.Verdict.PASS;
import static foreguard.check.Verdict.WARN;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.internal.grid.ModelCompiler;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.NodeStatus;
import foreguard.runtime.internal.table.TableBuilder;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import org.junit.jupiter.api.Test;

class TableCheckTest {
  private static final BarrierTable CART_TABLE = Synthesis.of(problem(CART)).run().table();

  @Test
  void aSoundTablePassesEveryLine() {
    Report report = synthesizeAndCheck(DISC);
    assertEquals(PASS, report.verdict(), report::toString);
    assertEquals(20, report.findings().size());
    // 45 of the 441 nodes lie strictly inside the disc.
    assertEquals(396 / 441.0, report.finding("coverage").figures().get("safe_share"), 1e-12);
    assertEquals(1, report.finding("lipschitz").figures().get("slope_x"), 1e-6);
    assertEquals(3, report.finding("faces").figures().get("least_value"), 1e-6);
    assertEquals(2, report.finding("faces").figures().get("largest_shift"), 1e-6);
    // A chord of 0.5 on a circle of radius 2 has a sagitta of 0.5^2 / 16.
    assertEquals(0.0156, report.finding("interpolation").figures().get("excess_at_edge"), 0.004);
    assertThrows(InvalidInputException.class, () -> report.finding("speed"));
  }

  @Test
  void theClosedLoopIsRunOnASoundTable() {
    Finding loop = LoopCheck.run(problem(CART), CART_TABLE, 2);
    assertEquals(PASS, loop.verdict(), loop::toString);
    assertEquals(0, loop.figures().get("broken"));
    assertTrue(loop.figures().get("runs") >= 8 && loop.figures().get("min_clearance") < 0.5);
  }

  @Test
  void theClosedLoopWarnsOfATableThatPromisesTooMuch() {
    // With a tenth of the brakes, most of what the table calls safe is lost.
    Finding loop = LoopCheck.run(problem(CART, "dynamics.v=a/10"), CART_TABLE, 2);
    assertNotEquals(PASS, loop.verdict(), loop::toString);
    assertTrue(loop.figures().get("refused") > 0);
  }

  @Test
  void theClosedLoopFailsWhereNoPlanCanLast() {
    // p falls whatever the input: a plan exists at first, and runs out later.
    Finding loop =
        LoopCheck.run(
            problem(CART, "dynamics.p=0*a - 0.5", "dynamics.v=a", "terminal.set=[p >= 0]"),
            CART_TABLE,
            2);
    assertEquals(FAIL, loop.verdict(), loop::toString);
    assertTrue(loop.figures().get("min_clearance") < 0);
  }

  @Test
  void theClosedLoopIsNotRunWhereItWouldCostTooMuch() {
    Finding loop = LoopCheck.run(problem(CART, "steps=2000", "substeps=25"), CART_TABLE, 2);
    assertEquals(WARN, loop.verdict());
    assertEquals(Map.of("runs", 0.0), loop.figures());
  }

  @Test
  void aSaturatedTablePasses() {
    Report report = synthesizeAndCheck(DISC, "saturate=true");
    assertEquals(PASS, report.verdict(), report::toString);
  }

  @Test
  void aFaceThatCutsTheBrakingZoneWarnsAndNothingElseDoes() {
    Report report = Check.of(CART_TABLE).run();
    assertEquals(Map.of("p", 0.0, "v", -2.0), expect(WARN, "faces", report).state());
    assertEquals(1, report.findings().stream().filter(f -> f.verdict() != PASS).count());
  }

  @Test
  void oneValueAboveHFails() {
    Report report = checkAltered((x, value) -> isAt(x, 4, 1) ? value + 0.001 : value);
    assertEquals(4, expect(FAIL, "upper-bound", report).state().get("p"));
  }

  @Test
  void oneOverstatedValueFailsEvenBelowH() {
    Report report = checkAltered((x, value) -> isAt(x, 1.25, -1.4) ? value + 0.2 : value);
    expect(PASS, "upper-bound", report);
    Finding finding = expect(FAIL, "node-values", report);
    assertEquals(0.2, finding.figures().get("above"), 0.02);
    assertEquals(1.25, finding.state().get("p"));
  }

  @Test
  void neitherSmallUnitsNorALooseToleranceHidesAFault() {
    Problem small =
        problem(CART, "constraint=p/1000", "gamma=0.0004", "delta=0.003", "tolerance=1");
    expect(
        PASS, "node-values", Check.of(copy((x, value) -> value / 1000, small.text(), small)).run());
    expect(
        FAIL, "node-values", Check.of(copy((x, value) -> x[0] / 1000, small.text(), small)).run());
  }

  @Test
  void aDentWarnsAndShowsAsAJump() {
    expect(WARN, "node-values", checkAltered((x, value) -> isAt(x, 2, -1) ? value - 0.5 : value));
    Report report = checkAltered((x, value) -> x[0] < 2 ? value - 1.5 : value);
    assertEquals(1.5, expect(WARN, "lipschitz", report).figures().get("largest_jump"), 0.05);
  }

  @Test
  void aSteepSlopeIsNoJump() {
    Report report = synthesizeAndCheck(CART, "constraint=p + tanh(20*(p - 2.1)) + 1");
    expect(PASS, "lipschitz", report);
    assertTrue(report.finding("lipschitz").figures().get("slope_p") > 8);
  }

  @Test
  void theConstraintItselfIsNoBarrier() {
    Report report = checkAltered((x, value) -> x[0]);
    expect(FAIL, "node-values", report);
    assertTrue(expect(FAIL, "cbf-condition", report).state().get("v") < 0);
    expect(WARN, "margin", report);
  }

  @Test
  void anObstacleBetweenTheNodesFails() {
    Report report = synthesizeAndCheck(DISC, "states.x.points=4", "states.y.points=4");
    expect(PASS, "node-values", report);
    assertTrue(expect(FAIL, "interpolation", report).figures().get("excess_at_edge") > 2);
  }

  @Test
  void aValueWhereTheTerminalSetIsOutOfReachFails() {
    Problem brief = problem(CART, "horizon=5.2");
    Report report = Check.of(copy((x, value) -> value, brief.text(), brief)).run();
    expect(FAIL, "node-values", report);
  }

  @Test
  void aStoredSystemOfAnotherProblemFails() {
    BarrierTable table = copy((x, value) -> value, CART, problem(CART, "dynamics.v=2*a"));
    assertTrue(expect(FAIL, "node-values", Check.of(table).run()).advice().contains("system"));
  }

  @Test
  void aTableWithoutAReadableProblemIsRefused() {
    for (String text : new String[] {"notes", DISC}) {
      BarrierTable table = copy((x, value) -> value, text, problem(CART));
      assertThrows(InvalidInputException.class, () -> Check.of(table));
    }
  }

  private static boolean isAt(double[] state, double p, double v) {
    return Math.hypot(state[0] - p, state[1] - v) < 1e-9;
  }

  private static Report synthesizeAndCheck(String text, String... settings) {
    return Check.of(Synthesis.of(problem(text, settings)).run().table()).run();
  }

  private static Report checkAltered(ToDoubleBiFunction<double[], Double> change) {
    return Check.of(copy(change, CART, problem(CART))).run();
  }

  private static BarrierTable copy(
      ToDoubleBiFunction<double[], Double> change, String text, Problem system) {
    var builder = new TableBuilder(CART_TABLE.grid());
    for (long node = 0; node < CART_TABLE.grid().size(); node++) {
      double[] state = CART_TABLE.grid().state(node);
      builder.set(
          node, change.applyAsDouble(state, CART_TABLE.nodeValue(node)), NodeStatus.OPTIMAL);
    }
    return builder.build(text, ModelCompiler.of(system.definition()));
  }
}
