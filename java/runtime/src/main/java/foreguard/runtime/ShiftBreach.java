package foreguard.runtime;

import java.math.BigDecimal;
import java.math.MathContext;

/**
 * A time at which a shift lambda breaks a condition under which H + lambda is a barrier. The filter
 * goes on, but may then find no safe input.
 *
 * @param kind the condition that is broken
 * @param time when it is first seen to be broken
 * @param value lambda, or for {@link Kind#TOO_FAST} its rate
 * @param bound what the value may not pass
 */
public record ShiftBreach(Kind kind, double time, double value, double bound) {
  /** The ways in which a shift can be wrong. */
  public enum Kind {
    /** Lambda is NaN or infinite. */
    NOT_FINITE,
    /** Lambda is below 0. */
    NEGATIVE,
    /** Lambda is above {@link BarrierTable#largestShift()}. */
    TOO_LARGE,
    /** Lambda falls faster than alpha(-lambda): the obstacle may outgrow the system. */
    TOO_FAST
  }

  /** Returns a sentence for the user: the time, the cause and the fix. */
  @Override
  public String toString() {
    String fault =
        switch (kind) {
          case NOT_FINITE -> "the shift is %s; keep it finite".formatted(value);
          case NEGATIVE ->
              "the shift is %s, below 0; make the table for a larger obstacle"
                  .formatted(round(value, 4));
          case TOO_LARGE ->
              "the shift is %s, above the table's largest usable shift, Lambda = %s; lower it"
                  .formatted(round(value, 4), round(bound, 4));
          case TOO_FAST ->
              "the shift's rate is %s, below alpha(-lambda) = %s;"
                      .formatted(round(value, 4), round(bound, 4))
                  + " let the obstacle grow more slowly, or raise the slope or gamma";
        };
    return "at t = " + round(time, 12) + " " + fault;
  }

  private static String round(double number, int digits) {
    return Double.isFinite(number)
        ? new BigDecimal(number, new MathContext(digits)).stripTrailingZeros().toPlainString()
        : String.valueOf(number);
  }
}
