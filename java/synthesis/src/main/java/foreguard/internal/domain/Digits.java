package foreguard.internal.domain;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Rounds a derived number, so that it reads well and hides a search's last bits. */
public final class Digits {
  private Digits() {}

  public static double nearest(double value, int digits) {
    return round(value, digits, RoundingMode.HALF_EVEN);
  }

  /** Rounds down to two digits. */
  public static double down(double value) {
    return round(value, 2, RoundingMode.FLOOR);
  }

  /** Rounds up to two digits. */
  public static double up(double value) {
    return round(value, 2, RoundingMode.CEILING);
  }

  private static double round(double value, int digits, RoundingMode mode) {
    return BigDecimal.valueOf(value).round(new MathContext(digits, mode)).doubleValue();
  }
}
