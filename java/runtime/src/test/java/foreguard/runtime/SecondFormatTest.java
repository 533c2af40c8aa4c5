package foreguard.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/**
 * Stored tables of format 2 keep their meaning. Each holds the problem that it was made from. Never
 * make them again: they stand for the files that users have.
 */
class SecondFormatTest {
  private static BarrierTable stored(String kind) throws IOException {
    return BarrierTable.load(Path.of("src/test/resources/format-2-" + kind + ".npz"));
  }

  private static boolean isSafe(SafetyFilter filter, double[] baseline, double... state) {
    return filter.step(0, state, baseline, new double[baseline.length]).isSafe();
  }

  /** The floor is 4 x 3 m, with a block from (2, 1) to (2.5, 2). */
  @Test
  void aMapGivesItsDistances() throws IOException {
    BarrierTable table = stored("map");
    SafetyFilter filter = SafetyFilter.builder(table).build();
    Barrier room = filter.add(table);
    assertThat(table.value(1.5, 1.5)).isCloseTo(0.5, within(1e-6));
    assertThat(room.clearance(0, new double[] {2.7, 1.2})).isCloseTo(0.2, within(1e-6));
    assertThat(room.clearance(0, new double[] {0.1, 1.5})).isCloseTo(0.1, within(1e-6));
    assertThat(isSafe(filter, new double[] {1, 0}, 1.8, 1.5)).isTrue();
    assertThat(isSafe(filter, new double[] {1, 0}, 2.2, 1.5)).isFalse();
  }

  /** The obstacle is a rectangle of 4 x 2 m. */
  @Test
  void aPoseTurnsTheObstacle() throws IOException {
    BarrierTable table = stored("pose");
    SafetyFilter filter = SafetyFilter.builder(table).build();
    Barrier shelf = filter.add(table).at("x", 10).at("y", 0);
    assertThat(table.value(0, 3)).isCloseTo(2, within(1e-6));
    assertThat(isSafe(filter, new double[2], 10, 1.5)).isTrue();
    shelf.turn(Math.PI / 2, 0);
    assertThat(shelf.clearance(0, new double[] {10, 3})).isCloseTo(1, within(1e-6));
    assertThat(isSafe(filter, new double[2], 10, 1.5)).isFalse();
  }

  /** The obstacle is the unit disc, and the nodes lie on the x axis up to 5. */
  @Test
  void aReducedTableTakesTheFullState() throws IOException {
    BarrierTable table = stored("reduce");
    assertThat(table.value(-1.2, 1.6)).isCloseTo(1, within(1e-6));
    assertThat(table.status(4, 4)).isEqualTo(QueryStatus.OUTSIDE);
  }

  /** R is x - (0.5 - v)^2 / 1.2. Without the disturbances, the cart could stop from (0.9, -1). */
  @Test
  void aRobustTablePlaysItsDisturbances() throws IOException {
    BarrierTable table = stored("disturbances");
    SafetyFilter filter = SafetyFilter.builder(table).build();
    filter.add(table);
    assertThat(table.label(table.nodeStatus(0))).isEqualTo("robust");
    assertThat(table.value(3, -1)).isBetween(1.05, 3 - 1.5 * 1.5 / 1.2);
    assertThat(isSafe(filter, new double[1], 2.5, -1)).isTrue();
    assertThat(isSafe(filter, new double[1], 0.9, -1)).isFalse();
  }
}
