package foreguard.internal.output;

import java.util.regex.Pattern;

/**
 * Spells out the characters that XML forbids or a terminal obeys, as in {@code <U+001B>}. A table
 * made by another program may have any of them in a name.
 */
public final class Printable {
  private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cs}\\x{FFFE}\\x{FFFF}]");

  private Printable() {}

  /** Returns the text on one line. */
  public static String line(String text) {
    return UNPRINTABLE.matcher(text).replaceAll(found -> spell(found.group()));
  }

  /** Returns the text with its line feeds and tabs kept. */
  public static String lines(String text) {
    return UNPRINTABLE
        .matcher(text)
        .replaceAll(found -> "\n\t".contains(found.group()) ? "$0" : spell(found.group()));
  }

  private static String spell(String character) {
    return "<U+%04X>".formatted((int) character.charAt(0));
  }
}
