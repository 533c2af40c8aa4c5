package foreguard.internal.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.ExampleFiles;
import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.runtime.BarrierTable;
import org.junit.jupiter.api.Test;

class TerminalCeilingTest {
  /** Far from the wall H = min(v + 0.5, 1.5 - v, 0.51 - 0.05 * 4), since it ends at v <= 0.01. */
  private static final String CART =
      """
      states:
        x: {min: 5, max: 9, points: 21}
        v: {min: -0.4, max: 1.4, points: 10}
      inputs:
        a: {min: -1, max: 1}
      dynamics: {x: v, v: a}
      constraint: [x, 1.5 - v, v + 0.5]
      terminal:
        set: [x >= 1, -0.01 <= v <= 0.01]
        reach: end
      horizon: 4
      steps: 20
      gamma: 0.05
      """;

  private static Problem cart(String... settings) {
    return Problem.parse(CART, ExampleFiles.overrides(settings));
  }

  private static double ceiling(String... settings) {
    return TerminalCeiling.of(cart(settings).definition());
  }

  @Test
  void itIsTheMostThatABoundedTermCanScoreAtTheEnd() {
    assertThat(ceiling()).isCloseTo(0.31, within(1e-9));
    assertThat(ceiling("terminal.set=[x >= 1, abs(v) <= 0.1]")).isCloseTo(0.4, within(1e-9));
  }

  @Test
  void thereIsNoneWhereFLeavesEveryTermOpenOrNeedNotBeTheEnd() {
    assertThat(ceiling("terminal.set=[x >= 1, v >= 0]")).isInfinite();
    assertThat(ceiling("terminal.reach=any")).isInfinite();
  }

  @Test
  void aTableOnThePlateauHasItsClosedForm() {
    BarrierTable table = Synthesis.of(cart()).run().table();

    for (long node = 0; node < table.grid().size(); node++) {
      double v = table.grid().state(node)[1];
      double exact = Math.min(0.31, Math.min(v + 0.5, 1.5 - v));
      assertThat(table.nodeValue(node)).isBetween(exact - 0.005, exact + 1e-4);
    }
  }
}
