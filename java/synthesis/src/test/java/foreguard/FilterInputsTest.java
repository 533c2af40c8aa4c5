package foreguard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.runtime.Alpha;
import foreguard.runtime.Axis;
import foreguard.runtime.Barrier;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.Grid;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.NodeStatus;
import foreguard.runtime.SafetyFilter;
import foreguard.runtime.internal.geometry.Geometry;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.table.GridTable;
import foreguard.runtime.internal.table.TableBuilder;
import foreguard.testing.Fixtures;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;

/** What a filter is told besides its model may not lead to a safe status that is false. */
class FilterInputsTest {
  private static final BarrierTable DISC = Fixtures.discTable();
  private static final double[] STILL = {0, 0};
  private static final double[] EAST = {2, 0};

  /** It cannot stop, nor step aside. */
  private static final String TRAIN =
      """
      states: {x: {min: 0, max: 10, points: 11}}
      inputs: {v: {min: 1, max: 2}}
      dynamics: {x: v}
      constraint: H
      terminal: {set: [x >= 9]}
      horizon: 10
      steps: 10
      gamma: 0.01
      delta: 1
      """;

  private static final String CART =
      """
      states: {x: {min: 0, max: 40, points: 41}, v: {min: -3, max: 3, points: 13}}
      inputs: {a: {min: -1, max: 1}}
      dynamics: {x: v, v: a}
      constraint: x
      terminal: {set: [x >= 0.5, v >= 0]}
      horizon: 4
      steps: 8
      gamma: 0.05
      delta: 0.5
      """;

  private final double[] input = new double[2];

  @Test
  void aDiscThatIsPlacedOnceMovesOn() {
    SafetyFilter filter = SafetyFilter.builder(DISC).build();
    Barrier disc = filter.add(DISC).at("x", -6, 1).at("y", 0);
    double[] state = {0, 0};
    for (int k = 0; k < 400; k++) {
      double time = 100 + 0.02 * k;
      assertThat(filter.step(time, state, STILL, input).isSafe()).isTrue();
      double gap = Math.hypot(state[0] + 6 - 0.02 * k, state[1]) - 2;
      assertThat(disc.clearance(time, state)).isCloseTo(gap, within(1e-9)).isNotNegative();
      state[0] += 0.02 * input[0];
      state[1] += 0.02 * input[1];
    }
  }

  @Test
  void aWallThatIsTurnedOnceTurnsOn() {
    String text =
        Fixtures.DISC.replace("hypot(x, y) - r", "r - x")
            + "pose: {x: x, y: y}\ninput_constraints: [vx^2 + vy^2 <= 4]";
    BarrierTable wall =
        Fixtures.table(text.replace("hypot(x, y) >= r + 1", "x <= 0"), s -> 2 - s[0]);
    SafetyFilter filter = SafetyFilter.builder(wall).build();
    Barrier turning = filter.add(wall).turn(0, 0.1);
    filter.step(3, STILL, STILL, input);
    assertThat(turning.clearance(8, new double[] {0, 1}))
        .isCloseTo(2 - Math.sin(0.5), within(1e-9));
  }

  @Test
  void aBriefPulseOfAShiftIsSeen() {
    for (double start : new double[] {0.003, 0.133, 0.31}) {
      SafetyFilter filter = SafetyFilter.builder(DISC).build();
      filter.add(DISC).shift(t -> t > start && t < start + 0.002 ? 0 : 2);
      double[] inside = {-1, 0};
      assertThat(filter.step(0, inside, STILL, input).isSafe()).isFalse();
      filter.reset();
      assertThat(filter.step(0.4, inside, STILL, input).isSafe()).isTrue();
    }
  }

  @Test
  void noPlanCrossesAStripWhereHIsUndefined() {
    assertThat(trainIsSafe("1 + sqrt(abs(x - 5.123) - 0.01)")).isFalse();
    assertThat(trainIsSafe("min(1, 99 + log(abs(x - 5.123) - 0.0001))")).isFalse();
    assertThat(trainIsSafe("1 + sqrt(abs(x - 5.123))")).isTrue();
    assertThat(trainIsSafe("1 + acos(x/hypot(x, 0.001))")).as("only the bounds doubt").isTrue();
  }

  private static boolean trainIsSafe(String h) {
    BarrierTable table = Fixtures.table(TRAIN.replace("H", h), state -> 1);
    return firstStep(SafetyFilter.builder(table), table, new double[] {1}, 1).isSafe();
  }

  private static FilterStatus firstStep(
      SafetyFilter.Builder builder, BarrierTable table, double[] state, double... baseline) {
    SafetyFilter filter = builder.build();
    filter.add(table);
    return filter.step(0, state, baseline, baseline.clone());
  }

  @Test
  void stepsThatComeLateAreSafeForTheirWholeHold() {
    SafetyFilter filter = SafetyFilter.builder(DISC).slope(5).build();
    filter.add(DISC);
    double[] state = {-5.5, 0};
    for (int k = 0; k < 20; k++) {
      assertThat(filter.step(0.5 * k, state, EAST, input).isSafe()).isTrue();
      for (int i = 0; i < 50; i++) {
        state[0] += 0.01 * input[0];
        state[1] += 0.01 * input[1];
        assertThat(Math.hypot(state[0], state[1])).isGreaterThanOrEqualTo(2);
      }
    }
    assertThat(state[0]).isGreaterThan(-3);
  }

