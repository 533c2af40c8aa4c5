package foreguard.internal.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.Problem;
import org.junit.jupiter.api.Test;

class SimulatorTest {
  private static final String SPRING =
      """
      states: {x: {min: -2, max: 2}, v: {min: -2, max: 2}}
      inputs: {u: {min: -1, max: 1}}
      dynamics: {x: v, v: u - x}
      constraint: 2 - x
      terminal: {set: [x^2 + v^2 <= 1]}
      horizon: 4
      steps: 4
      gamma: 0.1
      """;

  @Test
  void itsErrorFallsWithTheFourthPowerOfTheStep() {
    var simulator = new Simulator(Problem.parse(SPRING).definition());
    double[] errors = new double[2];
    for (int n = 0; n < errors.length; n++) {
      double[] end = simulator.step(new double[] {1.5, 0}, new double[] {0.5}, 8 << n);
      errors[n] = Math.hypot(end[0] - 0.5 - Math.cos(1), end[1] + Math.sin(1));
    }
    assertThat(errors[0]).isLessThan(1e-5);
    assertThat(errors[0] / errors[1]).isCloseTo(16, within(0.5));
  }
}
