package foreguard.internal.domain;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** States and inputs as messages show them. */
public final class PointText {
  private static final MathContext DIGITS = new MathContext(8);

  private PointText() {}

  /** Returns a point in the form that {@code --at} takes, such as {@code x=1.5,y=-2}. */
  public static String describe(List<String> names, double[] values) {
    return IntStream.range(0, names.size())
        .mapToObj(i -> names.get(i) + "=" + number(values[i]))
        .collect(Collectors.joining(","));
  }

  /** Returns a number to eight digits, without trailing zeros. */
  public static String number(double value) {
    if (!Double.isFinite(value)) {
      return String.valueOf(value);
    }
    BigDecimal rounded = new BigDecimal(value, DIGITS).stripTrailingZeros();
    return Math.abs(value) < 1e9 && rounded.scale() < 0
        ? rounded.toPlainString()
        : rounded.toString();
  }
}
