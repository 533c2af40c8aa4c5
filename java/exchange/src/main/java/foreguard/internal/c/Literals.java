package foreguard.internal.c;

import java.io.IOException;
import java.util.Arrays;
import java.util.function.LongFunction;
import java.util.stream.Collectors;

/** Numbers as C reads them back, bit for bit. */
final class Literals {
  private static final int A_LINE = 6;

  private Literals() {}

  static String of(double value) {
    if (Double.isFinite(value)) {
      return Double.toString(value);
    }
    return Double.isNaN(value) ? "UNDEFINED" : value > 0 ? "INF" : "NONE";
  }

  /** Returns the largest float that is not above a value. */
  static String roundedDown(double value) {
    float nearest = (float) value;
    float below = nearest > value ? Math.nextDown(nearest) : nearest;
    return Float.isFinite(below) ? below + "F" : "-INFINITY";
  }

  /** Returns a list in braces. C has no empty one, so that holds a 0. */
  static String list(double... values) {
    return "{" + joined(values.length > 0 ? values : new double[1]) + "}";
  }

  /** Returns numbers with commas between. */
  static String joined(double... values) {
    return Arrays.stream(values).mapToObj(Literals::of).collect(Collectors.joining(", "));
  }

  /** Writes the definition of a constant. */
  static void define(Appendable out, String declaration, Object value) throws IOException {
    out.append("static const %s = %s;\n".formatted(declaration, value));
  }

  /** Writes the definition of a constant array, without holding its text in memory. */
  static void array(Appendable out, String declaration, long length, LongFunction<String> element)
      throws IOException {
    out.append("static const ").append(declaration).append(" = {");
    for (long i = 0; i < length; i++) {
      out.append(i % A_LINE == 0 ? "\n    " : " ").append(element.apply(i)).append(',');
    }
    out.append("\n};\n");
  }
}
