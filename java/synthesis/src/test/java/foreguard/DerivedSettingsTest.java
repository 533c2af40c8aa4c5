package foreguard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import foreguard.internal.assumption.Assumptions;
import foreguard.internal.assumption.ProblemFunctions;
import foreguard.internal.assumption.TerminalSamples;
import foreguard.internal.expr.Node;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.tape.TapeFunction;
import foreguard.testing.Fixtures;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Problems that state only a model and a constraint, or a little more. */
class DerivedSettingsTest {
  private static final String CART =
      """
      constants: {unit: 1, brake: 1}
      states: {x: {min: -unit, max: 10*unit}, v: {min: -4*unit, max: 4*unit}}
      inputs: {a: {min: -brake*unit, max: brake*unit}}
      dynamics: {x: v, v: a}
      constraint: x
      """;

  private static final Map<String, String> MACHINES =
      Map.of(
          "arm",
          """
          states: {q: {min: -3, max: 3}, w: {min: -2, max: 2}}
          inputs: {u: {min: -10, max: 10}}
          dynamics: {q: w, w: (u - 9.8*cos(q))/2}
          constraint: ["hypot(cos(q) - 1, sin(q)) - 0.3", 2.8 - abs(q)]
          """,
          "balance",
          """
          states: {x: {min: -2, max: 2}, v: {min: -2, max: 2}, a: {min: -0.4, max: 0.4}, w: {min: -1, max: 1}}
          inputs: {u: {min: -10, max: 10}}
          dynamics: {x: v, v: u, a: w, w: 9.8*sin(a) - u*cos(a)}
          constraint: [1.5 - abs(x), 4*(0.3 - abs(a))]
          """,
          "aircraft",
          """
          states: {x: {min: -900, max: 900}, y: {min: -900, max: 900}, psi: {min: -pi, max: pi, periodic: true}}
          inputs: {turn: {min: -0.2, max: 0.2}}
          dynamics: {x: 40*cos(psi), y: 40*sin(psi), psi: turn}
          constraint: [800 - abs(x), 800 - abs(y), "hypot(x - 500, y) - 20"]
          """,
          "river",
          """
          states: {x: {min: -9, max: 9}, y: {min: -4, max: 4}, v: {min: -1, max: 1}}
          inputs: {a: {min: -1, max: 1}}
          dynamics: {x: 2, y: v, v: a}
          constraint: [3 - abs(y), "hypot(x - 2, y - 1) - 0.5"]
          """,
          "cruise",
          """
          states: {gap: {min: 0, max: 120}, v: {min: 0, max: 35}, lead: {min: 0, max: 30}}
          inputs: {force: {min: -4800, max: 4000}}
          dynamics: {gap: lead - v, v: (force - 5*v - 0.4*v^2)/1650, lead: 0}
          constraint: gap - 2 - 1.2*v
          """);

  /** The flights take their own short steps, from states at and near the edge of F. */
  @ParameterizedTest
  @ValueSource(strings = {"arm", "balance", "aircraft", "river", "cruise"})
  void theFallbackKeepsDeltaFromEveryStateOfTheSet(String machine) {
    ProblemDefinition problem =
        Problem.parse(MACHINES.get(machine), Map.of("horizon", "10")).definition();
    List<Node> states = problem.model().states();
    TapeFunction law = Tapes.function(states, problem.fallback().orElseThrow());
    var motion = new ProblemFunctions(problem);
    List<double[]> starts = new TerminalSamples(problem, List.of()).edge(40);
    assertThat(starts).hasSize(40);
    double least = Double.POSITIVE_INFINITY;
    for (double[] start : starts) {
      double[] state = start;
      for (int k = 0; k < 1400; k++) {
        least = Math.min(least, motion.constraint(state));
        state =
            motion.advance(state, problem.model().inputBox().nearest(law.values(state)), 0.025, 1);
      }
    }
    assertThat(least).isGreaterThanOrEqualTo(problem.delta().orElseThrow() * (1 - 1e-6));
    Assumptions.require(problem);
    assertThat(Assumptions.warnings(problem)).isEmpty();
  }

  @Test
  void anArmRestsWhereverItCanHoldItself() {
    ProblemDefinition arm = Problem.parse(MACHINES.get("arm")).definition();
    TapeFunction slacks = Tapes.slacks(arm.model().states(), arm.terminalSet());
    assertThat(DoubleStream.of(-2.5, -1.5, -0.8, 0.8, 1.5, 2.5))
        .allMatch(q -> slacks.least(q, 0) > 0);
  }

