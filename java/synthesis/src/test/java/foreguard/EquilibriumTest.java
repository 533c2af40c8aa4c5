package foreguard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EquilibriumTest {
  /** No input holds it once x is 1 from the equilibrium. */
  private static final String RUNAWAY =
      """
      parameters: {centre: 2}
      states: {x: {min: -2, max: 6}}
      inputs: {u: {min: -1, max: 1}}
      dynamics: {x: x - centre + u}
      constraint: 10 - abs(x - centre)
      terminal: {equilibrium: {x: centre, u: 0}, reach: end}
      horizon: 2
      steps: 20
      gamma: 0
      """;

  private static final String PENDULUM =
      """
      states:
        angle: {min: -pi, max: pi, periodic: true}
        spin: {min: -4, max: 4, confined: true}
      inputs: {torque: {min: -3, max: 3}}
      dynamics: {angle: spin, spin: torque - 9*sin(angle)}
      constraint: 0.5 - cos(angle)
      terminal: {equilibrium: {angle: pi, spin: 0, torque: 0}, reach: end}
      horizon: 2
      steps: 20
      gamma: 0
      """;

  private static TapeFunction slacks(Problem problem) {
    return Tapes.slacks(problem.definition().model().states(), problem.definition().terminalSet());
  }

  @Test
  void theSetEndsJustInsideWhatTheInputCanHold() {
    Problem problem = Problem.parse(RUNAWAY);
    assertThat(slacks(problem).least(2.84)).isPositive();
    assertThat(slacks(problem).least(1.16)).isPositive();
    assertThat(slacks(problem).least(2.91)).isNegative();
    assertThat(problem.delta().orElseThrow()).isBetween(8.9, 9.1);
  }

  @Test
  void aChangedProblemDerivesItsSetAndDeltaAnew() {
    Problem wide = Problem.parse(RUNAWAY);
    Expr x = new Expr(wide.definition().model().states().get(0));
    Problem narrow = wide.toBuilder().constraint(Expr.of(2.4).minus(x)).build();
    Problem written = Problem.parse(RUNAWAY, Map.of("constraint", "2.4 - x"));
    assertThat(slacks(narrow).least(2.4)).isNegative().isEqualTo(slacks(written).least(2.4));
    assertThat(narrow.delta()).isEqualTo(written.delta());
  }

  @Test
  void theCostSolvesTheScalarRiccatiEquation() {
    double a = Math.exp(0.1);
    double g = Math.pow((a - 1) / 4, 2) / 3;
    double linear = a * a - 1 + g;
    double p = (linear + Math.sqrt(linear * linear + 4 * g)) / (2 * g);
    TapeFunction slack = slacks(Problem.parse(RUNAWAY, Map.of("terminal.weights.u", "3")));
    assertThat(slack.least(2) - slack.least(6)).isCloseTo(p, within(1e-5 * p));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          delta             | 9.5                          | 0.5
          constraint        | abs(x - 2.4) - 0.1           | 0.15
          input_constraints | [u <= 0.5]                   | 0.25
          states.x          | {min: 1.5, max: 3.1, confined: true} | 0.3
          """)
  void everyLimitBoundsTheSet(String key, String value, double reach) {
    TapeFunction slack = slacks(Problem.parse(RUNAWAY, Map.of(key, value)));
    assertThat(slack.least(2 + 0.5 * reach)).isPositive();
    assertThat(slack.least(2 + 0.95 * reach)).isNegative();
  }

  @Test
  void theSolverCanStayInTheSetOnBothSidesOfASeam() {
    Problem problem = Problem.parse(PENDULUM);
    TapeFunction slack = slacks(problem);
    Problem stay =
        Problem.parse(problem.text()).toBuilder()
            .confined()
            .constraint(new Expr(problem.definition().terminalSet().get(0).slack()))
            .build();
    Synthesis solver = Synthesis.of(stay);
    for (int k = 0; k < 8; k++) {
      double[] edge = {k % 2 == 0 ? Math.PI : -Math.PI, 0};
      while (slack.least(edge[0] + 1e-3 * Math.cos(k), edge[1] + 4e-3 * Math.sin(k)) > 0) {
        edge = new double[] {edge[0] + 1e-3 * Math.cos(k), edge[1] + 4e-3 * Math.sin(k)};
      }
      assertThat(Math.hypot(Math.abs(edge[0]) - Math.PI, edge[1])).isGreaterThan(0.1);
      assertThat(0.5 - Math.cos(edge[0])).isGreaterThan(problem.delta().orElseThrow());
      assertThat(solver.solve(edge).value()).isGreaterThan(-1e-3);
    }
  }

  @Test
  void theTextHoldsTheNumbersAndJavaDerivesTheSame() {
    Problem problem = Problem.parse(PENDULUM);
    Problem again = Problem.parse(problem.text());
    Problem built =
        Problem.of(problem.model())
            .constraint(Expr.of(0.5).minus(Expr.cos(problem.model().state("angle"))))
            .confined(problem.model().state("spin"))
            .horizon(2, 20)
            .gamma(0)
            .equilibrium(Map.of("angle", Math.PI, "spin", 0.0, "torque", 0.0))
            .build();
    assertThat(problem.text()).doesNotContain("equilibrium");
    assertThat(again.terminalSet()).isEqualTo(problem.terminalSet());
    assertThat(again.delta()).isEqualTo(problem.delta());
    assertThat(Problem.parse(PENDULUM).text()).isEqualTo(problem.text());
    assertThat(built.terminalSet()).isEqualTo(problem.terminalSet());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          terminal.equilibrium.x | 2.5            | the rate of x is 0.5
          terminal.equilibrium   | {x: 3, u: -1}  | at or beyond a bound
          terminal.equilibrium   | {x: 2}         | u has no value
          terminal.equilibrium.x | u              | depends on u
          terminal.weights.x     | 0              | above 0
          terminal.weights.xx    | 1              | did you mean 'x'
          terminal.set           | [x >= 0]       | keep one of the two
          dynamics.x             | x - 2 + u^3    | terminal.equilibrium
          dynamics.x             | x - 2          | cannot be stabilised
          dynamics.x             | 0              | cannot be stabilised
          constraint             | x - 2          | h is 0 at the equilibrium
          constraint             | x + t          | the time t
          delta                  | 10             | give less than that
          steps                  | 0              | at least 1
          input_constraints      | [u <= 0]       | input constraint
          """)
  void aBadEquilibriumIsExplained(String key, String value, String message) {
    assertThatThrownBy(() -> Problem.parse(RUNAWAY, Map.of(key, value)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }
}
