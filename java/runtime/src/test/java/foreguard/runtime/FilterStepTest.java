package foreguard.runtime;

import static foreguard.runtime.ClosedForms.DISC;
import static foreguard.runtime.ClosedForms.DUBINS;
import static foreguard.runtime.ClosedForms.PLANE;
import static foreguard.runtime.ClosedForms.step;
import static foreguard.runtime.ClosedForms.tape;
import static foreguard.runtime.FilterStatus.CORRECTED;
import static foreguard.runtime.FilterStatus.INFEASIBLE;
import static foreguard.runtime.FilterStatus.INVALID_INPUT;
import static foreguard.runtime.FilterStatus.OUTSIDE_TABLE;
import static foreguard.runtime.FilterStatus.UNCERTIFIED;
import static foreguard.runtime.FilterStatus.UNCHANGED;
import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.runtime.internal.geometry.Geometry;
import foreguard.runtime.internal.tape.Op;
import foreguard.runtime.internal.tape.Tape;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/**
 * Single steps of the paper's filter, mostly beside the wall H = -4 - x, where the condition is vx
 * <= alpha(H) - 0.1.
 */
class FilterStepTest {
  private static final BarrierTable WALL = ClosedForms.integrator(s -> -4 - s[0]);

  private final double[] input = new double[2];

  private static SafetyFilter.Builder paper(BarrierTable table) {
    return SafetyFilter.builder(table).plans(false);
  }

  private static double[] at(double... vector) {
    return vector;
  }

  private static SafetyFilter guarding(BarrierTable table, SafetyFilter.Builder settings) {
    SafetyFilter filter = settings.build();
    filter.add(table);
    return filter;
  }

  private static SafetyFilter guarding(BarrierTable table) {
    return guarding(table, paper(table));
  }

  private void assertInput(double... expected) {
    assertThat(input).containsExactly(expected, within(2e-4));
  }

  @Test
  void aSafeBaselineComesBackBitForBit() {
    SafetyFilter filter = guarding(WALL);
    double[] baseline = {0.1 + 0.2, -0.0};
    assertThat(filter.step(0, at(-5, 0), baseline, input)).isEqualTo(UNCHANGED);
    assertThat(input).isEqualTo(baseline);
    assertThat(filter.leastBarrierValue()).isEqualTo(1);
    assertThat(filter.bindingBarrier()).isEmpty();
  }

  @Test
  void theCorrectionIsTheProjectionInTheNorm() {
    assertThat(guarding(WALL).step(0, at(-5, 0), at(2, 0.3), input)).isEqualTo(CORRECTED);
    assertInput(0.9, 0.3);

    var coupled = paper(WALL).norm(new double[][] {{2, 1}, {1, 4}});
    guarding(WALL, coupled).step(0, at(-5, 0), at(2, 0.3), input);
    assertInput(0.9, 0.3 + 1.1 / 4);
    coupled.build().step(0, at(-5, 0), at(3, 0), input);
    assertInput(2, 0.25);

    BarrierTable slanted = ClosedForms.integrator(s -> -4 - s[0] - s[1]);
    guarding(slanted, paper(slanted).weights(3, 1)).step(0, at(-5, 0), at(1.7, 0), input);
    assertInput(1.5, -0.6);
  }

  @Test
  void eachAlphaSetsTheRateOfReturn() {
    double[] inside = {-3, 0};
    guarding(WALL, paper(WALL).slope(2)).step(0, inside, at(2, 0), input);
    assertInput(-2 * Math.tanh(0.25) - 0.1, 0);
    guarding(WALL, paper(WALL).alpha(Alpha.linear(1.5))).step(0, inside, at(2, 0), input);
    assertInput(-1.6, 0);

    Tape third = tape(1, at(3), new int[] {2}, step(Op.DIV, 2, 0, 1, 0));
    BarrierTable chosen =
        ClosedForms.fill(PLANE, s -> -4 - s[0])
            .build(
                "",
                Optional.of(ClosedForms.integratorPlant(ClosedForms.noRows(), Optional.of(third))),
                Geometry.PLAIN);
    guarding(chosen).step(0, inside, at(2, 0), input);
    assertInput(-1.0 / 3 - 0.1, 0);
  }

  @Test
  void withNoSafeInputTheViolationIsLeastAndOtherInputsFollowTheBaseline() {
    SafetyFilter filter = guarding(WALL, paper(WALL).alpha(Alpha.linear(1)));
    assertThat(filter.step(0, at(-1, 0), at(2, 0.7), input)).isEqualTo(INFEASIBLE);
    assertInput(-2, 0.7);
    assertThat(filter.bindingBarrier()).contains(filter.barriers().get(0));
  }

  @Test
  void opposedBarriersShareTheViolation() {
    SafetyFilter filter = guarding(WALL, paper(WALL).alpha(Alpha.linear(1)));
    filter.add(ClosedForms.integrator(s -> s[0] + 2));
    assertThat(filter.step(0, at(-3.5, 0), at(-2, 1), input)).isEqualTo(INFEASIBLE);
    assertInput(0.5, 1);
  }

