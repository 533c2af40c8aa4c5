package foreguard.internal.expr;

import foreguard.runtime.InvalidInputException;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts an expression into tokens, one at a time. Typographic signs read as the plain ones. */
final class Lexer {
  enum Kind {
    NUMBER,
    NAME,
    SYMBOL,
    END
  }

  /** As in Python and YAML, an underscore may group digits, and a prefix may give another base. */
  private static final Pattern NUMBER =
      Pattern.compile(
          "0[xX]\\p{XDigit}++(?:_\\p{XDigit}++)*+|0[oO][0-7]++(?:_[0-7]++)*+|0[bB][01]++(?:_[01]++)*+"
              + "|(?:#(?:\\.(?:#)?+)?+|\\.#)(?:[eE][-+]?[0-9]++)?"
                  .replace("#", "[0-9]++(?:_[0-9]++)*+"));

  private static final Map<String, Integer> BASES = Map.of("0x", 16, "0o", 8, "0b", 2);
  private static final Pattern NON_FINITE =
      Pattern.compile("(?i)∞|\\.?(?:inf(?:inity|ty)?|nan)(?![\\p{L}\\p{N}\\p{Mn}_])");
  private static final Map<String, String> SPELLINGS =
      Map.of("**", "^", "×", "*", "·", "*", "⋅", "*", "÷", "/", "≥", ">=", "≤", "<=");
  private static final int CONTEXT = 30;

  private final String text;
  private final Matcher number;
  private int start;
  private int end;
  private Kind kind = Kind.END;
  private String token = "";

  Lexer(String text) {
    this.text = text.replace('−', '-').replace('–', '-').replace('‑', '-').replace('‐', '-');
    number = NUMBER.matcher(this.text);
    advance();
  }

  Kind kind() {
    return kind;
  }

  String token() {
    return token;
  }

  /** Returns the value of a number, which is infinite if it overflows. */
  double value() {
    String digits = token.replace("_", "").toLowerCase(Locale.ROOT);
    Integer base = digits.length() > 2 ? BASES.get(digits.substring(0, 2)) : null;
    return base == null
        ? Double.parseDouble(digits)
        : digits
            .chars()
            .skip(2)
            .mapToDouble(c -> Character.digit(c, base))
            .reduce(0, (high, low) -> high * base + low);
  }

  boolean at(String symbol) {
    return kind == Kind.SYMBOL && token.equals(symbol);
  }

  /** Moves past the symbol, if it is next. */
  boolean accept(String symbol) {
    boolean found = at(symbol);
    if (found) {
      advance();
    }
    return found;
  }

  /** Returns whether the token is a comma with a digit hard against each side. */
  boolean atCommaInNumber() {
    return at(",") && isDigit(start - 1) && isDigit(end) && !endsName(start - 1);
  }

  /** Returns whether a space or an apostrophe here groups thousands, as in 1 000 or 1'000. */
  boolean atGroupOfDigits() {
    int mark = at("'") || at("’") ? start : start - 1;
    return isDigit(mark - 1)
        && !endsName(mark - 1)
        && (mark == start || isSpace(text.charAt(mark)))
        && isDigit(mark + 1)
        && isDigit(mark + 2)
        && isDigit(mark + 3);
  }

  /** Returns whether infinity or NaN starts here, as YAML and programming languages spell them. */
  boolean atNonFinite() {
    return NON_FINITE.matcher(text).region(start, text.length()).lookingAt();
  }

  boolean beforeSpace() {
    return end < text.length() && isSpace(text.charAt(end));
  }

  void advance() {
    start = end;
    while (start < text.length() && isSpace(text.charAt(start))) {
      start++;
    }
    end = start;
    if (start == text.length()) {
      kind = Kind.END;
    } else if ((isDigit(start) || text.charAt(start) == '.')
        && number.region(start, text.length()).lookingAt()) {
      kind = Kind.NUMBER;
      end = number.end();
    } else if (Names.isStart(text.codePointAt(start))) {
      kind = Kind.NAME;
      while (end < text.length() && Names.isPart(text.codePointAt(end))) {
        end = text.offsetByCodePoints(end, 1);
      }
    } else {
      kind = Kind.SYMBOL;
      boolean isPair =
          text.startsWith("**", start)
              || (text.startsWith("=", start + 1) && "<>=".indexOf(text.charAt(start)) >= 0);
      end = isPair ? start + 2 : text.offsetByCodePoints(start, 1);
    }
    String written = text.substring(start, end);
    token = SPELLINGS.getOrDefault(written, written);
  }

  /** Returns an error that shows the text around the token. */
  InvalidInputException error(String causeAndFix) {
    int from = Math.max(0, start - CONTEXT);
    int to = Math.min(text.length(), start + CONTEXT);
    String excerpt =
        (from > 0 ? "..." : "") + text.substring(from, to) + (to < text.length() ? "..." : "");
    return new InvalidInputException("in " + Names.quote(excerpt) + ", " + causeAndFix);
  }

  private boolean endsName(int lastDigit) {
    int before = lastDigit;
    while (isDigit(before)) {
      before--;
    }
    return before >= 0 && Names.isStart(text.charAt(before));
  }

  private boolean isDigit(int index) {
    return index >= 0
        && index < text.length()
        && text.charAt(index) >= '0'
        && text.charAt(index) <= '9';
  }

  private static boolean isSpace(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\u200b';
  }
}
