package foreguard.check;

import static foreguard.check.Cases.CART;
import static foreguard.check.Cases.DISC;
import static foreguard.check.Cases.complete;
import static foreguard.check.Cases.context;
import static foreguard.check.Cases.expect;
import static foreguard.check.Cases.problem;
import static foreguard.check.Verdict.FAIL;
import static foreguard.check.Verdict.PASS;
import static foreguard.check.Verdict.WARN;
import static foreguard.runtime.internal.search.Vectors.copy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.diagnosis.FindingBuilder;
import foreguard.internal.diagnosis.table.JumpCheck;
import foreguard.internal.diagnosis.table.LoopCheck;
import foreguard.internal.diagnosis.table.RobustCheck;
import foreguard.internal.diagnosis.table.TableScan;
import foreguard.internal.diagnosis.table.ValueChecks;
import foreguard.internal.modeltapes.ModelCompiler;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.NodeStatus;
import foreguard.runtime.internal.geometry.Geometry;
import foreguard.runtime.internal.table.TableBuilder;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleBiFunction;
import org.junit.jupiter.api.Test;

class TableCheckTest {
  private static final BarrierTable CART_TABLE = Synthesis.of(problem(CART)).run().table();

  /** The altered tables share their problem, and so its solves. */
  private static final CheckContext CART_CONTEXT = context(CART);

  @Test
  void aSoundTablePassesEveryLine() {
    Report report = synthesizeAndCheck(DISC, "checks_per_step=1");
    assertEquals(PASS, report.verdict(), report::toString);
    assertEquals(19, report.findings().size());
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
    Finding loop = complete(LoopCheck.run(problem(CART), CART_TABLE, 2));
    assertEquals(PASS, loop.verdict(), loop::toString);
    assertEquals(0, loop.figures().get("broken"));
    assertTrue(loop.figures().get("runs") >= 8 && loop.figures().get("min_clearance") < 0.5);
  }

  @Test
  void theClosedLoopWarnsOfATableThatPromisesTooMuch() {
    // With a tenth of the brakes, most of what the table calls safe is lost.
    Finding loop = complete(LoopCheck.run(problem(CART, "dynamics.v=a/10"), CART_TABLE, 2));
    assertNotEquals(PASS, loop.verdict(), loop::toString);
    assertTrue(loop.figures().get("refused") > 0);
  }

  @Test
  void theClosedLoopFailsWhereNoPlanCanLast() {
    // p falls whatever the input: a plan exists at first, and runs out later.
    Finding loop =
        complete(
            LoopCheck.run(
                problem(CART, "dynamics.p=0*a - 0.5", "dynamics.v=a", "terminal.set=[p >= 0]"),
                CART_TABLE,
                2));
    assertEquals(FAIL, loop.verdict(), loop::toString);
    assertTrue(loop.figures().get("min_clearance") < 0);
  }

