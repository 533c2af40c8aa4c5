package foreguard.internal.output;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.regex.Pattern;

/** Writes CSV a cell at a time, with exact numbers and with text that no spreadsheet will run. */
public final class CsvWriter {
  private static final Pattern FORMULA = Pattern.compile("'*+[=+@-]");
  private static final String COMMENT_STARTS = "#%";
  private static final String NEEDS_QUOTES = ",;\"";

  private final Writer out;
  private final StringBuilder row = new StringBuilder();

  /** Writes to {@code out}, which the caller flushes and closes. */
  public CsvWriter(Writer out) {
    this.out = out;
  }

  /**
   * Returns text as a cell holds it: printable, and with an apostrophe, the mark for text, before a
   * formula. A formula that has apostrophes gets one more, so that two names stay apart.
   */
  public static String escaped(String text) {
    String printable = Printable.line(text);
    return FORMULA.matcher(printable).lookingAt() ? "'" + printable : printable;
  }

  /** Adds a text cell, {@link #escaped}. */
  public CsvWriter text(String cell) {
    String safe = escaped(cell);
    row.append(needsQuotes(safe) ? '"' + safe.replace("\"", "\"\"") + '"' : safe).append(',');
    return this;
  }

  /** Adds a text cell for each entry. */
  public CsvWriter texts(List<String> cells) {
    cells.forEach(this::text);
    return this;
  }

  /** Adds a cell for each number. */
  public CsvWriter numbers(double... cells) {
    for (double cell : cells) {
      row.append(Numbers.exact(cell)).append(',');
    }
    return this;
  }

  /** Ends the row, which must have a cell. */
  public void endRow() throws IOException {
    row.setCharAt(row.length() - 1, '\n');
    out.write(row.toString());
    row.setLength(0);
  }

  private static boolean needsQuotes(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      if (NEEDS_QUOTES.indexOf(cell.charAt(i)) >= 0) {
        return true;
      }
    }
    return !cell.isEmpty() && COMMENT_STARTS.indexOf(cell.charAt(0)) >= 0;
  }
}
