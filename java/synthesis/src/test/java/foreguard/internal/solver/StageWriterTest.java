package foreguard.internal.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.Problem;
import foreguard.runtime.internal.tape.TapeFunction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StageWriterTest {
  private static final String ROBOT =
      """
      states:
        x: {min: -4, max: 4}
        y: {min: -4, max: 4}
        psi: {min: -pi, max: pi}
        v: {min: -1, max: 2}
      inputs:
        a: {min: -1, max: 1}
        w: {min: -1, max: 1}
      dynamics: {x: v*cos(psi), y: v*sin(psi), psi: w, v: "%s"}
      constraint: %s
      terminal: {set: [-0.01 <= v <= 0.01]}
      horizon: 4
      steps: 20
      substeps: 8
      checks_per_step: %d
      gamma: 0.01
      """;

  private static StageWriter writer(String push, String constraint, int checks) {
    var problem = Problem.parse(ROBOT.formatted(push, constraint, checks)).definition();
    Scaling scales = Scaling.of(problem);
    return new StageWriter(problem, problem.fixedForm(), scales, scales.samples().resolution, null);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a | min(hypot(x, y) - 1, 2 - v, v + 1) | 2",
        "a | min(3 - abs(x), 2 - abs(v), 1 - psi^2) | 2",
        "a | min(hypot(x, y) - 1, 4 - v^2, y + 3) | 4",
        "a - v/4 | min(max(abs(x) - abs(cos(psi)), abs(y) - abs(sin(psi))), 2 - v) | 4"
      })
  void aCoarseStepHasTheDerivativesOfItsOwnValues(String push, String constraint, int checks) {
    StageBlock block = writer(push, constraint, checks).step(checks);
    var values = new TapeFunction(block.values());
    double[] z = {1.3, -0.7, 0.4, 0.9, 0, 0.3, -0.6, 1};
    double[] entries = new TapeFunction(block.firstOrder()).apply(z);
    for (int e = 0; e < entries.length; e++) {
      int row = block.jacobian().rows()[e];
      double[] moved = z.clone();
      moved[block.jacobian().columns()[e]] += 1e-7;
      double difference = (values.apply(moved)[row] - values.apply(z)[row]) / 1e-7;
      assertThat(entries[e]).as("row %d", row).isCloseTo(difference, within(1e-4));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a | min(hypot(x, y) - 1, 2 - v, v + 1) | 6",
        "a | 2 - v - psi/2 | 1",
        "a | 4 - v^2 | 4",
        "a | 2 - v - t^2 | 4",
        "a - v/4 | 2 - v | 4",
        "psi | 2 - v | 4"
      })
  void onlyARowThatRunsStraightIsLeftOutBetweenNodes(String push, String constraint, int rows) {
    assertThat(writer(push, constraint, 4).step(8).rowCount()).isEqualTo(rows);
  }
}
