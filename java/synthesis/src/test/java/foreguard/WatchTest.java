package foreguard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.PlantEstimate;
import foreguard.runtime.SafetyFilter;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a filter learns of a cart about which nothing is declared. */
class WatchTest {
  private static final SafetyFilter FILTER = WrongCart.filter(WrongCart.PROBLEM, true);
  private static final SafetyFilter BLIND = WrongCart.filter(WrongCart.PROBLEM, false);
  private static final PlantEstimate ESTIMATE = FILTER.estimate();

  /** It shuttles for a while, and then heads for the wall. */
  private static double shuttle(double time) {
    return time < 2 && time % 1 > 0.5 ? -1 : 1;
  }

  private static WrongCart heavyAndLate() {
    var cart = new WrongCart().late(2, 0);
    cart.mass = 1.3;
    FILTER.reset();
    return cart;
  }

  @Test
  void anExactModelLosesNoRoomAtAll() {
    var watched = new WrongCart();
    var unwatched = new WrongCart();
    FILTER.reset();
    BLIND.reset();
    watched.run(FILTER::step, 12, WatchTest::shuttle);
    unwatched.run(BLIND::step, 12, WatchTest::shuttle);
    assertThat(watched.x).isEqualTo(unwatched.x).isGreaterThan(4.8);
  }

  @Test
  void aHeavyLateCartBreaksOnlyUnwatched() {
    WrongCart watched = heavyAndLate();
    WrongCart unwatched = heavyAndLate();
    BLIND.reset();
    watched.run(FILTER::step, 12, WatchTest::shuttle);
    unwatched.run(BLIND::step, 12, WatchTest::shuttle);
    assertThat(watched.furthest).isBetween(4.7, 5.0);
    assertThat(unwatched.furthest).isGreaterThan(5.2);
  }

  @Property(tries = 20, seed = "22")
  void itFindsTheDelayTheMassThePushAndTheNoise(
      @ForAll @IntRange(max = 4) int periods,
      @ForAll @DoubleRange(min = 0.7, max = 1.4) double mass,
      @ForAll @DoubleRange(min = -0.15, max = 0.15) double push) {
    var cart = new WrongCart().late(periods, 0);
    var random = new Random(periods);
    cart.mass = mass;
    cart.push = push;
    cart.noise = t -> random.nextDouble(-0.005, 0.005);
    FILTER.reset();
    cart.run(FILTER::step, 12, WatchTest::shuttle);
    assertThat(cart.furthest).isBetween(4.3, 5.0);
    assertThat(ESTIMATE.delay()).isCloseTo(periods * WrongCart.PERIOD, within(1e-9));
    assertThat(ESTIMATE.gain(1)).isCloseTo(1 / mass, within(0.03));
    assertThat(ESTIMATE.bias(1)).isCloseTo(push, within(0.02));
    assertThat(ESTIMATE.noise(0)).isCloseTo(0.005, within(0.002));
  }

  @ParameterizedTest
  @CsvSource({"1.6, 0", "0.7, 0", "1, 0.3", "1, -0.3"})
  void aCartThatHasNeverBrakedKeepsRoomForEitherCause(double mass, double push) {
    var cart = new WrongCart();
    cart.mass = mass;
    cart.push = push;
    FILTER.reset();
    cart.run(FILTER::step, 20, t -> 1);
    assertThat(cart.furthest).isBetween(4.5, 5.0);
  }

  @Test
  void anErrorThatChangesUnderAConstantInputIsNoDelay() {
    var cart = new WrongCart();
    FILTER.reset();
    for (int k = 0; k < 40; k++) {
      cart.push = 0.2 * Math.sin(k / 4.0);
      cart.run(FILTER::step, WrongCart.PERIOD, t -> -0.1);
      assertThat(ESTIMATE.delay()).isZero();
    }
    assertThat(ESTIMATE.rateError(1)).isPositive();
  }

  @Test
  void aResetOrAnUnrelatedStepForgetsAll() {
    List<Consumer<WrongCart>> breaks =
        List.of(
            cart -> FILTER.reset(),
            cart -> cart.time = 0,
            cart -> cart.time += 60,
            cart -> cart.x += 3);
    for (Consumer<WrongCart> interruption : breaks) {
      WrongCart cart = heavyAndLate();
      cart.run(FILTER::step, 2, WatchTest::shuttle);
      assertThat(ESTIMATE.delay()).isPositive();
      interruption.accept(cart);
      cart.run(FILTER::step, WrongCart.PERIOD, t -> 0);
      assertThat(new double[] {ESTIMATE.delay(), ESTIMATE.gain(1), ESTIMATE.noise(1)})
          .containsExactly(0, 1, 0);
    }
  }

  @Test
  void oneJumpOfThePositionIsNotNoiseButASecondIs() {
    var cart = new WrongCart();
    FILTER.reset();
    for (double least : new double[] {0, 0.2}) {
      cart.run(FILTER::step, 1, t -> 0);
      cart.x += 0.5;
      cart.run(FILTER::step, 0.5, t -> 0);
      assertThat(ESTIMATE.noise(0)).isBetween(least, 2 * least);
    }
  }

  @Test
  void aWatchedStepAllocatesNothing() {
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long[] bytes = {0};
    WrongCart.Guard counted =
        (time, state, baseline, input) -> {
          long before = threads.getCurrentThreadAllocatedBytes();
          FilterStatus status = FILTER.step(time, state, baseline, input);
          bytes[0] += threads.getCurrentThreadAllocatedBytes() - before;
          return status;
        };
    for (int round = 0; round < 2; round++) {
      WrongCart cart = heavyAndLate();
      cart.noise = t -> 0.02 * Math.signum(Math.sin(2 * t));
      bytes[0] = 0;
      cart.run(counted, 15, WatchTest::shuttle);
    }
    assertThat(bytes[0]).isZero();
  }
}
