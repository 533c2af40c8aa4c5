package foreguard.internal.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.Problem;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.problem.ProblemDefinition;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RoundedClipsTest {
  private static final String CART =
      """
      states:
        x: {min: -4, max: 4}
        v: {min: -1, max: 2}
      inputs:
        a: {min: -9, max: 9}
      dynamics: {x: v, v: "%s"}
      constraint: 3 - x
      terminal: {set: [v <= 0]}
      horizon: 4
      steps: 20
      gamma: 0
      """;

  private static Node push(String formula, boolean rounded) {
    ProblemDefinition problem = Problem.parse(CART.formatted(formula)).definition();
    var rates = problem.fixedForm().rates();
    return (rounded ? RoundedClips.of(rates, problem.model().inputs()) : rates).get(1);
  }

  private static double at(Node push, double input) {
    return Nodes.evaluate(push, Map.of("v", 1.0, "a", input));
  }

  @ParameterizedTest
  @ValueSource(strings = {"max(-1, min(1, a))", "min((a - v)/0.5, 2 - v)"})
  void aSaturatedInputKeepsASlopeAndNearlyItsLimit(String formula) {
    Node rounded = push(formula, true);

    assertThat(at(rounded, 9)).isGreaterThan(at(rounded, 8)).isCloseTo(1, within(0.05));
  }

  @ParameterizedTest
  @ValueSource(strings = {"a - min(v, 1)", "max(a, 0)", "min(a, 2*a)", "sin(a) - v"})
  void whatIsNoClipOfAnInputStays(String formula) {
    assertThat(push(formula, true)).isEqualTo(push(formula, false));
  }
}
