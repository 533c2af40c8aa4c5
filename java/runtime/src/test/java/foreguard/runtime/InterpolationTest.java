package foreguard.runtime;

import static foreguard.runtime.ClosedForms.grid;
import static foreguard.runtime.ClosedForms.table;
import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Math.PI;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InterpolationTest {
  private static final BarrierTable WAVE =
      table(grid(Axis.of(-1, 2, 4), Axis.periodic(0, 2 * PI, 9)), s -> s[0] + Math.cos(s[1]));

  /** A product of affine factors is multilinear, so interpolation must reproduce it. */
  private static double product(double[] state) {
    return IntStream.range(0, state.length)
        .mapToDouble(i -> 1 + state[i] / (i + 2))
        .reduce(1, (a, b) -> a * b);
  }

  @Property(tries = 200, seed = "1")
  void reproducesAMultilinearFunctionAndItsGradient(
      @ForAll @IntRange(min = 1, max = 6) int dimension, @ForAll long seed) {
    var random = new Random(seed);
    Axis[] axes = new Axis[dimension];
    for (int i = 0; i < dimension; i++) {
      axes[i] = Axis.of(-1 - random.nextDouble() / 2, 1 + random.nextDouble(), 2 + i % 4);
    }
    BarrierTable table = table(grid(axes), InterpolationTest::product);
    double[] state = random.doubles(dimension, -1, 1).toArray();
    double[] gradient = new double[dimension];

    assertThat(table.value(state)).isCloseTo(product(state), within(1e-12));
    assertThat(table.gradient(state, gradient)).isEqualTo(QueryStatus.OK);
    for (int i = 0; i < dimension; i++) {
      assertThat(gradient[i]).isCloseTo(product(state) / (i + 2 + state[i]), within(1e-12));
    }
  }

  @Property(tries = 100, seed = "2")
  void everyNodeGivesItsOwnValueWhateverItsNeighbours(
      @ForAll @IntRange(min = 1, max = 4) int dimension, @ForAll long seed) {
    var random = new Random(seed);
    Axis[] axes = new Axis[dimension];
    for (int i = 0; i < dimension; i++) {
      double min = 1000 * random.nextGaussian();
      axes[i] = Axis.of(min, min + 0.01 + random.nextDouble(), 1 + random.nextInt(6));
    }
    BarrierTable table =
        table(grid(axes), s -> random.nextBoolean() ? NEGATIVE_INFINITY : random.nextGaussian());
    for (long node = 0; node < table.grid().size(); node++) {
      assertThat(table.value(table.grid().state(node))).isEqualTo(table.nodeValue(node));
    }
  }

  @Test
  void theUpperEdgeHasTheEdgesValue() {
    assertThat(WAVE.value(2, 2 * PI)).isEqualTo(3);
    assertThat(ClosedForms.DUBINS.value(10, 10, PI))
        .isEqualTo(ClosedForms.DUBINS.nodeValue(ClosedForms.DUBINS.grid().size() - 1));
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1e-17, 2 * PI, -2 * PI, 1000 * PI, -1000 * PI, -Double.MIN_VALUE})
  void anglesAreWrapped(double angle) {
    assertThat(WAVE.value(0, angle)).isCloseTo(1, within(1e-9));
    assertThat(WAVE.value(0, angle + PI)).isCloseTo(-1, within(1e-9));
  }

  @Property(tries = 500, seed = "3")
  void noFiniteAngleIsOutOfBounds(@ForAll double angle) {
    assertThat(WAVE.value(0, angle)).isBetween(-1.0, 1.0);
  }

  @Test
  void aStateOutsideOrWithNanHasAStatusAndNoValue() {
    for (BarrierTable table : new BarrierTable[] {WAVE, ClosedForms.DUBINS}) {
      double[] state = new double[table.grid().dimension()];
      state[0] = Math.nextUp(table.grid().axis(0).max());
      assertThat(table.status(state)).isEqualTo(QueryStatus.OUTSIDE);
      assertThat(table.value(state)).isEqualTo(NEGATIVE_INFINITY);
      state[0] = 0;
      for (double bad : new double[] {Double.NaN, Double.POSITIVE_INFINITY}) {
        state[state.length - 1] = bad;
        assertThat(table.status(state)).isEqualTo(QueryStatus.INVALID);
        assertThat(table.value(state)).isEqualTo(NEGATIVE_INFINITY);
      }
    }
  }

  @Test
  void aCellWithAMissingCornerIsUncertifiedButItsOtherFacesAreNot() {
    BarrierTable table =
        table(
            grid(Axis.of(0, 2, 3), Axis.of(0, 2, 3)),
            s -> s[0] == 2 && s[1] == 2 ? NEGATIVE_INFINITY : s[0] + s[1]);
    double[] node = {1, 1};

    assertThat(table.status(1.01, 1.01)).isEqualTo(QueryStatus.UNCERTIFIED);
    assertThat(table.value(1.01, 1.01)).isEqualTo(NEGATIVE_INFINITY);
    assertThat(table.value(1, 1.5)).isEqualTo(2.5);
    assertThat(table.value(2, 1)).isEqualTo(3);
    assertThat(table.directionalDerivative(node, new double[] {1, 0})).isEqualTo(1);
    assertThat(table.directionalDerivative(node, new double[] {1, 1})).isEqualTo(NEGATIVE_INFINITY);
    double[] gradient = new double[2];
    assertThat(table.gradient(new double[] {1, 1.5}, gradient)).isEqualTo(QueryStatus.OK);
    assertThat(gradient).containsExactly(1, 1);
  }

  @Test
  void theDirectionalDerivativeIsOneSidedOnARidgeAndAcrossThePeriod() {
    BarrierTable ridge = table(grid(Axis.of(-1, 1, 3)), s -> Math.max(s[0], -3 * s[0]));
    assertThat(ridge.directionalDerivative(new double[] {0}, new double[] {2})).isEqualTo(2);
    assertThat(ridge.directionalDerivative(new double[] {0}, new double[] {-2})).isEqualTo(6);
    assertThat(ridge.directionalDerivative(new double[] {1}, new double[] {1}))
        .isEqualTo(NEGATIVE_INFINITY);
    assertThat(WAVE.directionalDerivative(new double[] {0, 0}, new double[] {0, -1}))
        .isCloseTo((Math.cos(PI / 4) - 1) / (PI / 4), within(1e-12));
  }

  @Test
  void anAxisOfOnePointHasValuesOnlyThere() {
    BarrierTable slice = table(grid(Axis.of(0, 1, 2), Axis.of(3, 3, 1)), s -> s[0]);
    assertThat(slice.value(0.25, 3)).isEqualTo(0.25);
    assertThat(slice.status(0.25, 3.001)).isEqualTo(QueryStatus.OUTSIDE);
  }

  @Test
  void aStateOfTheWrongLengthIsRefused() {
    assertThatThrownBy(() -> WAVE.value(1)).hasMessageContaining("[s0, s1]");
  }

  @Test
  void theEndsOfAPeriodicAxisTakeTheLowerValue() {
    BarrierTable table = table(grid(Axis.periodic(0, 2, 3), Axis.of(0, 1, 2)), s -> s[1] - s[0]);
    assertThat(table.value(0, 1)).isEqualTo(-1);
    assertThat(table.value(2, 1)).isEqualTo(-1);
  }
}
