package foreguard.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.Expr;
import foreguard.Model;
import foreguard.OccupancyMap;
import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.Witness;
import foreguard.internal.problemfile.ProblemWriter;
import foreguard.runtime.Axis;
import foreguard.runtime.BarrierTable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Features that are far narrower than a step, against closed forms. */
class TrueValuesTest {
  /** A cart to the left of a wall at x = 5. */
  private static final String WALL =
      """
      states: {x: {min: 1.1, max: 4.1, points: 4}, v: {min: 0, max: 3, points: 4}}
      inputs: {a: {min: -1, max: 1}}
      dynamics: {x: v, v: a}
      constraint: abs(x - 5) - 0.1
      terminal: {set: ["abs(x - 5) >= 2", "(x - 5)*v >= 0"], reach: end}
      horizon: 8
      steps: 16
      gamma: 0.1
      effort: 0.2
      """;

  /** A drone passes a vent at x = 5, which blows it 0.3 towards a wall. It is 1 cm wide. */
  private static final String JET =
      """
      states: {x: {min: 3.1, max: 4.3, points: 3}, y: {min: 0, max: 0.4, points: 3}}
      inputs: {vy: {min: -0.2, max: 0.2}}
      dynamics: {x: 2, y: vy}
      constraint: y
      terminal: {set: [y >= 0.3], reach: end}
      horizon: 4
      steps: 8
      gamma: 0
      effort: 0.2
      """;

  /** The formula may use a lookup that rises to 1 at x = 5, and is 1 cm wide. */
  private static Problem problem(String text, String key, String formula) {
    String spike = "lookups: {spike: {x: [4.995, 5, 5.005], y: [0, 1, 0]}}\n";
    return Problem.parse(text + (formula.contains("spike") ? spike : ""), Map.of(key, formula));
  }

