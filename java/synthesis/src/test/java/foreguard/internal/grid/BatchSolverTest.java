package foreguard.internal.grid;

import static foreguard.GridProblems.disc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.Problem;
import foreguard.internal.solver.CompiledProblem;
import foreguard.internal.symmetry.Orbits;
import foreguard.internal.symmetry.Symmetries;
import foreguard.runtime.BarrierTable;
import org.junit.jupiter.api.Test;

class BatchSolverTest {
  private static final String X = "states.x.points=5";
  private static final String Y = "states.y.points=5";

  /** Solves a problem under the centred disc's symmetries, as if the checks had missed a fault. */
  private static BarrierTable solveWithFalseSymmetries(Problem problem) {
    Orbits orbits = Symmetries.orbits(disc(X, Y).definition(), true, warning -> {});
    var run =
        new GridRun(
            GridJob.of(
                problem.definition(), true, orbits, CompiledProblem.of(problem.definition())),
            progress -> {},
            () -> false);
    run.solve(1);
    return run.finish();
  }

  @Test
  void anImageWithALowerValueNeverTakesItsSources() {
    BarrierTable table =
        solveWithFalseSymmetries(disc(X, Y, "constraint=hypot(x - 1, y - 0.5) - 2"));
    for (long node = 0; node < 25; node++) {
      double[] p = table.grid().state(node);
      assertThat(table.nodeValue(node))
          .isFinite()
          .isLessThanOrEqualTo(Math.hypot(p[0] - 1, p[1] - 0.5) - 2 + 1e-12);
    }
  }

  @Test
  void anImageThatMissesTheTerminalSetIsSolved() {
    BarrierTable table =
        solveWithFalseSymmetries(disc(X, Y, "constraint=30 - x", "terminal.set=[x <= -3]"));
    for (long node = 0; node < 25; node++) {
      assertThat(table.nodeValue(node)).isCloseTo(30 - table.grid().state(node)[0], within(0.01));
    }
  }
}
