package foreguard.internal.domain;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Numbers and states as a report prints them. */
public final class ReportText {
  private ReportText() {}

  /** Fills each {@code %s} of a sentence, with real numbers rounded to three digits. */
  public static String sentence(String format, Object... arguments) {
    Object[] texts = arguments.clone();
    for (int i = 0; i < texts.length; i++) {
      if (texts[i] instanceof Double number) {
        texts[i] = round(number, 3);
      }
    }
    return String.format(Locale.ROOT, format, texts);
  }

  /** Pairs each state's name with its value, in order. */
  public static Map<String, Double> named(List<String> names, double[] state) {
    Map<String, Double> named = new LinkedHashMap<>();
    for (int i = 0; i < state.length; i++) {
      named.put(names.get(i), state[i]);
    }
    return named;
  }

  /** Writes a state in the form that {@code --at} reads. */
  public static String state(Map<String, Double> state) {
    return state.entrySet().stream()
        .map(entry -> entry.getKey() + "=" + round(entry.getValue(), 6))
        .collect(Collectors.joining(","));
  }

  private static String round(double number, int digits) {
    if (!Double.isFinite(number)) {
      return Double.isNaN(number) ? "NaN" : number > 0 ? "inf" : "-inf";
    }
    BigDecimal rounded =
        BigDecimal.valueOf(number).round(new MathContext(digits)).stripTrailingZeros();
    boolean moderate = Math.abs(number) >= 1e-4 && Math.abs(number) < 1e9;
    return moderate ? rounded.toPlainString() : rounded.toString().replace('E', 'e');
  }
}