  @Test
  void aTinyGradientGivesNoHugeInput() {
    BarrierTable level = ClosedForms.integrator(s -> -1 + 1e-9 * s[0]);
    assertThat(guarding(level).step(0, at(1, 1), at(-0.3, 0.2), input)).isEqualTo(INFEASIBLE);
    assertInput(-0.3, 0.2);
  }

  @Test
  void aBaselineOutsideTheInputSetIsBroughtIn() {
    SafetyFilter filter = guarding(WALL);
    assertThat(filter.step(0, at(-9, 0), at(1, -7), input)).isEqualTo(CORRECTED);
    assertThat(input).containsExactly(1, -2);
    assertThat(filter.bindingBarrier()).isEmpty();
    assertThat(filter.step(0, at(-5, 0), at(1e300, -1e12), input)).isEqualTo(CORRECTED);
    assertInput(0.9, -2);
  }

  @Test
  void nanIsReportedAndTheInputIsStillUsable() {
    SafetyFilter filter = guarding(WALL);
    assertThat(filter.step(0, at(-5, 0), at(Double.POSITIVE_INFINITY, NaN), input))
        .isEqualTo(INVALID_INPUT);
    assertInput(0.9, 0);
    assertThat(filter.step(0, at(NaN, 0), at(5, 1), input)).isEqualTo(INVALID_INPUT);
    assertThat(input).containsExactly(2, 1);
    assertThat(filter.step(NaN, at(-9, 0), at(1, 1), input)).isEqualTo(INVALID_INPUT);
    filter.barriers().get(0).shift(t -> NaN);
    assertThat(filter.step(0, at(-9, 0), at(1, 1), input)).isEqualTo(INVALID_INPUT);
  }

  @Test
  void inputsAtWhichTheDynamicsFailAreAvoided() {
    var partly = paper(WALL).dynamics((x, u, rate) -> rate[0] = -Math.sqrt(1 - u[0]));
    assertThat(guarding(WALL, partly).step(0, at(-9, 0), at(2, 0), input)).isEqualTo(CORRECTED);
    assertThat(input[0]).isBetween(0.9, 1.0);
    var never = paper(WALL).dynamics((x, u, rate) -> rate[0] = NaN);
    assertThat(guarding(WALL, never).step(0, at(-9, 0), at(2, 0), input)).isEqualTo(INVALID_INPUT);
  }

  @Test
  void storedInputConstraintsHoldEvenWhenNothingIsSafe() {
    Tape unitDisc =
        tape(2, at(1), new int[] {3}, step(Op.MUL_SUB, 3, 0, 0, 2), step(Op.MUL_SUB, 3, 1, 1, 3));
    BarrierTable table =
        ClosedForms.fill(PLANE, s -> -4 - s[0])
            .build(
                "",
                Optional.of(ClosedForms.integratorPlant(unitDisc, Optional.empty())),
                Geometry.PLAIN);
    SafetyFilter filter = guarding(table);
    assertThat(filter.step(0, at(-4.7, 0), at(2, 1), input)).isEqualTo(CORRECTED);
    assertInput(0.6, 0.8);
    assertThat(filter.step(0, at(5, 0), at(2, 1), input)).isEqualTo(INFEASIBLE);
    assertThat(input[0]).isCloseTo(-1, within(1e-3));
    assertThat(input[0] * input[0] + input[1] * input[1]).isLessThanOrEqualTo(1);
  }

  @Test
  void anEqualityAndAFixedInputWork() {
    var diagonal = paper(WALL).inputConstraint(u -> u[0] - u[1]).inputConstraint(u -> u[1] - u[0]);
    assertThat(guarding(WALL, diagonal).step(0, at(-5, 0), at(2, 1), input)).isEqualTo(CORRECTED);
    assertInput(0.9, 0.9);
    var fixed = paper(WALL).inputBounds(at(-2, 0.5), at(2, 0.5));
    guarding(WALL, fixed).step(0, at(-5, 0), at(2, 1), input);
    assertInput(0.9, 0.5);
  }

  @Test
  void aMovingObstacleAndAFallingShiftBothCount() {
    SafetyFilter filter = paper(WALL).build();
    Barrier wall = filter.add(WALL).at("x", 20, -0.25).shift(t -> 2.5 - 0.5 * t);
    filter.step(3, at(16, 0), at(2, 0), input);
    assertThat(wall.value()).isEqualTo(1);
    assertInput(0.9 - 0.25 - 0.5, 0);
  }

  @Test
  void theHundredthObstacleCountsAndCanBeRemoved() {
    SafetyFilter filter = paper(DISC).build();
    for (int i = 0; i < 99; i++) {
      filter.add(DISC).at("x", -4.3).at("y", i * 1e-3);
    }
    Barrier farthest = filter.add(WALL).at("x", 5);
    assertThat(filter.step(0, at(0, 0), at(2, 0), input)).isEqualTo(CORRECTED);
    assertInput(0.9, 0);
    assertThat(filter.bindingBarrier()).contains(farthest);
    assertThat(filter.leastBarrierValue()).isCloseTo(0.3, within(1e-9));

    assertThat(filter.remove(farthest)).isTrue();
    assertThat(filter.remove(farthest)).isFalse();
    assertThat(filter.bindingBarrier()).isEmpty();
    assertThat(filter.step(0, at(0, 0), at(2, 0), input)).isEqualTo(UNCHANGED);
  }

