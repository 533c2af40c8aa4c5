package foreguard.runtime;

import static foreguard.runtime.ClosedForms.grid;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GridTest {
  @Test
  void numbersNodesWithTheLastAxisFastest() {
    Grid grid = grid(Axis.of(0, 1, 2), Axis.of(0, 20, 3), Axis.of(-4, 0, 5));
    assertThat(grid.size()).isEqualTo(30);
    assertThat(grid.index(1, 1, 3)).isEqualTo(23);
    assertThat(grid.state(23)).containsExactly(1, 10, -1);
    assertThatThrownBy(() -> grid.state(30)).isInstanceOf(IndexOutOfBoundsException.class);
  }

  @Test
  void mirroredNodesAreExactNegatives() {
    Axis axis = Axis.angle(41);
    for (int i = 0; i < 41; i++) {
      assertThat(axis.node(i) + axis.node(40 - i)).isZero();
    }
  }

  @Test
  void anAxisOfOnePointIsItsMinimum() {
    assertThat(Axis.periodic(2, 5, 1)).isEqualTo(Axis.of(2, 2, 1));
  }

  @ParameterizedTest
  @CsvSource({
    "1, 0, 5, swap",
    "0, 1, 0, at least 1",
    "1, 1, 2, use 1 point",
    "NaN, 1, 2, finite",
    "0, Infinity, 2, finite"
  })
  void refusesABadAxisWithTheFix(double min, double max, int points, String fix) {
    assertThatThrownBy(() -> Axis.of(min, max, points))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(fix);
  }

  @Test
  void refusesAGridThatOverflowsAnInt() {
    Axis[] axes = Collections.nCopies(6, Axis.of(0, 1, 36)).toArray(Axis[]::new);
    assertThatThrownBy(() -> grid(axes)).hasMessageContainingAll("2,176,782,336", "2,000,000,000");
  }

  @Test
  void refusesARepeatedName() {
    assertThatThrownBy(() -> Grid.of(List.of("x", "x"), List.of(Axis.angle(3), Axis.angle(3))))
        .hasMessageContaining("'x'");
  }
}
