package foreguard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.runtime.InvalidInputException;
import foreguard.runtime.SafetyFilter;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A safe status under declared bounds, against the closed forms of a cart. */
class DeclaredBoundsTest {
  private static final String DECLARED =
      WrongCart.PROBLEM
          + """
          uncertainty:
            constants: {m: {min: 0.8, max: 1.25}}
            delay: {min: 0, max: 0.1}
            noise: {x: 0.02, v: 0.02}
          """;

  private static final SafetyFilter FILTER = WrongCart.filter(DECLARED, true);

  /**
   * Returns the room left by a cart that is ahead of its measurement, gets full force for the
   * delay, and brakes.
   */
  private static double room(double x, double v, double mass) {
    double late = v + 0.02 + 0.1 / mass;
    return 5 - (x + 0.02 + 0.1 * (v + 0.02 + late) / 2 + mass * late * late / 2);
  }

  @Property(tries = 200, seed = "22")
  void aFirstStepIsSafeOnlyIfTheWorstPlantCanStop(
      @ForAll @DoubleRange(min = 0, max = 2.2) double v,
      @ForAll @DoubleRange(min = -0.3, max = 0.7) double room) {
    double x = Math.min(room(0, v, 0.8), room(0, v, 1.25)) - room;
    FILTER.reset();
    boolean isSafe = FILTER.step(0, new double[] {x, v}, new double[] {1}, new double[1]).isSafe();
    if (room < 0 || room > 0.5) {
      assertThat(isSafe).isEqualTo(room > 0);
    }
  }

  @ParameterizedTest
  @CsvSource({"0.8, 0", "0.8, 2", "1.25, 0", "1.25, 2"})
  void eachCornerStaysClearAndSafeWhileItsSensorsSwing(double mass, int periods) {
    var cart = new WrongCart().late(periods, 1);
    cart.mass = mass;
    cart.noise = t -> t % 3 < 2.5 ? -0.02 : 0.02;
    FILTER.reset();
    cart.run(FILTER::step, 15, t -> 1);
    assertThat(cart.furthest).isBetween(4.6, 5.0);
    assertThat(cart.notSafe).isZero();
    assertThat(FILTER.estimate().exceedsBounds()).isFalse();
    assertThat(FILTER.estimate().delay()).isCloseTo(periods * WrongCart.PERIOD, within(0.051));
  }

  @Test
  void aPlantFarBeyondItsBoundsIsReportedAndCorrected() {
    var cart = new WrongCart();
    cart.mass = 2;
    FILTER.reset();
    cart.run(FILTER::step, 1, t -> 1);
    assertThat(FILTER.estimate().exceedsBounds()).isTrue();
    cart.run(FILTER::step, 14, t -> 1);
    assertThat(FILTER.estimate().gain(1)).isCloseTo(1.025 / 2, within(0.05));
    assertThat(cart.furthest).isLessThan(5);
  }

  @Test
  void aDelayBeyondItsBoundsIsReported() {
    var cart = new WrongCart().late(5, 0);
    FILTER.reset();
    cart.run(FILTER::step, 15, t -> t < 3 && t % 1 > 0.5 ? -1 : 1);
    assertThat(FILTER.estimate().exceedsBounds()).isTrue();
    assertThat(FILTER.estimate().delay()).isCloseTo(0.25, within(0.026));
    assertThat(cart.furthest).isLessThan(5);
  }

  @Test
  void whatIsNotDeclaredIsStillWatched() {
    SafetyFilter filter =
        WrongCart.filter(
            WrongCart.PROBLEM + "uncertainty: {constants: {m: {min: 0.9, max: 1.1}}}", true);
    var cart = new WrongCart().late(3, 0);
    var random = new Random(1);
    cart.noise = t -> random.nextDouble(-0.01, 0.01);
    cart.run(filter::step, 15, t -> t < 3 && t % 1 > 0.5 ? -1 : 1);
    assertThat(filter.estimate().delay()).isCloseTo(0.15, within(1e-9));
    assertThat(filter.estimate().noise(0)).isBetween(0.008, 0.02);
    assertThat(filter.estimate().exceedsBounds()).isFalse();
    assertThat(cart.furthest).isBetween(4.5, 5.0);
  }

