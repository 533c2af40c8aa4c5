package foreguard.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.ExampleFiles;
import foreguard.LinearSolver;
import foreguard.Objective;
import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.SynthesisResult;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.NodeStatus;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each way to state or solve a problem, against another way to the same answer. */
class OptionsTest {
  private static Problem forward(String... settings) {
    Problem small =
        ExampleFiles.load(
            "forward-integrator",
            "states.x={min: -10, max: -2, points: 5}",
            "states.y={min: -3, max: 3, points: 7}",
            "terminal.set=[x >= 4]",
            "symmetries=null",
            "gamma=0.5",
            "r=2");
    return Problem.parse(small.text(), ExampleFiles.overrides(settings));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "bicycle-20, -10 1 0.3",
    "double-integrator, -11 1 1.5 -0.5",
    "thrust-disc, -8 -1 2 -0.5",
    "unicycle-alpha, -6.5 0 0",
    "gate, -4 -4"
  })
  void riccatiAgreesWithMumps(String name, String at) {
    Problem.Builder problem = ExampleFiles.load(name, "tolerance=0", "effort=0.3").toBuilder();
    double[] state = Arrays.stream(at.split(" ")).mapToDouble(Double::parseDouble).toArray();
    double riccati = WitnessOracle.solve(problem.build(), state);
    double mumps = WitnessOracle.solve(problem.linearSolver(LinearSolver.MUMPS).build(), state);

    assertThat(riccati).isCloseTo(mumps, within(1e-3));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          max(abs(x), abs(y)) - 2            | max(x - 2, -x - 2, y - 2, -y - 2)
          abs(x) + abs(y) - 3                | max(x + y, x - y, y - x, -x - y) - 3
          min(hypot(x, y) - 2, 4 - abs(y))   | -max(2 - hypot(x, y), y - 4, -4 - y)
          2*min(hypot(x, y) - 2, 3 - y) + 1  | min(2*hypot(x, y) - 3, 7 - 2*y)
          """)
  void equalConstraintsWithKinksGiveEqualTables(String constraint, String rewritten) {
    Problem problem = forward("constraint=" + constraint);
    BarrierTable table = Tables.of(problem);

    Tables.assertSame(table, Tables.of(forward("constraint=" + rewritten))::nodeValue);
    assertThat(table.value(-4, 0))
        .isCloseTo(WitnessOracle.solve(problem, -4, 0), within(Tables.TOLERANCE));
  }

  /**
   * From (-4, 0) the best way round the square is x' = 1, y' = 2. Then h - t/2 is 2 - 1.5 t up to t
   * = 4/3, where y takes over, and rises from there; a step of 1/3 puts a node on that corner.
   */
  @Test
  void theCornerOfASquareIsPassedAtItsTrueClearance() {
    Problem problem = forward("constraint=max(abs(x), abs(y)) - 2", "steps=30");

    assertThat(WitnessOracle.solve(problem, -4, 0)).isCloseTo(0, within(Tables.TOLERANCE));
  }

  @Test
  void checksBetweenNodesLieBetweenCoarseAndFineSteps() {
    Problem checked = forward("steps=5", "checks_per_step=4");
    BarrierTable table = Tables.of(checked);
    BarrierTable coarse = Tables.of(forward("steps=5"));

    Tables.assertAtLeast(coarse, table::nodeValue);
    Tables.assertAtLeast(Tables.of(forward("steps=20")), table::nodeValue);
    assertThat(WitnessOracle.solve(checked, -4, 0))
        .isCloseTo(table.value(-4, 0), within(Tables.TOLERANCE))
        .isLessThan(coarse.value(-4, 0) - 0.1);
  }

  /**
   * The p-norm of n terms exceeds the largest by at most n^(1/p), so its optimum has score + offset
   * within that factor of the true one.
   */
  @ParameterizedTest
  @CsvSource({"10", "50"})
  void thePNormLosesNoMoreThanItsBound(double p) {
    double offset = 8;
    Problem problem = forward().toBuilder().objective(Objective.P_NORM).p(p).offset(offset).build();
    BarrierTable exact = Tables.of(forward());
    BarrierTable table = Tables.of(problem);
    double factor = Math.pow(problem.steps() + 1, 1 / p);

    Tables.assertAtLeast(exact, table::nodeValue);
    Tables.assertAtLeast(table, node -> (exact.nodeValue(node) + offset) / factor - offset);
    assertThat(WitnessOracle.solve(problem, -4, 0)).isCloseTo(exact.value(-4, 0), within(1.0));
  }

  @Test
  void thePNormNeedsNoSettings() {
    Problem problem = ExampleFiles.load("bicycle-20", "objective=p-norm");

    assertThat(WitnessOracle.solve(problem, -10, 0, 0)).isBetween(-2.34212 - 0.5, -2.34212 + 0.01);
  }

  @Test
  void saturationNeedsNoSolveInsideTheTerminalSet() {
    Problem inside = forward("states.x={min: 6, max: 9, points: 4}", "gamma=0.05", "saturate=true");
    SynthesisResult result = Synthesis.of(inside).run();

    assertThat(result.solves()).isZero();
    assertThat(result.count(NodeStatus.SATURATED)).isEqualTo(result.nodes());
    Tables.assertSame(result.table(), node -> 1 - 0.05 * 10);
  }

  @Test
  void inputConstraintsActAsTheBoundsThatTheyRestate() {
    BarrierTable bounded = Tables.of(forward("inputs.vy={min: -0.5, max: 0.5}"));

    Tables.assertSame(Tables.of(forward("input_constraints=abs(vy) <= 0.5")), bounded::nodeValue);
    Tables.assertSame(Tables.of(forward("input_constraints=vy^2 <= 0.25")), bounded::nodeValue);
  }

  @Test
  void aGateIsReachedOnTheWayButNotAtTheEnd() {
    assertThat(WitnessOracle.solve(ExampleFiles.load("gate"), -4, 0)).isFinite();
    assertThat(Synthesis.of(ExampleFiles.load("gate", "terminal.reach=end")).solve(-4, 0).status())
        .isEqualTo(NodeStatus.UNREACHABLE);
  }
}
