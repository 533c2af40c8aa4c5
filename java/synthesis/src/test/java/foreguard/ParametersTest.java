package foreguard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.internal.problem.ParametricForm;
import foreguard.internal.problem.SolverOptions;
import foreguard.internal.solver.CompiledProblem;
import foreguard.internal.solver.NodeSolver;
import foreguard.internal.solver.StopSignal;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** States without points, parameters and the time, on a car that a wall follows. */
class ParametersTest {
  private static final String CHASE =
      """
      parameters: {mass: 2, wall: -1, pace: 0.5}
      states:
        x: {min: -4, max: 8}
        v: {min: -3, max: 3}
      inputs: {force: {min: -2, max: 2}}
      let: {gap: x - wall - pace*t}
      dynamics: {x: v, v: force/mass}
      constraint: gap
      terminal: {set: [v >= pace, gap >= 1], reach: end}
      horizon: 8
      steps: 80
      gamma: 0
      """;
  private static final Map<String, String> GRID =
      Map.of("states.x.points", "3", "states.v.points", "3");

  /** The gap that is left when full force has matched the wall's speed. */
  private static double exact(double x, double v, double... parameters) {
    double closing = parameters[3] - v;
    return x
        - parameters[2]
        - parameters[3] * parameters[0]
        - closing * closing * parameters[1] / 4;
  }

  @Test
  void solveCountsTheTimeFromZeroAtTheParametersValues() {
    assertThat(Synthesis.of(Problem.parse(CHASE)).solve(2, -1).value())
        .isCloseTo(exact(2, -1, 0, 2, -1, 0.5), within(0.005));
    assertThat(Synthesis.of(Problem.parse(CHASE, Map.of("mass", "1"))).solve(2, -1).value())
        .isCloseTo(exact(2, -1, 0, 1, -1, 0.5), within(0.005));
  }

  @Test
  void oneNativeSolverFollowsItsParameters() {
    var options = new SolverOptions(0.005, 0.25, false);
    try (NodeSolver solver =
            new NodeSolver(CompiledProblem.varying(Problem.parse(CHASE).definition()));
        var stop = new StopSignal()) {
      for (double[] parameters : new double[][] {{0, 2, -1, 0.5}, {3, 1, -2, 1}, {-2, 3, 0, 0.2}}) {
        solver.setParameters(parameters);
        assertThat(solver.solvePoints(new double[] {2, -1}, null, options, stop).values()[0])
            .isCloseTo(exact(2, -1, parameters), within(0.005));
      }
      assertThatThrownBy(() -> solver.setParameters(new double[3]))
          .hasMessageContaining("4 finite parameters");
    }
  }

  @Test
  void aMovingTerminalSetIsMetWhereItIsAtThatTime() {
    for (String reach : new String[] {"end", "any"}) {
      String terminal = "{set: [abs(x - 3*t + 12) <= 0.1, t >= 6, v >= 0], reach: " + reach + "}";
      Witness witness =
          Synthesis.of(Problem.parse(CHASE, Map.of("terminal", terminal))).solve(2, -1);
      double nearest = Double.POSITIVE_INFINITY;
      for (int k = reach.equals("end") ? 80 : 60; k <= 80; k++) {
        nearest = Math.min(nearest, Math.abs(witness.states()[k][0] - 0.3 * k + 12));
      }
      assertThat(nearest).isLessThan(0.1001);
      assertThat(witness.value()).isCloseTo(exact(2, -1, 0, 2, -1, 0.5), within(0.005));
    }
  }

  @Test
  void javaTapesTakeTheGivensLast() {
    ParametricForm form = Problem.parse(CHASE).definition().parametricForm();
    assertThat(form.usualValues()).containsExactly(0, 2, -1, 0.5);
    assertThat(new TapeFunction(form.dynamicsTape()).values(1, 2, 3, 10, 4, 5, 6))
        .containsExactly(2, 0.75);
    assertThat(new TapeFunction(form.constraintTape().formulas()).values(1, 2, 10, 4, 5, 6))
        .containsExactly(-64);
    assertThat(new TapeFunction(form.terminalTape().formulas()).values(1, 2, 10, 4, 5, 6))
        .containsExactly(-4, -65);
  }