  @Test
  void beyondTheTableABarrierIsInactiveOnlyAlongAPlacedAxis() {
    SafetyFilter filter = paper(DISC).build();
    Barrier disc = filter.add(DISC).at("x", 0);
    assertThat(filter.step(0, at(11, 11), at(1, 1), input)).isEqualTo(UNCHANGED);
    assertThat(disc.isActive()).isFalse();
    assertThat(filter.step(0, at(9.9, 0), at(2, 0), input)).isEqualTo(UNCHANGED);

    assertThat(filter.step(0, at(0, 9.9), at(1, 2), input)).isEqualTo(CORRECTED);
    assertInput(1, 0.5);
    assertThat(filter.step(0, at(0, 11), at(1, 1), input)).isEqualTo(OUTSIDE_TABLE);
    assertThat(filter.leastBarrierValue()).isEqualTo(NEGATIVE_INFINITY);
    assertThat(input[1]).isCloseTo(-2, within(1e-2));
  }

  @Test
  void leavingThroughAnUnsafeEdgeIsNoEscape() {
    SafetyFilter filter = paper(WALL).build();
    filter.add(WALL).at("x", 0).shift(14);
    filter.step(0, at(9.7, 0), at(2, 0), input);
    assertInput(0.2, 0);
  }

  @Test
  void uncertifiedCellsAreKeptOutOfAndLeft() {
    BarrierTable holed = ClosedForms.integrator(s -> s[0] > 7.2 ? NEGATIVE_INFINITY : 1);
    SafetyFilter filter = guarding(holed);
    assertThat(filter.step(0, at(6.8, 0), at(2, 1), input)).isEqualTo(CORRECTED);
    assertInput(1, 1);
    assertThat(filter.step(0, at(7.1, 0), at(2, 1), input)).isEqualTo(UNCERTIFIED);
    assertInput(-0.5, 1);
  }

  @Test
  void aTableOfValuesAloneWorksWithALambda() {
    BarrierTable line =
        ClosedForms.table(Grid.of(List.of("y"), List.of(Axis.of(-5, 5, 3))), s -> 1 - s[0]);
    var cubic =
        paper(line)
            .dynamics((x, u, rate) -> rate[0] = u[0] * u[0] * u[0])
            .inputBounds(at(-2), at(2))
            .alpha(Alpha.linear(1));
    double[] inPlace = {2};
    assertThat(guarding(line, cubic).step(0, at(0), inPlace, inPlace)).isEqualTo(CORRECTED);
    assertThat(inPlace[0]).isCloseTo(Math.cbrt(0.9), within(1e-3));

    guarding(line, paper(DISC).alpha(z -> z)).step(0, at(7, 0), at(1, 2), input);
    assertInput(1, 0.9);
  }

  @Test
  void ownDynamicsMayHaveMoreInputsThanTheTable() {
    var wheels =
        paper(WALL)
            .dynamics((x, u, rate) -> rate[0] = u[0] + u[1] + u[2] + u[3])
            .inputBounds(at(-1, -1, -1, 0.6), at(1, 1, 1, 1));
    double[] four = {1, 1, 1, 1};
    assertThat(guarding(WALL, wheels).step(0, at(-5, 0), four, four)).isEqualTo(CORRECTED);
    assertThat(four).containsExactly(at(0.1, 0.1, 0.1, 0.6), within(2e-4));
  }

  @Test
  void misuseIsExplained() {
    var settings = paper(DISC);
    SafetyFilter filter = settings.build();
    assertThatThrownBy(() -> filter.add(DUBINS)).hasMessageContaining("[x, y, psi]");
    assertThatThrownBy(() -> filter.add(DISC).at("z", 1)).hasMessageContaining("[x, y]");
    assertThatThrownBy(() -> filter.step(0, at(1), input, input)).hasMessageContaining("give 2");
    assertThatThrownBy(() -> settings.margin(-1)).hasMessageContaining("margin");
    assertThatThrownBy(() -> settings.lookahead(NaN)).hasMessageContaining("lookahead");
    assertThatThrownBy(() -> settings.alpha(z -> z + 1)).hasMessageContaining("alpha");
    assertThatThrownBy(() -> settings.weights(1).build()).hasMessageContaining("give 2");
    assertThatThrownBy(() -> settings.norm(new double[][] {{1, 2}, {2, 1}}).build())
        .hasMessageContaining("positive definite");
    assertThatThrownBy(() -> settings.weights(1, 1).inputConstraint(u -> u[0] - 3).build())
        .hasMessageContaining("no input within the bounds");
  }
}
