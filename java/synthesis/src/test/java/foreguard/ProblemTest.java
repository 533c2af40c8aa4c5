package foreguard;

import static foreguard.ExampleFiles.meaning;
import static foreguard.Expr.cos;
import static foreguard.Expr.hypot;
import static foreguard.Expr.sin;
import static foreguard.Expr.tanh;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import foreguard.runtime.Axis;
import foreguard.runtime.InvalidInputException;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ProblemTest {
  private final Model.Builder model = Model.builder();
  private final Expr h = model.state("h", Axis.of(0, 10, 11));
  private final Expr u = model.input("u", -1, 1);

  private Problem.Builder climb() {
    return Problem.of(model.rate(h, u).build())
        .constraint(h)
        .terminalSet(h.atLeast(2))
        .horizon(4, 8)
        .gamma(0.1);
  }

  private static void assertRefused(ThrowingCallable call, String... words) {
    assertThatThrownBy(call)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(words);
  }

  @Test
  void javaAndFilesBuildTheSameObjects() {
    var unicycle = Model.builder();
    var x = unicycle.state("x", Axis.of(-10, 10, 41));
    var y = unicycle.state("y", Axis.of(-10, 10, 41));
    var psi = unicycle.state("psi", Axis.angle(41));
    var v = unicycle.input("v", 1, 2);
    var omega = unicycle.input("omega", -0.9, 0.9);
    unicycle.rate(x, v.times(cos(psi))).rate(y, v.times(sin(psi))).rate(psi, omega);
    var problem =
        Problem.of(unicycle.build())
            .name("unicycle")
            .constant("r", 6)
            .constraint(hypot(x, y).minus(6))
            .terminalSet(hypot(x, y).atLeast(10), TerminalSets.headingAway(x, y, psi))
            .reach(Reach.END)
            .horizon(10, 30)
            .checksPerStep(1)
            .gamma(2)
            .delta(4)
            .argminTime(1.8)
            .symmetries(
                Symmetry.of(y, y.negate()).and(psi, psi.negate()).and(omega, omega.negate()),
                Symmetry.of(x, y.negate()).and(y, x).and(psi, psi.plus(Math.PI / 2)))
            .build();

    assertThat(meaning(problem)).isEqualTo(meaning(ExampleFiles.load("unicycle")));
  }

  @ParameterizedTest
  @MethodSource("foreguard.ExampleFiles#names")
  void everyWayToATextReadsBackAsTheSameProblem(String name) {
    Problem problem = ExampleFiles.load(name);
    Problem rebuilt = problem.toBuilder().build();
    Problem overridden = ExampleFiles.load(name, "steps=" + problem.steps());

    if (ExampleFiles.text(name).contains("equilibrium:")) {
      assertThat(problem.text()).doesNotContain("equilibrium:");
    } else {
      assertThat(problem.text()).isEqualTo(ExampleFiles.text(name));
    }
    assertThat(meaning(Problem.parse(problem.text()))).isEqualTo(meaning(problem));
    assertThat(meaning(Problem.parse(rebuilt.text()))).isEqualTo(meaning(problem));
    assertThat(meaning(Problem.parse(overridden.text()))).isEqualTo(meaning(problem));
  }

  @Test
  void everySettingSurvivesTheText() {
    model.inputConstraint(u.pow(2).atMost(0.81));
    Problem problem =
        climb()
            .name("null: \"a\" # ψ\n\\ \ud83d\ude97")
            .constant("e1", 1e-300)
            .substeps(6)
            .checksPerStep(3)
            .alpha(z -> tanh(z).plus(z.pow(3)))
            .delta(2)
            .argminTime(0)
            .saturate(true)
            .objective(Objective.P_NORM)
            .p(40)
            .offset(-0.5)
            .effort(2.5)
            .tolerance(0)
            .linearSolver(LinearSolver.MUMPS)
            .build();

    assertThat(meaning(Problem.parse(problem.text()))).isEqualTo(meaning(problem));
    assertThat(problem.gamma()).isZero();
  }

  @Test
  void sharedAndDeepExpressionsStaySmallAsText() {
    Expr doubling = h;
    for (int i = 0; i < 10_000; i++) {
      doubling = sin(doubling).plus(cos(doubling));
    }
    Problem problem = climb().constraint(doubling).build();

    assertThat(problem.text().length()).isLessThan(500_000);
    assertThat(Problem.parse(problem.text()).constraint()).isEqualTo(doubling);
    assertThat(doubling.toString().length()).isLessThan(1100);
  }

  @Test
  void aBuiltProblemIgnoresItsBuilder() {
    Problem.Builder builder = climb();
    Problem problem = builder.build();
    builder.gamma(5).constant("late", 1);

    assertThat(problem.gamma()).isEqualTo(0.1);
    assertThat(problem.constants()).isEmpty();
    assertThat(problem.definition().reachesAtEnd()).isFalse();
  }

  @Test
  void substepsRoundUpToHoldEveryCheck() {
    Problem.Builder builder = climb();
    assertThat(builder.checksPerStep(2).build().definition().substeps()).isEqualTo(4);
    assertThat(builder.checksPerStep(3).build().definition().substeps()).isEqualTo(6);
    assertThat(builder.checksPerStep(10).build().definition().substeps()).isEqualTo(10);
  }

  @Test
  void aFaultyModelIsRefusedWithItsKey() {
    assertRefused(model::build, "dynamics", "h has no rate");
    assertRefused(() -> model.input("h", 0, 1), "inputs.h", "rename");
    assertRefused(() -> model.input("a b", 0, 1), "not a name");
    assertRefused(() -> model.input("w", 0, Double.POSITIVE_INFINITY), "not finite");
    assertRefused(() -> model.rate(u, h), "u is not a state");
    Expr foreign = Model.builder().state("z", Axis.of(0, 1, 2));
    assertRefused(model.rate(h, foreign)::build, "dynamics.h", "depends on z");
    assertRefused(() -> model.rate(h, u), "twice");
    assertRefused(() -> h.plus(Double.NaN), "finite");
  }

  @Test
  void aFaultyProblemIsRefusedWithItsKey() {
    Problem sound = climb().build();
    assertRefused(Problem.of(sound.model())::build, "constraint", "missing");
    assertRefused(sound.toBuilder().terminalSet()::build, "terminal.set");
    assertRefused(sound.toBuilder().horizon(Double.NaN, 5)::build, "horizon", "NaN");
    assertRefused(() -> sound.toBuilder().alpha(z -> z.times(h)), "alpha", "depends on h");
    assertRefused(sound.toBuilder().symmetries(Symmetry.of(u, h))::build, "only the inputs");
    assertRefused(() -> Symmetry.of(h.negate(), h), "only states and inputs");
    assertRefused(() -> sound.model().state("H"), "did you mean 'h'");
  }

  @Test
  void aProblemTooLargeToReadBackIsRefused() {
    Expr chain = h;
    for (int i = 0; i < 60_000; i++) {
      chain = sin(chain);
    }
    assertRefused(climb().constraint(chain)::build, "limit of 50,000 operations");
  }
}
