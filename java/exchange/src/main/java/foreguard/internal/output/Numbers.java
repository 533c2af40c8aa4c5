package foreguard.internal.output;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.OptionalDouble;

/** Numbers as text, the same in every locale and on every JDK. */
public final class Numbers {
  private Numbers() {}

  /** Returns the shortest text that reads back as the same double; NumPy's words if not finite. */
  public static String exact(double value) {
    if (Double.isFinite(value)) {
      return NumberOutput.toString(value, true);
    }
    return Double.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
  }

  /** Reads the words for NaN and the infinities, in any letter case. */
  public static OptionalDouble notFinite(String word) {
    return switch (word.toLowerCase(Locale.ROOT)) {
      case "nan" -> OptionalDouble.of(Double.NaN);
      case "inf", "+inf", "infinity", "+infinity" -> OptionalDouble.of(Double.POSITIVE_INFINITY);
      case "-inf", "-infinity" -> OptionalDouble.of(Double.NEGATIVE_INFINITY);
      default -> OptionalDouble.empty();
    };
  }

  /** Returns four significant digits, for prose and labels. */
  public static String brief(double value) {
    if (!Double.isFinite(value)) {
      return exact(value);
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(4)).stripTrailingZeros();
    boolean plain = Math.abs(value) >= 1e-4 && Math.abs(value) < 1e7;
    return plain ? rounded.toPlainString() : rounded.toString();
  }
}
