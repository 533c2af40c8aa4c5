package foreguard.internal.modeltapes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.OnlineFilter;
import foreguard.Problem;
import foreguard.internal.online.OnlineSystem;
import foreguard.runtime.Axis;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.internal.fallback.FallbackDesign;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.search.Vectors;
import foreguard.runtime.internal.tape.TapeFunction;
import foreguard.testing.Fixtures;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/**
 * Flies each derived fallback by Euler's method, in short steps, from a state that it never saw.
 */
class FallbackDesignTest {
  private static Optional<double[]> ratesAfter(Problem problem, double duration, double... state) {
    ModelTapes system = ModelCompiler.of(problem.definition());
    List<Axis> axes = OnlineSystem.extentOf(problem.definition().model()).axes();
    return FallbackDesign.lawOf(system, axes, system.horizon().orElseThrow())
        .map(
            tape -> {
              var law = new TapeFunction(tape);
              var f = new TapeFunction(system.dynamics());
              double[] rates = {};
              for (int k = 0; k < 1000 * duration; k++) {
                double[] input = law.apply(state);
                Arrays.setAll(
                    input,
                    j -> Math.max(system.inputMin()[j], Math.min(system.inputMax()[j], input[j])));
                rates = f.apply(state, input);
                Vectors.addMultiple(state, 1e-3, rates);
              }
              return rates;
            });
  }

  private static Problem example(String name) {
    return Problem.load(Fixtures.example(name + ".yaml"));
  }

  @Test
  void aDroneHoversWhereItIsAtAnyYaw() {
    double[] state = {3, -2, 2, 2, -1, 0.5, 0.2, 0, 3, 0, 1, 0};
    assertThat(ratesAfter(example("online/drone"), 6, state).orElseThrow())
        .containsExactly(new double[12], within(1e-2));
    assertThat(Math.hypot(state[0] - 3, state[1] + 2)).isLessThan(2);
    assertThat(state[8]).isCloseTo(3, within(0.2));
  }

  @Test
  void aCartPoleBalances() {
    Problem problem = example("cart-pole");
    double[] state = new double[4];
    state[problem.model().stateNames().indexOf("v")] = 0.5;
    assertThat(ratesAfter(problem, 8, state).orElseThrow())
        .containsExactly(new double[4], within(1e-2));
    assertThat(state[problem.model().stateNames().indexOf("tilt")]).isCloseTo(0, within(1e-3));
  }

  @Test
  void aUnicycleThatCannotStopTakesItsTightestCircle() {
    double[] rates = ratesAfter(example("unicycle"), 1, 9, 0, 0).orElseThrow();
    assertThat(Math.hypot(rates[0], rates[1]) / Math.abs(rates[2]))
        .isCloseTo(1 / 0.9, within(1e-9));
  }

  @Test
  void aCarThatCannotStopStraightensOnItsRoad() {
    double[] rates = ratesAfter(example("online/car"), 6, 0, 1, 0.1, 20, 0, 0.1, 0).orElseThrow();
    assertThat(rates[0]).isCloseTo(20, within(0.5));
    assertThat(Arrays.copyOfRange(rates, 1, 7)).containsExactly(new double[6], within(1e-2));
  }

  @Test
  void aMachineWithNoSteadyMotionHasNoneAndIsStillGuarded() {
    var problem =
        Problem.parse(
            """
            states: {x: {min: 0, max: 10}, v: {min: 1, max: 5}}
            inputs: {a: {min: 0.1, max: 1}}
            dynamics: {x: v, v: a}
            constraint: x
            terminal: {set: [x >= 1, v >= 1]}
            horizon: 2
            steps: 10
            gamma: 0.1
            """);
    assertThat(ratesAfter(problem, 1, 1, 1)).isEmpty();
    try (var filter = OnlineFilter.builder(problem).build()) {
      assertThat(filter.step(0, new double[] {2, 2}, new double[] {0.5}, new double[1]))
          .isEqualTo(FilterStatus.UNCHANGED);
    }
  }
}
