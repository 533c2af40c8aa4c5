package foreguard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.internal.expr.Nodes;
import foreguard.internal.modeltapes.ModelCompiler;
import foreguard.internal.online.OnlineSystem;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.model.InputBounds;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.model.Uncertainty;
import foreguard.runtime.internal.storage.TableData;
import foreguard.runtime.internal.table.GridTable;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reading, writing, compiling and storing the bounds under {@code uncertainty}. */
class UncertaintyKeyTest {
  /** The middle of m is 4, so v' = (2 u - drag v) / 8 in the model. */
  private static final String CART =
      """
      constants: {m: 2, total: 2*m, wall: 5}
      parameters: {drag: 1}
      states:
        x: {min: 0, max: 4, points: 3}
        v: {min: -1, max: 1, points: 3}
      inputs: {u: {min: -1, max: 1}}
      uncertainty:
        constants: {m: {min: m/2, max: 7}}
        delay: {min: 0, max: 0.1}
        noise: {v: 0.01}
      let: {push: 2*u/total}
      dynamics: {x: v, v: push - drag*v/total}
      constraint: wall - x
      terminal: {set: [v <= 0, x <= 4]}
      fallback: {u: -total*v}
      horizon: 2*m
      steps: 5*m
      gamma: 0.1
      """;

  private static Problem cart(String... settings) {
    return Problem.parse(CART, ExampleFiles.overrides(settings));
  }

  private static double[] at(Tape tape, double... arguments) {
    return new TapeFunction(tape).apply(arguments);
  }

  @Test
  void theModelHasTheMiddleAndAllElseTheStatedValue() {
    Problem problem = cart();
    ModelTapes tapes = ModelCompiler.of(problem.definition());
    assertThat(at(tapes.dynamics(), 0, 1, 1)).containsExactly(1, 1.0 / 8);
    assertThat(at(tapes.uncertainty().orElseThrow().dynamics(), 0, 1, 1, 8))
        .containsExactly(1, 1.0 / 16);
    assertThat(at(tapes.fallback().orElseThrow(), 0, 1)).containsExactly(-4);
    assertThat(problem.constants()).containsEntry("m", 2.0).containsEntry("total", 4.0);
    assertThat(problem.horizon()).isEqualTo(4);
    assertThat(problem.steps()).isEqualTo(10);
    var model = problem.definition().model();
    assertThat(at(ModelCompiler.dynamics(model.plant(Map.of())), 0, 1, 1)[1]).isEqualTo(0.25);
    assertThat(at(ModelCompiler.dynamics(model.plant(Map.of("m", 1.0))), 0, 1, 1)[1])
        .isEqualTo(0.5);
  }

  @Test
  void aWrittenProblemReadsAsItWas() {
    Problem problem = cart("disturbances={d: {min: 0, max: 1}}", "dynamics.x=v + d");
    Problem again = Problem.parse(problem.toBuilder().build().text());
    assertThat(ExampleFiles.meaning(again)).isEqualTo(ExampleFiles.meaning(problem));
    assertThat(problem.withoutDisturbances().definition().model().uncertainty())
        .isEqualTo(problem.definition().model().uncertainty());
    assertThat(cart("uncertainty.noise.v=0.02").toBuilder().build().text())
        .isNotEqualTo(cart().toBuilder().build().text());
  }

  @Test
  void theBuilderDeclaresTheSame() {
    Model.Builder model = Model.builder();
    Expr x = model.state("x", 0, 4);
    Expr u = model.input("u", -1, 1);
    Expr m = model.uncertainConstant("m", 2, 1, 7);
    model.rate(x, u.times(m)).delay(0, 0.1).noise(x, 0.01);
    Problem.Builder builder = Problem.of(model.build()).constraint(x).terminalSet(x.atLeast(1));
    Problem problem = builder.fallback(u, m.times(x)).horizon(1, 2).gamma(0).build();
    assertThat(problem.constants()).containsEntry("m", 2.0);
    assertThat(
            Nodes.evaluate(problem.definition().fallback().orElseThrow().get(0), Map.of("x", 1.0)))
        .isEqualTo(2);
    assertThat(ExampleFiles.meaning(Problem.parse(problem.text())))
        .isEqualTo(ExampleFiles.meaning(problem));
    assertThatThrownBy(() -> builder.constraint(x.minus(m)).build())
        .hasMessageContaining("a constant of its own");
  }