  @Test
  void javaBuildsTheSameProblemAndWritesItBack() {
    Model.Builder parts = Model.builder();
    Expr mass = parts.parameter("mass", 2);
    Expr wall = parts.parameter("wall", -1);
    Expr pace = parts.parameter("pace", 0.5);
    Expr x = parts.state("x", -4, 8);
    Expr v = parts.state("v", -3, 3);
    Model model = parts.rate(x, v).rate(v, parts.input("force", -2, 2).dividedBy(mass)).build();
    Expr gap = x.minus(wall).minus(pace.times(model.time()));
    Problem built =
        Problem.of(model)
            .constraint(gap)
            .terminalSet(v.atLeast(pace), gap.atLeast(1))
            .reach(Reach.END)
            .horizon(8, 80)
            .gamma(0)
            .build();
    assertThat(model.hasGrid()).isFalse();
    assertThat(model.stateNames()).containsExactly("x", "v");
    assertThat(built.definition().parametricForm())
        .isEqualTo(Problem.parse(CHASE).definition().parametricForm());
    assertThat(Problem.parse(built.text()).definition().parametricForm())
        .isEqualTo(built.definition().parametricForm());
  }

  @Test
  void confinedFacesHoldForEveryTimeAndParameter() {
    Problem problem = Problem.parse(CHASE, Map.of("states.v.confined", "true", "delta", "1"));
    ParametricForm form = problem.definition().parametricForm();
    double[] tooFast = {50, 3.1, 7, 1, -9, 0.1};
    assertThat(new TapeFunction(form.constraintTape().formulas()).least(tooFast)).isNegative();
    assertThat(new TapeFunction(form.terminalTape().formulas()).least(tooFast)).isNegative();
  }

  @Test
  void aTableHasNoTimeAndAModelWithoutPointsNoGrid() {
    assertThatThrownBy(() -> Synthesis.of(Problem.parse(CHASE, GRID)).run())
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("constraint", "the time t", "online filter", "rate is 1");
    Problem still = Problem.parse(CHASE, Map.of("let.gap", "x - wall"));
    assertThatThrownBy(() -> still.model().grid())
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("states.x", "no points");
  }

  @Test
  void aTableUsesTheParametersAsConstants() {
    String still = CHASE.replace(" - pace*t", "").replace("steps: 80", "steps: 10");
    var table = Synthesis.of(Problem.parse(still, GRID)).run().table();
    var same = Synthesis.of(Problem.parse(still.replace("parameters", "constants"), GRID)).run();
    for (int node = 0; node < 9; node++) {
      assertThat(table.nodeValue(node)).isEqualTo(same.table().nodeValue(node));
    }
  }

  @Test
  void anythingElseCalledTHidesTheTime() {
    for (String text :
        new String[] {
          "constants: {t: 2}\n" + CHASE,
          CHASE.replace("let: {", "let: {t: 2*v, "),
          CHASE.replace("mass", "t"),
          CHASE.replace("force", "t").replace("pace*t", "pace"),
          CHASE.replaceAll("\\bv\\b", "t")
        }) {
      Problem problem = Problem.parse(text);
      assertThat(problem.dependsOnTime()).isFalse();
      assertThat(Problem.parse(problem.toBuilder().build().text()).constraint())
          .isEqualTo(problem.constraint());
    }
  }

  @Test
  void misuseNamesThePlaceAndTheFix() {
    Map.of(
            Map.of("dynamics.x", "v + t"), "add a state t",
            Map.of("inputs.force.max", "mass"), "mass",
            Map.of("input_constraints", "[force <= mass]"), "use only the inputs",
            Map.of("horizon", "4*mass"), "depends on mass",
            Map.of("parameters.mas", "1"), "did you mean 'mass'",
            Map.of("states.x.min", "9"), "swap them")
        .forEach(
            (change, fix) ->
                assertThatThrownBy(() -> Problem.parse(CHASE, change)).hasMessageContaining(fix));
  }
}