  @Test
  void theClosedLoopIsNotRunWhereItWouldCostTooMuch() {
    Finding loop =
        complete(LoopCheck.run(problem(CART, "steps=2000", "substeps=25"), CART_TABLE, 2));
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
  void aRobustTableMeetsItsConditionUnderALowCapAndPlainValuesDoNot() {
    String[] low = {
      "saturate=true", "delta=0.05", "gamma=0.004", "states.x.points=33", "states.v.points=21"
    };
    Problem windy = problem(Cases.example("robust/cart"), low);
    var result = Synthesis.of(windy).run();
    assertTrue(result.warnings().stream().anyMatch(each -> each.contains("capped so near 0")));
    BarrierTable robust = result.table();
    Finding condition = complete(RobustCheck.run(windy.definition(), robust, 1));
    assertEquals(0, condition.figures().get("shortfall"), 1e-4);
    assertTrue(robust.value(new double[] {4, -1}) > 0);
    BarrierTable plain = Synthesis.of(windy.withoutDisturbances()).run().table();
    var builder = new TableBuilder(plain.grid());
    for (long node = 0; node < plain.grid().size(); node++) {
      builder.set(node, plain.nodeValue(node), plain.nodeStatus(node));
    }
    BarrierTable posing =
        builder.build(
            windy.text(), Optional.of(ModelCompiler.of(windy.definition())), Geometry.PLAIN);
    expect(FAIL, RobustCheck.run(windy.definition(), posing, 1));
  }

  @Test
  void oneValueAboveHFails() {
    BarrierTable table = altered((x, value) -> isAt(x, 4, 1) ? value + 0.001 : value);
    assertEquals(4, expect(FAIL, values(CART_CONTEXT, table).upperBound()).state().get("p"));
  }

  @Test
  void oneOverstatedValueFailsEvenBelowH() {
    BarrierTable table = altered((x, value) -> isAt(x, 1.25, -1.4) ? value + 0.2 : value);
    expect(PASS, values(CART_CONTEXT, table).upperBound());
    Finding finding = expect(FAIL, values(CART_CONTEXT, table).nodes());
    assertEquals(0.2, finding.figures().get("above"), 0.02);
    assertEquals(1.25, finding.state().get("p"));
  }

  @Test
  void neitherSmallUnitsNorALooseToleranceHidesAFault() {
    Problem small =
        problem(CART, "constraint=p/1000", "gamma=0.0004", "delta=0.003", "tolerance=1");
    CheckContext context = context(small.text());
    expect(PASS, values(context, copy((x, value) -> value / 1000, small.text(), small)).nodes());
    expect(FAIL, values(context, copy((x, value) -> x[0] / 1000, small.text(), small)).nodes());
  }

  @Test
  void aDentWarnsAndShowsAsAJump() {
    BarrierTable dented = altered((x, value) -> isAt(x, 2, -1) ? value - 0.5 : value);
    expect(WARN, values(CART_CONTEXT, dented).nodes());
    Finding jump =
        expect(WARN, jumps(CART_CONTEXT, altered((x, value) -> x[0] < 2 ? value - 1.5 : value)));
    assertEquals(1.5, jump.figures().get("largest_jump"), 0.05);
  }

  @Test
  void aSteepSlopeIsNoJump() {
    CheckContext context = context(CART, "constraint=p + tanh(20*(p - 2.1)) + 1");
    assertTrue(expect(PASS, jumps(context, Cases.table(context))).figures().get("slope_p") > 8);
  }

  @Test
  void theConstraintItselfIsNoBarrier() {
    Report report = Check.of(altered((x, value) -> x[0])).run();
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
    BarrierTable table = copy((x, value) -> value, brief.text(), brief);
    expect(FAIL, values(context(brief.text()), table).nodes());
  }

  @Test
  void aStoredSystemOfAnotherProblemFails() {
    BarrierTable table = copy((x, value) -> value, CART, problem(CART, "dynamics.v=2*a"));
    assertTrue(expect(FAIL, values(CART_CONTEXT, table).nodes()).advice().contains("system"));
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

  private static ValueChecks values(CheckContext context, BarrierTable table) {
    return new ValueChecks(context, table, new TableScan(context, table));
  }

  private static FindingBuilder jumps(CheckContext context, BarrierTable table) {
    return JumpCheck.run(context, table, new TableScan(context, table));
  }

  private static BarrierTable altered(ToDoubleBiFunction<double[], Double> change) {
    return copy(change, CART, problem(CART));
  }

  private static BarrierTable copy(
      ToDoubleBiFunction<double[], Double> change, String text, Problem system) {
    var builder = new TableBuilder(CART_TABLE.grid());
    for (long node = 0; node < CART_TABLE.grid().size(); node++) {
      double[] state = CART_TABLE.grid().state(node);
      builder.set(
          node, change.applyAsDouble(state, CART_TABLE.nodeValue(node)), NodeStatus.OPTIMAL);
    }
    return builder.build(text, Optional.of(ModelCompiler.of(system.definition())), Geometry.PLAIN);
  }
}