  @Test
  void aFilterRefusesATableWhoseBoundsItWouldNotHeed() {
    SafetyFilter exact = WrongCart.filter(WrongCart.PROBLEM, true);
    assertThatThrownBy(() -> exact.add(FILTER.barriers().get(0).table()))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("m from 0.8 to 1.25", "build the filter from this table");
    assertThat(FILTER.copy().add(exact.barriers().get(0).table())).isNotNull();
  }

  @Test
  void aDelayOutsideTheDeclaredOnesIsRefused() {
    assertThatThrownBy(() -> OnlineFilter.builder(Problem.parse(DECLARED)).delay(0.3).build())
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("0.3", "uncertainty.delay", "leave it out");
  }

  @Test
  void onlineADisturbedCartIsSafeOnlyIfItCanStopAgainstThePush() {
    String pushed =
        WrongCart.PROBLEM.replace("u/m", "u/m + push")
            + "disturbances: {push: {min: -0.4, max: 0.4}}";
    try (var filter =
        OnlineFilter.builder(Problem.parse(pushed)).period(WrongCart.PERIOD).build()) {
      for (double v : new double[] {0.5, 1, 1.8}) {
        for (double room : new double[] {-0.02, 0.6}) {
          filter.reset();
          double[] state = {5 - v * v / (2 * 0.6) - room, v};
          assertThat(filter.step(0, state, new double[] {1}, new double[1]).isSafe())
              .isEqualTo(room > 0);
        }
      }
      var cart = new WrongCart();
      cart.push = 0.4;
      filter.reset();
      cart.run(filter::step, 12, t -> 1);
      assertThat(cart.furthest).isBetween(4.0, 5.0);
      assertThat(cart.notSafe).isZero();
    }
  }

  @Test
  void restIsNoRefugeFromAPushThatIsStrongerThanTheBrake() {
    String pushed =
        WrongCart.PROBLEM.replace("u/m", "u/m + push").replace("abs(v) <= 0.2", "abs(v) <= 0.01")
            + "disturbances: {push: {min: -1.02, max: 1.02}}";
    try (var filter =
        OnlineFilter.builder(Problem.parse(pushed)).period(WrongCart.PERIOD).build()) {
      assertThat(filter.step(0, new double[] {-500, 0}, new double[1], new double[1]).isSafe())
          .isFalse();
    }
  }

  /** Nothing acts against the current. The cart's speed is measured with undeclared noise. */
  @ParameterizedTest
  @CsvSource({"0.01, false", "0.000001, true"})
  void seeingAnErrorDoesNotExcuseADeclaredDrift(double most, boolean endsSafe) {
    String adrift =
        """
        constants: {current: 0}
        states: {x: {min: -5, max: 5}, v: {min: -2, max: 2}, y: {min: -5, max: 5}}
        inputs: {u: {min: -4, max: 4}}
        dynamics: {x: v, v: u, y: current}
        constraint: [5 - x, 5 - y]
        fallback: {u: -2*v}
        terminal: none
        horizon: 4
        uncertainty: {constants: {current: {min: -%s, max: %s}}}
        """
            .formatted(most, most);
    var random = new Random(1);
    try (var filter = OnlineFilter.builder(Problem.parse(adrift)).period(0.05).build()) {
      boolean isSafe = false;
      for (int k = 0; k < 40; k++) {
        double[] state = {0, 0.01 * random.nextGaussian(), 0};
        isSafe = filter.step(0.05 * k, state, new double[1], new double[1]).isSafe();
      }
      assertThat(isSafe).isEqualTo(endsSafe);
    }
  }
}
