package foreguard.runtime;

import static foreguard.runtime.ClosedForms.DISC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.runtime.ShiftBreach.Kind;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

class ShiftTest {
  private static Optional<ShiftBreach> check(DoubleUnaryOperator shift) {
    SafetyFilter filter = SafetyFilter.builder(DISC).alpha(Alpha.linear(0.5)).build();
    return filter.add(DISC).shift(shift).checkShift(0, 10);
  }

  private static void assertBreach(DoubleUnaryOperator shift, Kind kind, double time) {
    ShiftBreach breach = check(shift).orElseThrow();
    assertThat(breach.kind()).isEqualTo(kind);
    assertThat(breach.time()).isCloseTo(time, within(0.021));
    assertThat(breach.toString()).startsWith("at t = ").contains("; ");
  }

  @Test
  void shiftsOnTheLimitsPass() {
    assertThat(check(t -> 0)).isEmpty();
    assertThat(check(t -> 4 * Math.exp(-0.5 * t))).isEmpty();
    assertThat(check(t -> 4 - Math.abs(Math.sin(t)))).isEmpty();
  }

  @Test
  void eachBreachIsReportedWithItsTime() {
    assertBreach(t -> -0.1, Kind.NEGATIVE, 0);
    assertBreach(t -> t, Kind.TOO_LARGE, 4);
    assertBreach(t -> 4 - t, Kind.TOO_FAST, 2);
    assertBreach(t -> t < 9.999 ? 1 : Double.NaN, Kind.NOT_FINITE, 10);
  }

  @Test
  void theLargestShiftStopsAtNodesWithoutAValue() {
    assertThat(DISC.largestShift()).isEqualTo(4);
    BarrierTable holed =
        ClosedForms.integrator(s -> s[0] > -1.2 ? Double.NEGATIVE_INFINITY : -4 - s[0]);
    assertThat(holed.largestShift()).isEqualTo(2.5);
  }
}
