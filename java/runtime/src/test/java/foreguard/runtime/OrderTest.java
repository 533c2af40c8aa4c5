package foreguard.runtime;

import static foreguard.runtime.ClosedForms.DUBINS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

/** A caller whose arrays are not in the table's order. */
class OrderTest {
  @Test
  void aFilterInTheCallersOrderGivesTheSameInput() {
    SafetyFilter plain = SafetyFilter.builder(DUBINS).weights(3, 1).build();
    SafetyFilter sorted =
        SafetyFilter.builder(DUBINS)
            .stateOrder("psi", "x", "y")
            .inputOrder("omega", "v")
            .weights(1, 3)
            .build();
    plain.add(DUBINS).at("x", 1);
    Barrier barrier = sorted.add(DUBINS).at("x", 1);
    double[] expected = new double[2];
    double[] actual = new double[2];
    double[] state = {0.1, -5.5, 0.7};

    assertThat(plain.step(0, new double[] {-5.5, 0.7, 0.1}, new double[] {2, 0}, expected))
        .isEqualTo(FilterStatus.CORRECTED);
    assertThat(sorted.step(0, state, new double[] {0, 2}, actual))
        .isEqualTo(FilterStatus.CORRECTED);
    assertThat(actual).containsExactly(new double[] {expected[1], expected[0]}, within(1e-3));
    assertThat(barrier.clearance(0, state)).isCloseTo(Math.hypot(6.5, 0.7) - 4, within(1e-12));
  }

  @Test
  void anOrderMustNameEachStateOnce() {
    assertThatThrownBy(() -> SafetyFilter.builder(DUBINS).stateOrder("x", "x", "psi"))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("[x, x, psi]", "name each of [x, y, psi] once");
  }
}
