package foreguard.internal.assumption;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import foreguard.OnlineFilter;
import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.runtime.InvalidInputException;
import foreguard.testing.Fixtures;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LostStateTest {
  /** F forgets the speed. */
  private static final String CART =
      """
      states: {x: {min: 0, max: 20, points: 5}, v: {min: -5, max: 5, points: 5}}
      inputs: {a: {min: -1, max: 1}}
      dynamics: {x: v, v: a}
      constraint: x
      terminal: {set: [x >= 1]}
      horizon: 2
      steps: 10
      gamma: 0.1
      """;

  private static Optional<LostState> find(Problem problem) {
    return LostState.find(SampledBox.withoutTime(problem.definition()));
  }

  @Test
  void nothingThatGivesAValueOrAStatusAcceptsAFalseRefuge() {
    Problem problem = Problem.parse(CART);
    for (ThrowingCallable use :
        List.<ThrowingCallable>of(
            () -> Synthesis.of(problem).run(),
            () -> Synthesis.of(problem).solve(9, -5),
            () -> OnlineFilter.builder(problem).period(0.02).build().close())) {
      assertThatThrownBy(use)
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContainingAll("line 5: terminal.set", "x=1,v=-5", "cannot be kept", "Add");
    }
  }

  /** The cart needs v^2 / 2 to stop, which takes up to four horizons. */
  @Property(tries = 3, seed = "1")
  void theSetMustLeaveRoomToBrakeFromItsWorstCorner(
      @ForAll @DoubleRange(min = 1, max = 6) double speed, @ForAll boolean atEnd) {
    for (double share : new double[] {0.98, 1.02}) {
      String set = "{set: [x >= %s], reach: %s}";
      var changes =
          Map.of(
              "states.v.min", String.valueOf(-speed),
              "terminal", set.formatted(share * speed * speed / 2, atEnd ? "end" : "any"));
      assertThat(find(Problem.parse(CART, changes)).isPresent()).isEqualTo(share < 1);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          x                  | [x >= 15, v >= 0]   | 0.01*(a - 1.5)
          x - 0.3*t^2 + t    | [x >= 15, v >= 0]   | 0.5*a
          abs(x - 10) - 0.01 | [abs(x - 10) >= 2]  | a
          x - 9*exp(-(90*(x - 17))^2)*2 | [x >= 13] | a
          9 - x              | [x <= 8, -0.2 <= v <= 0.2] | a + 900*exp(-(90*(x - 7))^2)
          x + 30             | [x <= -25, v <= 4]  | a
          """)
  void aLossIsFoundLongAfterOrBeyondTheRangesOrAtANarrowFeature(String h, String set, String rate) {
    for (String reach : List.of("any", "end")) {
      var changes =
          Map.of("constraint", h, "terminal.set", set, "terminal.reach", reach, "dynamics.v", rate);
      assertThat(find(Problem.parse(CART, changes))).as(reach).isPresent();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          double-integrator | ["hypot(x, y) >= 10.5", abs(vx) <= 1.75, abs(vy) <= 1.75]
          bicycle-20        | ["hypot(x, y) >= 7.5"]
          cart-pole         | [abs(x) <= 0.5, abs(v) <= 0.5, abs(tilt) <= 0.28]
          """)
  void aFewBadStatesAmongManyAreFound(String example, String set) {
    var changes = Map.of("terminal", "{set: " + set + "}");
    assertThat(find(Problem.load(Fixtures.example(example + ".yaml"), changes))).isPresent();
  }

  @ParameterizedTest
  @ValueSource(strings = {"gate", "bicycle-20", "quadrotor", "online/crossing"})
  void aSetFromWhichTheConstraintCanBeKeptIsAcceptedThoughItIsLeft(String example) {
    assertThat(find(Problem.load(Fixtures.example(example + ".yaml")))).isEmpty();
  }
}