  /** The true safe set is x >= v^2 / 2 for v below 0. */
  @ParameterizedTest
  @ValueSource(doubles = {1000, 0.001})
  void aCartWithNoGridCoversItsSafeSetInAnyUnits(double unit) {
    Problem cart = Problem.parse(CART, Map.of("unit", Double.toString(unit)));
    BarrierTable table = Synthesis.of(cart).seconds(0.5).threads(1).run().table();
    var random = new SplittableRandom(1);
    int safe = 0;
    int covered = 0;
    for (int n = 0; n < 20_000; n++) {
      double x = random.nextDouble(-1, 10);
      double v = random.nextDouble(-4, 4);
      double room = x - Math.pow(Math.min(v, 0), 2) / 2;
      boolean claimed = table.value(x * unit, v * unit) >= 0;
      assertThat(claimed && room < -0.01).isFalse();
      safe += room >= 0 ? 1 : 0;
      covered += room >= 0 && claimed ? 1 : 0;
    }
    assertThat((double) covered / safe).isGreaterThan(0.97);
  }

  @Test
  void aTableStoresTheFullProblemAndRepeats() {
    Synthesis synthesis =
        Synthesis.of(Problem.parse(CART, Map.of("states.x.points", "12"))).seconds(0.1);
    BarrierTable table = synthesis.threads(1).run().table();
    Problem stored = Problem.parse(table.problem());
    assertThat(stored.definition().draft().isComplete()).isTrue();
    assertThat(stored.definition().confined()).isEmpty();
    assertThat(table.grid().axis(0).points()).isEqualTo(12);
    assertThat(stored.explanation()).anyMatch(line -> line.startsWith("points: v "));
    assertThat(synthesis.threads(3).withGrid().text()).isEqualTo(table.problem());
    BarrierTable again = Synthesis.of(stored).threads(1).run().table();
    assertThat(again.problem()).isEqualTo(table.problem());
    assertThat(LongStream.range(0, table.grid().size()))
        .allMatch(n -> again.nodeValue(n) == table.nodeValue(n));
  }

  @Test
  void anAxisThatSafeStatesMustLeaveIsConfined() {
    // On a slope that is too steep for its brake, a fast cart leaves the range of its speed.
    String sliding = CART.replace("v: a}", "v: a + 2*exp(-(x - 2)^2)}");
    Problem problem =
        Synthesis.of(
                Problem.parse(
                    sliding
                        + "terminal: {set: [x >= 6, v >= 0], reach: end}\nhorizon: 10\ngamma: 0\n"))
            .seconds(0.1)
            .withGrid();
    assertThat(problem.definition().confined()).contains("v");
  }

  @Test
  void whatIsGivenIsKeptAndTheRestSuitsIt() {
    Problem rated = Problem.parse(CART + "gamma: 0.15\nsteps: 7\n");
    assertThat(rated.gamma()).isEqualTo(0.15);
    assertThat(rated.steps()).isEqualTo(7);
    assertThat(rated.delta().orElseThrow()).isGreaterThan(0.15 * rated.horizon());

    Problem set = Problem.parse(CART + "terminal: {set: [x >= 2, v >= -1], reach: end}\n");
    assertThat(set.terminalSet()).hasSize(2);
    assertThat(set.delta().orElseThrow()).isBetween(1.2, 1.5);
    // From x = -1 at v = -4, x = -9 + (t - 4)^2 / 2 is 2 at t = 8.7.
    assertThat(set.horizon()).isBetween(8.7, 14.0);
    assertThat(set.gamma() * set.horizon()).isBetween(0.5, set.delta().orElseThrow());
  }

  @Test
  void aChangeThroughTheBuilderDerivesAnew() {
    Problem cart = Problem.parse(CART);
    Problem moved = cart.toBuilder().constraint(cart.model().state("x").minus(5)).build();
    ProblemDefinition definition = Problem.parse(moved.text()).definition();
    TapeFunction slacks = Tapes.slacks(definition.model().states(), definition.terminalSet());
    assertThat(slacks.least(4, 0)).isNegative();
    assertThat(slacks.least(9, 0)).isPositive();
  }

  @Test
  void aRefusalSaysWhatWasTriedAndWhatToDo() {
    assertThatThrownBy(() -> Problem.parse(CART.replace("v: a}", "v: a - 2}")))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("problem text", "rest", "circle", "course", "fallback: {a: ");
    assertThatThrownBy(() -> Problem.parse(CART, Map.of("constraint", "[x, -v]")))
        .hasMessageContaining("comes to rest, but then -v is at most 0");
    assertThatThrownBy(() -> Problem.parse(CART + "fallback: {a: -1}"))
        .hasMessageContaining("from the declared fallback");
    assertThatThrownBy(Synthesis.of(Problem.load(Fixtures.example("online/drone.yaml")))::run)
        .hasMessageContainingAll("no grid", "online");
  }
}