  @Test
  void theOnlineFormKeepsAllBoundsBesideItsClock() {
    Problem timed =
        cart("disturbances={d: {min: 0, max: 1}}", "dynamics.x=v + d", "constraint=wall - x + t");
    ProblemDefinition online = OnlineSystem.of(timed.definition()).problem();
    Uncertainty bounds = online.parametricForm().uncertainty().orElseThrow();
    assertThat(bounds.noise()).containsExactly(Double.NaN, 0.01, 0.0);
    assertThat(online.model().disturbanceBox().names()).containsExactly("d");
    // x, v, t; u; m; d; the time and drag.
    assertThat(at(bounds.dynamics(), 0, 1, 0, 1, 8, 0.25, 0, 6)).containsExactly(1.25, -0.25, 1);
    assertThat(at(online.parametricForm().dynamicsTape(), 0, 1, 0, 1, 0, 6))
        .containsExactly(1.5, -0.5, 1);
    assertThat(cart("uncertainty=null").definition().parametricForm().uncertainty()).isEmpty();
  }

  @Test
  void anEquilibriumIsThatOfTheModel() {
    Problem problem = cart("dynamics.v=u - m/8", "terminal={equilibrium: {x: 2, v: 0, u: m/8}}");
    assertThat(at(ModelCompiler.dynamics(problem.definition().model()), 2, 0, 0.5)[1])
        .isCloseTo(0, within(1e-15));
  }

  @Test
  void aTableCarriesTheBoundsInANewerFormat(@TempDir Path folder) throws IOException {
    for (Problem problem :
        new Problem[] {cart(), cart("uncertainty.constants=null", "uncertainty.delay=null")}) {
      Path file = folder.resolve("cart.npz");
      Synthesis.of(problem).threads(1).run().table().save(file);
      TableData data = GridTable.dataOf(BarrierTable.load(file));
      assertThat(data.formatVersion()).isEqualTo(4);
      assertThat(data.plant().orElseThrow().uncertainty())
          .isEqualTo(problem.definition().fixedForm().uncertainty());
    }
  }

  @Test
  void theBoundsFollowTheStatesIntoAnotherOrder() {
    Uncertainty swapped =
        ModelCompiler.of(cart().definition())
            .reordered(new int[] {1, 0}, new int[] {0})
            .uncertainty()
            .orElseThrow();
    assertThat(swapped.constants()).containsExactly(new InputBounds("m", 1, 7));
    assertThat(swapped.noise()).containsExactly(0.01, Double.NaN);
    assertThat(at(swapped.dynamics(), 1, 0, 1, 8)).containsExactly(1.0 / 16, 1);
  }

  @Test
  void aPoseMustHoldThroughoutTheBounds() {
    String plane =
        """
        constants: {wind: 0, gain: 1}
        states: {x: {min: -4, max: 4}, y: {min: -4, max: 4}, psi: {min: -pi, max: pi, periodic: true}}
        inputs: {u: {min: -1, max: 1}}
        uncertainty: {constants: {gain: {min: 0.5, max: 2}}}
        dynamics: {x: cos(psi) + wind, y: sin(psi), psi: gain*u}
        constraint: hypot(x, y) - 1
        terminal: {set: ["hypot(x, y) >= 3"]}
        pose: {x: x, y: y, heading: psi}
        horizon: 1
        steps: 2
        gamma: 0
        """;
    assertThat(Problem.parse(plane).pose()).isPresent();
    assertThatThrownBy(
            () -> Problem.parse(plane, Map.of("uncertainty.constants.wind", "{min: -1, max: 1}")))
        .hasMessageContaining("pose: the dynamics allow it at the middle");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          uncertainty.constants.drag={min: 0, max: 2} | drag is a parameter
          uncertainty.constants.wal={min: 0, max: 9}  | did you mean 'wall'
          uncertainty.constants.m.min=8               | swap them
          m=9                                         | the stated value 9 is outside the bounds
          uncertainty.delay.min=-1                    | uncertainty.delay.min: it is -1; give at least 0
          uncertainty.delay=0.1                       | write {min: A, max: B}
          uncertainty.noise.v=-1                      | uncertainty.noise.v: it is -1; give at least 0
          uncertainty.noise.u=1                       | unknown state 'u'
          uncertainty.constants.wall={min: 0, max: 9} | constraint: it depends on the uncertain constant wall
          terminal.set=[v <= total]                   | terminal.set: it depends on the uncertain constant m
          input_constraints=[u <= m]                  | input_constraints: it depends on the uncertain constant m
          inputs.u.max=total                          | give it a constant of its own, at its worst value
          states.x.max=m                              | give it a constant of its own, at its worst value
          constraint=gap(disc(x, 0, m), disc(9, 0, 1))| give it a constant of its own, at its worst value
          dynamics.v=u                                | the dynamics do not depend on it
          """)
  void badBoundsAreRefusedWithTheFix(String setting, String words) {
    assertThatThrownBy(() -> cart(setting))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(words);
  }
}