  /** Braking at once gives the score d - v t + t^2 / 2 - gamma t, which is least at v + gamma. */
  @Test
  void aCartThatCannotStopIsUnsafeAndOneThatCanBrakes() {
    BarrierTable table = Tables.of(Problem.parse(WALL));

    for (long node = 0; node < table.grid().size(); node++) {
      double[] x = table.grid().state(node);
      double braking = 4.9 - x[0] - Math.pow(x[1] + 0.1, 2) / 2;
      if (braking > -0.1) {
        assertThat(table.nodeValue(node)).isBetween(braking - Tables.TOLERANCE, braking + 1e-4);
      } else {
        assertThat(table.nodeValue(node)).isLessThan(-0.1);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 - 2*exp(-((x - 5)/0.002)^2)",
        "1 - 2*spike(x)",
        "1 + 1e-9*sqrt(abs(x - 5) - 0.002)"
      })
  void aWallThatNoRowSeesIsNeitherJumpedNorFeared(String constraint) {
    BarrierTable table = Tables.of(problem(WALL, "constraint", constraint));

    for (long node = 0; node < table.grid().size(); node++) {
      double[] x = table.grid().state(node);
      assertThat(table.nodeValue(node) >= 0)
          .as("%s at x = %s, v = %s", table.nodeValue(node), x[0], x[1])
          .isEqualTo(x[0] + x[1] * x[1] / 2 < 5);
    }
  }

  /** Each has a dip of depth 2 at x = 5, which a cart that cannot brake crosses within one step. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 - 2/(1 + (500*(x - 5))^2)",
        "1 - 2*cos((x - 5)/9)^20000000",
        "1 + tanh(500*(x - 5.02)) - tanh(500*(x - 4.98))",
        "atan(1e4*abs(x - 5))*4/pi - 1",
        "min(1, log(exp(-1) + (500*sin((x - 5)/9))^2))",
        "1 - 4/pi*atan2(0.001, abs(tan((x - 5)/19)))",
        "1 - 6/pi*asin(sqrt(0.75)*exp(-(200*abs(x - 5))^1.5))"
      })
  void everyFunctionShowsItsNarrowestDip(String constraint) {
    Problem coasting =
        Problem.parse(
            WALL,
            Map.of(
                "constraint",
                constraint,
                "inputs.a",
                "{min: 0, max: 0}",
                "gamma",
                "0",
                "terminal.set",
                "[x >= 6, v >= 0]",
                "horizon",
                "2",
                "steps",
                "2"));

    assertThat(Synthesis.of(coasting).solve(4.1, 1.37).value())
        .isBetween(-1 - Tables.TOLERANCE, -1 + 1e-4);
  }

  /** Climbing at once gives min(y, y + 0.2 t - 0.3), where t is the time to the vent. */
  @ParameterizedTest
  @ValueSource(strings = {"vy - 0.6/(0.002*sqrt(pi))*exp(-((x - 5)/0.002)^2)", "vy - 120*spike(x)"})
  void aJetCountsInFull(String climb) {
    Problem problem = problem(JET, "dynamics.y", climb);
    BarrierTable table = Tables.of(problem);

    for (long node = 0; node < table.grid().size(); node++) {
      double[] x = table.grid().state(node);
      double best = x[1] + 0.1 * (5 - x[0]) - 0.3;
      assertThat(table.nodeValue(node)).isBetween(best - Tables.TOLERANCE, best + 6e-4);
    }
  }

  @Test
  void aWitnessThroughAJetHasItsTrueStatesAndValue() {
    Problem problem = problem(JET, "dynamics.y", "vy - 120*spike(x)");
    Witness witness = Synthesis.of(problem).solve(4.3, 0.2);

    new WitnessOracle(problem, 1000).verify(new double[] {4.3, 0.2}, witness);
    assertThat(witness.value()).isCloseTo(-0.03, within(Tables.TOLERANCE));
  }

  /** A point that must cross a wall of one cell, where a wind may blow it towards y = 0. */
  @Test
  void aThinWallOnAMapCountsInTheScoreAndInTheDynamics() {
    boolean[][] free = new boolean[300][300];
    for (boolean[] row : free) {
      Arrays.fill(row, true);
      row[150] = false;
    }
    var model = Model.builder();
    Expr x = model.state("x", Axis.of(0.5, 2.5, 2));
    Expr y = model.state("y", Axis.of(1, 2, 2));
    Expr distance = OccupancyMap.of("floor", free, 0.01, 0, 0, 0).distance(x, y);
    Expr wind = Expr.max(distance.times(-50).plus(1), Expr.of(0)).times(5);
    model.rate(x, model.input("vx", 0, 1)).rate(y, wind.negate());
    Problem.Builder crossing =
        Problem.of(model.build()).terminalSet(x.atLeast(2)).horizon(1.5, 3).gamma(0).effort(0.1);

    for (Expr constraint : List.of(distance, y)) {
      Problem problem = crossing.constraint(constraint).build();
      Witness witness = Synthesis.of(problem).solve(0.8, 1.5);
      new WitnessOracle(problem, 1000).verify(new double[] {0.8, 1.5}, witness);
      assertThat(witness.value()).isLessThan(constraint.equals(y) ? 1.35 : 0);
    }
  }

  /** The lag delays the braking by 1 / k. */
  @Test
  void aStiffLagNeedsNoSubsteps() {
    Problem lag =
        Problem.parse(
            """
            states: {x: {min: 0, max: 10}, v: {min: -3, max: 3}, b: {min: -1, max: 1}}
            inputs: {u: {min: -1, max: 1}}
            dynamics: {x: v, v: b, b: 100*(u - b)}
            constraint: x
            terminal: {set: [x >= 0.5, v >= 0], reach: end}
            horizon: 5
            steps: 20
            gamma: 0
            effort: 0.2
            """);

    assertThat(WitnessOracle.solve(lag, 8, -2, 0)).isCloseTo(8 - 2 - 2 / 100.0, within(0.005));
  }

  @Test
  void aWrittenProblemKeepsWhetherItsChecksWereGiven() {
    for (boolean given : new boolean[] {false, true}) {
      Problem problem = Problem.parse(WALL + (given ? "checks_per_step: 1" : ""));
      Problem again = Problem.parse(ProblemWriter.text(problem.definition()));
      assertThat(again.definition().scoresAtAllTimes()).isEqualTo(!given);
    }
  }
}
