package foreguard.internal.points;

import com.fasterxml.jackson.core.io.NumberInput;
import foreguard.internal.output.Numbers;
import foreguard.runtime.InvalidInputException;
import java.text.Normalizer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the numbers of one file, and holds them all to one decimal mark. */
final class NumberCells {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(?:[0-9]++(?:[.,][0-9]*+)?|[.,][0-9]++)(?:[eE][+-]?[0-9]++)?");
  private static final Pattern THOUSANDS = Pattern.compile("[+-]?[1-9][0-9]{0,2},[0-9]{3}");
  private static final Pattern GROUPED =
      Pattern.compile("[+-]?[0-9]{1,3}(?:[., '][0-9]{3})++(?:[.,][0-9]++)?");
  private static final int LONGEST_QUOTE = 40;

  private final boolean finiteOnly;
  private boolean commaIsDecimal;
  private @Nullable String firstPoint;
  private @Nullable String firstComma;

  NumberCells(boolean commaIsDecimal, boolean finiteOnly) {
    this.commaIsDecimal = commaIsDecimal;
    this.finiteOnly = finiteOnly;
  }

  static boolean isNumber(String cell) {
    return NUMBER.matcher(plain(cell)).matches();
  }

  static String quote(String cell) {
    String shown = cell.length() > LONGEST_QUOTE ? cell.substring(0, LONGEST_QUOTE) + "..." : cell;
    return "'" + shown.replaceAll("\\p{Cntrl}", "?") + "'";
  }

  double read(String cell, Supplier<String> place) {
    String text = plain(cell);
    double value = NUMBER.matcher(text).matches() ? decimal(text, place) : word(text, place);
    if (finiteOnly && !Double.isFinite(value)) {
      throw new InvalidInputException(
          place.get() + ": " + quote(cell) + " is not finite. Give a number, or remove the row.");
    }
    return value;
  }

  /** Refuses a file whose only commas could as well separate thousands. */
  void requireUnambiguous() {
    if (firstComma != null && !commaIsDecimal) {
      throw new InvalidInputException(
          firstComma
              + " could hold a decimal comma or a thousands separator. Write it with a decimal"
              + " point and no separator.");
    }
  }

  private double decimal(String text, Supplier<String> place) {
    if (text.indexOf(',') >= 0) {
      commaIsDecimal |= !THOUSANDS.matcher(text).matches();
      if (firstComma == null) {
        firstComma = place.get() + ": " + quote(text);
      }
    } else if (firstPoint == null && text.indexOf('.') >= 0) {
      firstPoint = place.get() + ": " + quote(text);
    }
    if (firstComma != null && firstPoint != null) {
      throw new InvalidInputException(
          "%s has a comma, but %s has a point. Use one decimal mark, and no thousands separator."
              .formatted(firstComma, firstPoint));
    }
    return NumberInput.parseDouble(text.replace(',', '.'), true);
  }

  private static double word(String text, Supplier<String> place) {
    return Numbers.notFinite(text)
        .orElseThrow(() -> new InvalidInputException(place.get() + ": " + complaint(text)));
  }

  private static String complaint(String text) {
    if (text.isEmpty()) {
      return "the cell is empty. Give a number, or remove the row.";
    }
    if (text.length() <= LONGEST_QUOTE && GROUPED.matcher(text).matches()) {
      return quote(text) + " has a thousands separator. Write the digits without one.";
    }
    return quote(text) + " is not a number. Write it like -1.5 or 2e-3, or remove the row.";
  }

  /** Maps full-width digits and typographic signs to ASCII. A superscript stays, to be refused. */
  private static String plain(String cell) {
    char[] text = cell.toCharArray();
    for (int i = 0; i < text.length; i++) {
      char c = text[i];
      if (c == '−' || c == '–') {
        text[i] = '-';
      } else if (c > 127 && (Character.isSpaceChar(c) || (c >= '！' && c <= '～'))) {
        text[i] = Normalizer.normalize(String.valueOf(c), Normalizer.Form.NFKC).charAt(0);
      }
    }
    return new String(text).strip();
  }
}
