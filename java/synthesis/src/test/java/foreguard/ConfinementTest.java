package foreguard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.internal.expr.Nodes;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfinementTest {
  private static final String CART =
      """
      states:
        d: {min: 0, max: 20, points: 5}
        v: {min: -4, max: 4, points: 5, confined: true}
      inputs:
        a: {min: -2, max: 2}
      dynamics: {d: v, v: a}
      constraint: d
      terminal: {set: [d >= 6, v >= 0], reach: end}
      horizon: 8
      steps: 16
      gamma: 0.5
      delta: 6
      """;

  private static Problem cart(String... settings) {
    return Problem.parse(CART, ExampleFiles.overrides(settings));
  }

  @ParameterizedTest
  @CsvSource({
    "name=unbounded, 6",
    "terminal.set.1=abs(v) <= 1, 6",
    "terminal.set.1=abs(v) <= 3.5, 12",
    "terminal.set.1=v >= 3.2, 24",
    "terminal.set.0=d >= 60, 6",
    "delta=null, 6"
  })
  void theFacesReachDeltaBeforeTheTerminalSet(String setting, double weight) {
    Expr h = cart(setting).constraint();
    for (double v : new double[] {-3.9, 3.9}) {
      assertThat(Nodes.evaluate(h.node(), Map.of("d", 10.0, "v", v)))
          .isCloseTo(0.1 * weight, within(1e-9));
    }
  }

  @Test
  void witnessesStayWithinTheAxisAndEndClearOfItsFaces() {
    double[] start = {1, 3.5};
    for (double[] state : Synthesis.of(cart()).solve(start).states()) {
      assertThat(state[1]).isBetween(-4.0, 4.0);
    }
    assertThat(Synthesis.of(cart()).solve(start).states()[16][1]).isBetween(-1e-3, 3.001);
    assertThat(Synthesis.of(cart()).solve(new double[] {10, 4.5}).value())
        .isCloseTo(-3, within(0.01));
  }

  @Test
  void theTableAndTheTextKeepTheFaces() {
    Problem built = cart().toBuilder().build();
    assertThat(built.text()).contains("confined: true").contains("constraint: d\n");
    BarrierTable table = Synthesis.of(built).run().table();
    assertThat(table.constraint(new double[] {10, 4.5})).isEqualTo(-3);
    assertThat(ExampleFiles.meaning(Problem.parse(table.problem())))
        .isEqualTo(ExampleFiles.meaning(cart()));
  }

  @Test
  void javaConfinesAsAFileDoes() {
    Problem free = cart("states.v.confined=false");
    Expr v = free.model().state("v");
    assertThat(free.definition().confined()).isEmpty();
    assertThat(free.toBuilder().confined(v, v).build().constraint()).isEqualTo(cart().constraint());
    assertThat(cart().definition().confined()).containsExactly("v");
    assertThatThrownBy(() -> free.toBuilder().confined(free.model().input("a")).build())
        .hasMessageContaining("confine only states");
  }

  @ParameterizedTest
  @CsvSource({
    "states.v.periodic=true, name=x, has no faces",
    "terminal.set.1=v >= 5, states.d.confined=true, widen the axis",
    "terminal.set.1=v >= 3.99, name=x, widen the axis",
    "terminal.set.0=d >= -1, delta=null, give delta"
  })
  void whatCannotWorkIsRefusedAtItsKey(String first, String second, String fix) {
    assertThatThrownBy(() -> cart(first, second))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("states.v.confined")
        .hasMessageContaining(fix);
  }

  @Test
  void aSymmetryMustTakeFacesToFaces() {
    String[] small = {"states.x.points=3", "states.y.points=3", "states.vx.confined=true"};
    Problem one = ExampleFiles.load("double-integrator", small).toBuilder().build();
    Problem loose =
        one.toBuilder()
            .constraint(Expr.hypot(one.model().state("x"), one.model().state("y")).minus(9))
            .build();
    double[] state = {14, 14, 0, 0};
    assertThatThrownBy(() -> Synthesis.of(loose).run()).hasMessageContaining("confined axes [vx]");
    Problem both =
        loose.toBuilder().confined(one.model().state("vx"), one.model().state("vy")).build();
    assertThat(Synthesis.of(both).run().table().value(state)).isPositive();
  }
}