  @Test
  void jitterRepeatedTimesAndAPauseChangeNothing() {
    SafetyFilter filter = SafetyFilter.builder(DISC).build();
    filter.add(DISC);
    var random = new Random(1);
    double time = 1000;
    for (int k = 0; k < 50; k++) {
      time += k == 25 ? 60 : k % 7 == 0 ? 0 : random.nextDouble(0.01, 0.03);
      assertThat(filter.step(time, new double[] {-5, 0}, EAST, input).isSafe()).isTrue();
      assertThat(input[0]).isEqualTo(2);
    }
  }

  @Test
  void aFilterIsNotSafeUntilItIsGivenABarrier() {
    SafetyFilter filter = SafetyFilter.builder(DISC).build();
    assertThat(filter.step(0, STILL, EAST, input)).isEqualTo(FilterStatus.INVALID_INPUT);
    filter.remove(filter.add(DISC));
    assertThat(filter.step(0, STILL, EAST, input)).isEqualTo(FilterStatus.UNCHANGED);
    assertThat(filter.copy().step(0, STILL, EAST, input).isSafe()).isFalse();
  }

  @Test
  void thePapersFilterIsNotSafeInsideAnObstacle() {
    var paper = SafetyFilter.builder(DISC).plans(false);
    assertThat(firstStep(paper, DISC, new double[] {1, 0}, EAST).isSafe()).isFalse();
    assertThat(firstStep(paper, DISC, new double[] {3, 0}, EAST).isSafe()).isTrue();
  }

  @Test
  void aTableWithoutItsSystemKeepsEveryNodeThatItForbids() {
    for (double dip : new double[] {-0.01, 0.5}) {
      Grid grid = Grid.of(List.of("x"), List.of(Axis.of(0, 10, 1001)));
      var nodes = new TableBuilder(grid);
      for (int i = 0; i < 1001; i++) {
        nodes.set(i, i == 513 ? dip : 1, NodeStatus.OPTIMAL);
      }
      BarrierTable bare = nodes.build("horizon: 6\nsteps: 6\n", Optional.empty(), Geometry.PLAIN);
      var builder =
          SafetyFilter.builder(bare)
              .dynamics((x, u, rate) -> rate[0] = u[0])
              .inputBounds(new double[] {1}, new double[] {1.1})
              .alpha(Alpha.linear(1));
      assertThat(firstStep(builder, bare, new double[] {1}, 1).isSafe()).isEqualTo(dip > 0);
    }
  }

  @Test
  void aStoredConstraintIsReadWithinItsPeriodicAxis() {
    // The tape is that of an axis with ends, as an earlier release stored it for a periodic one.
    String post = TRAIN.replace("H", "abs(x - 2) - 0.5");
    ModelTapes plant = GridTable.of(Fixtures.table(post, state -> 1)).requireSystem();
    var nodes = new TableBuilder(Grid.of(List.of("x"), List.of(Axis.periodic(0, 10, 11))));
    for (int i = 0; i < 11; i++) {
      nodes.set(i, 1, NodeStatus.OPTIMAL);
    }
    BarrierTable table = nodes.build("", Optional.of(plant), Geometry.PLAIN);
    assertThat(firstStep(SafetyFilter.builder(table), table, new double[] {6}, 1).isSafe())
        .isFalse();
    Barrier barrier = SafetyFilter.builder(table).build().add(table);
    assertThat(barrier.clearance(0, new double[] {-18})).isEqualTo(-0.5);
  }

  @Test
  void aWeakerBrakeThanTheTablesIsNotSafeWhereItCannotStop() {
    BarrierTable table = Fixtures.table(CART, s -> s[0] - Math.pow(Math.min(s[1], 0), 2) / 2);
    // At 3 m/s a brake of 0.2 needs 22.5 m. After the table's horizon, H would still be above 0.
    var bounded = SafetyFilter.builder(table).inputBounds(new double[] {-1}, new double[] {0.2});
    var cut = SafetyFilter.builder(table).inputConstraint(u -> 0.2 - u[0]);
    for (SafetyFilter.Builder weak : List.of(bounded, cut)) {
      assertThat(firstStep(weak, table, new double[] {21, -3}, 0).isSafe()).isFalse();
      assertThat(firstStep(weak, table, new double[] {25, -3}, 0).isSafe()).isTrue();
    }
    var none = SafetyFilter.builder(table).inputBounds(new double[] {-1}, new double[] {0});
    assertThat(firstStep(none, table, new double[] {39, -0.1}, 0).isSafe()).isFalse();
    assertThat(firstStep(none, table, new double[] {5, 0}, 0).isSafe()).isTrue();
  }

  @Test
  void nothingThatWouldHangIsStarted() {
    assertThatThrownBy(() -> SafetyFilter.builder(DISC).lookahead(1e7).period(0.02).build())
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("lookahead");
    assertThatThrownBy(
            () ->
                OnlineFilter.builder(Problem.parse(Fixtures.DISC))
                    .lookahead(1e7)
                    .period(0.02)
                    .build())
        .hasMessageContaining("lookahead");

    Barrier barrier = SafetyFilter.builder(DISC).build().add(DISC).shift(t -> 0);
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> barrier.checkShift(0, 1e15))
          .isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }
}
