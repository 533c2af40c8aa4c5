package foreguard.runtime;

import java.util.Locale;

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
          case NOT_FINITE -> "the shift is " + value + "; keep it finite";
          case NEGATIVE ->
              String.format(
                  Locale.ROOT,
                  "the shift is %.4g, below 0; make the table for a larger obstacle",
                  value);
          case TOO_LARGE ->
              String.format(
                  Locale.ROOT,
                  "the shift is %.4g, above the table's largest usable shift, Lambda = %.4g; lower"
                      + " it",
                  value,
                  bound);
          case TOO_FAST ->
              String.format(
                  Locale.ROOT,
                  "the shift's rate is %.4g, below alpha(-lambda) = %.4g; let the obstacle grow"
                      + " more slowly, or raise the slope or gamma",
                  value,
                  bound);
        };
    return String.format(Locale.ROOT, "at t = %.6g ", time) + fault;
  }
}
