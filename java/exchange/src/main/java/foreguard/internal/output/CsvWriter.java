package foreguard.internal.output;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.regex.Pattern;

/** Writes CSV a cell at a time, with exact numbers and with text that no spreadsheet will run. */
public final class CsvWriter {
  private static final Pattern FORMULA = Pattern.compile("'*+[=+@-]");

  /** A reader may take a semicolon for the separator, and a leading # or % for a comment. */
  private static final Pattern NEEDS_QUOTES = Pattern.compile("^[#%]|[,;\"]");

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
    boolean quoted = NEEDS_QUOTES.matcher(safe).find();
    row.append(quoted ? '"' + safe.replace("\"", "\"\"") + '"' : safe).append(',');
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
}
