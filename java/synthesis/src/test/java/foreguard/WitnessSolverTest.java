package foreguard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WitnessSolverTest {
  private static final String CAR =
      """
      states:
        x: {min: -40, max: 40}
        y: {min: -10, max: 10}
        psi: {min: -pi, max: pi, periodic: true}
      inputs: {v: {min: 1, max: 2}, turn: {min: -0.5, max: 0.5}}
      dynamics: {x: v*cos(psi), y: v*sin(psi), psi: turn}
      constraint: ["30*(hypot(x, y) - 3)", 2000 - x]
      terminal: {set: ["hypot(x, y) >= 8"], reach: end}
      horizon: 10
      steps: 20
      checks_per_step: 1
      gamma: 3
      delta: 150
      """;

  private static Synthesis car(Map<String, String> changes) {
    return Synthesis.of(Problem.parse(CAR, changes)).threads(1);
  }

  @Test
  void theGradientMatchesFiniteDifferences() {
    Synthesis sharp = car(Map.of("tolerance", "0"));
    double[] state = {-5, 0.7, 0.1};
    double[] expected = new double[3];
    for (int i = 0; i < 3; i++) {
      double[] above = state.clone();
      double[] below = state.clone();
      above[i] += 0.002;
      below[i] -= 0.002;
      expected[i] = (sharp.solve(above).value() - sharp.solve(below).value()) / 0.004;
    }
    assertThat(Arrays.stream(expected).map(Math::abs).min().orElseThrow()).isGreaterThan(5);
    assertThat(car(Map.of()).solve(state).gradient()).containsExactly(expected, within(0.1));
    assertThat(car(Map.of("objective", "p-norm")).solve(state).gradient())
        .containsExactly(expected, within(1.5));
  }

  @Test
  void theGradientIsThatOfHWhereTheWorstIsNowAndZeroAtTheCap() {
    assertThat(car(Map.of()).solve(3, 4, 1).gradient())
        .containsExactly(new double[] {18, 24, 0}, within(1e-6));
    assertThat(car(Map.of("saturate", "true")).solve(30, 0, 0).gradient()).containsOnly(0);
  }

  @Test
  void withoutAWitnessTheGradientIsNaN() {
    assertThat(car(Map.of("horizon", "1")).solve(1, 0, 0).gradient())
        .hasSize(3)
        .containsOnly(Double.NaN);
  }

  @Test
  void callsFromAnyThreadShareOneCompilationAndGiveTheSameBits() {
    Synthesis synthesis = car(Map.of());
    List<Witness> found =
        IntStream.range(0, 4).parallel().mapToObj(i -> synthesis.solve(-5, 0.7, 0.1)).toList();
    Witness second =
        synthesis.solve(List.of(new double[] {-4, 2, 0}, new double[] {-5, 0.7, 0.1})).get(1);
    for (Witness witness : found) {
      assertThat(witness.value()).isEqualTo(second.value());
      assertThat(witness.gradient()).isEqualTo(second.gradient());
    }
    assertThat(synthesis.threads(2).witnesses.prepared()).isSameAs(synthesis.witnesses.prepared());
  }
}
