package foreguard.internal.assembly;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.OnlineFilter;
import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Operator;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.SafetyFilter;
import foreguard.runtime.internal.tape.IntervalTape;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PeriodicStatesTest {
  /** It must keep 0.5 rad from a post at the angle 0. */
  private static final String TURNTABLE =
      """
      states:
        theta: {min: -pi, max: pi, points: 31, periodic: true}
        w: {min: -2, max: 2, points: 11}
      inputs: {a: {min: -1, max: 1}}
      dynamics: {theta: w, w: a}
      constraint: [abs(theta) - 0.5, 2 - abs(w)]
      terminal: {set: [abs(theta) >= 1.5, -0.1 <= w <= 0.1]}
      horizon: 6
      steps: 30
      gamma: 0.1
      delta: 1
      """;

  private static ProblemDefinition with(String h) {
    return Problem.parse(TURNTABLE, Map.of("constraint", h)).definition();
  }

  private static Tape tape(ProblemDefinition problem, Node formula) {
    return Tapes.compile(problem.model().states(), List.of(formula));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "w*cos(theta - w) + sin(-3*theta)",
        "sin(theta/2)^2 + abs(cos(0.5*theta))",
        "sin(theta/2)*cos(theta/2) + tan(theta/2)",
        "atan2(sin(theta - 1), cos(theta - 1))"
      })
  void aFormulaThatRepeatsIsLeftAlone(String h) {
    assertThat(Nodes.postOrder(List.of(with(h).constraint())))
        .noneMatch(node -> node.operator() == Operator.ATAN);
  }

  @Property(tries = 30, seed = "1")
  void everyFormulaSeesTheWrappedState(
      @ForAll @DoubleRange(min = 1.01, max = 4.99) double theta,
      @ForAll @IntRange(min = -9, max = 9) int turns) {
    String formula = "theta^2 + sin(theta) + cos(pi*theta/4)";
    var changes =
        Map.of(
            "states.theta",
            "{min: 1, max: 5, periodic: true}",
            "constraint",
            formula,
            "dynamics.w",
            formula,
            "terminal.set",
            "[" + formula + " >= 0]");
    Problem once = Problem.parse(TURNTABLE, changes);
    ProblemDefinition problem = Problem.parse(once.toBuilder().build().text()).definition();
    assertThat(problem.constraint()).isEqualTo(once.definition().constraint());
    for (Node node :
        List.of(
            problem.constraint(),
            problem.model().rates().get(1),
            problem.terminalSet().get(0).slack())) {
      assertThat(new TapeFunction(tape(problem, node)).least(theta + 4 * turns, 0))
          .isCloseTo(theta * theta + Math.sin(theta) + Math.cos(Math.PI * theta / 4), within(1e-9));
    }
  }

  @Test
  void boundsStayTightAcrossTheSeam() {
    ProblemDefinition problem = with("max(theta - 1, -2 - theta)");
    var bounds = new IntervalTape(tape(problem, problem.constraint()));
    assertThat(bounds.lowerBound(new double[] {3.1, 0}, new double[] {3.2, 0}))
        .isBetween(1.0, 2 * Math.PI - 3.2 - 2 + 1e-9);
  }

  /** Returns the furthest angle of a turntable whose controller speeds up all the time. */
  private static double furthest(BiConsumer<double[], double[]> guard) {
    double[] state = {1.5, 0, 0};
    double furthest = 0;
    for (; state[2] < 8; state[2] += 0.05) {
      double[] input = {1};
      guard.accept(state, input);
      state[0] += 0.05 * (state[1] + 0.025 * input[0]);
      state[1] += 0.05 * input[0];
      furthest = Math.max(furthest, state[0]);
    }
    return furthest;
  }

  @Test
  void theTurntableCrossesTheSeamButNeverPassesThePost() {
    Problem problem = Problem.parse(TURNTABLE);
    BarrierTable table = Synthesis.of(problem).threads(1).run().table();
    assertThat(table.value(2.5, 1.6)).isPositive();
    assertThat(table.value(-1.5, 1.6)).isNegative();
    SafetyFilter filter = SafetyFilter.builder(table).period(0.05).build();
    filter.add(table);
    double[] full = {1};
    double post = 2 * Math.PI - 0.5;
    assertThat(furthest((s, u) -> {})).isGreaterThan(post);
    assertThat(
            furthest(
                (s, u) ->
                    assertThat(filter.step(s[2], new double[] {s[0], s[1]}, full, u).isSafe())
                        .isTrue()))
        .isBetween(4.5, post);
    try (OnlineFilter online = OnlineFilter.builder(problem).period(0.05).build()) {
      assertThat(
              furthest(
                  (s, u) ->
                      assertThat(online.step(s[2], new double[] {s[0], s[1]}, full, u).isSafe())
                          .isTrue()))
          .isBetween(4.5, post);
    }
  }
}
