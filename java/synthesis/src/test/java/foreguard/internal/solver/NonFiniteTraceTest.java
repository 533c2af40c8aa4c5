package foreguard.internal.solver;

import static org.assertj.core.api.Assertions.assertThat;

import foreguard.Problem;
import java.util.Map;
import org.junit.jupiter.api.Test;

class NonFiniteTraceTest {
  private static final String LAG =
      """
      states: {x: {min: -2, max: 2, points: 5}}
      inputs: {u: {min: -1, max: 1}}
      dynamics: {x: u}
      constraint: 3 - x
      terminal: {set: x <= 0}
      delta: 1
      horizon: 4
      steps: 20
      gamma: 0.1
      """;

  private static String explain(String rate, double x) {
    var problem = Problem.parse(LAG, Map.of("dynamics.x", rate)).definition();
    return NonFiniteTrace.explain(problem, new double[] {x});
  }

  @Test
  void anExpressionThatFailsWithinTheRangesNeedsAGuard() {
    assertThat(explain("u + sqrt(x)", -1)).contains("sqrt(x) is NaN", "Guard it");
  }

  @Test
  void aSimulationThatRunsAwayMayNeedSubsteps() {
    assertThat(explain("u - 1000*x^3", 2)).contains("more substeps").doesNotContain("Guard it");
  }
}
