package foreguard.internal.points;

import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * Reads states from CSV text as spreadsheets and scripts save it. Messages name the file as {@code
 * source}, and count rows from the top line.
 */
public record PointsParser(
    String source, List<String> states, Kind kind, Consumer<String> warnings) {
  private static final int HEADER_SEARCH_LINES = 100;
  private static final int LONGEST_HEADER = 100_000;

  /** What a file holds. */
  public enum Kind {
    POINTS,
    FINITE_POINTS,
    /**
     * The first "state" is the time. An empty cell is NaN, and each point ends with its row's
     * number.
     */
    LOG
  }

  /** Returns a state for each row below the header. */
  public List<double[]> parse(String content) throws IOException {
    String text = content.replace("\r\n", "\n").replace('\r', '\n');
    List<String> top = text.lines().limit(HEADER_SEARCH_LINES).toList();
    int headerIndex = 0;
    Header header = readAsHeader("");
    for (int i = 0; i < top.size() && !header.missingStates().isEmpty(); i++) {
      Header candidate = readAsHeader(top.get(i));
      if (candidate.missingStates().size() < header.missingStates().size()) {
        header = candidate;
        headerIndex = i;
      }
    }
    requireAllStates(header, headerIndex + 1, text.isBlank());
    int bodyStart = top.get(headerIndex).length() + 1;
    for (int i = 0; i < headerIndex; i++) {
      requireNoPoint(top.get(i), header, i + 1);
      bodyStart += top.get(i).length() + 1;
    }
    return readRows(text.substring(Math.min(bodyStart, text.length())), header, headerIndex + 1);
  }

  private Header readAsHeader(String line) {
    Header best = new Header("", Separator.COMMA, states, false);
    if (line.length() <= LONGEST_HEADER) {
      for (Separator separator : Separator.values()) {
        var header = new Header(line, separator, states, kind == Kind.LOG);
        boolean prose = separator == Separator.SPACES && (line.contains(",") || line.contains(";"));
        if (!prose && header.missingStates().size() < best.missingStates().size()) {
          best = header;
        }
      }
    }
    return best;
  }

  private void requireAllStates(Header header, int row, boolean blank) {
    List<String> missing = header.missingStates();
    String example = String.join(",", states);
    boolean log = kind == Kind.LOG;
    if (missing.size() == states.size()) {
      throw new InvalidInputException(
          "%s: %s. Start it with the header %s"
              .formatted(source, blank ? "the file is empty" : "no row names the states", example));
    }
    if (!missing.isEmpty()) {
      throw new InvalidInputException(
          "%s: the header has no column for %s. It must name %s: %s"
              .formatted(
                  place(row),
                  String.join(", ", missing),
                  log ? "the time and every state and input" : "every state",
                  example));
    }
  }

  private void requireNoPoint(String line, Header header, int row) {
    long numbers = header.separator.split(line).stream().filter(NumberCells::isNumber).count();
    if (numbers >= states.size()) {
      throw new InvalidInputException(
          place(row) + ": a row of numbers stands above the header. Move it below, or remove it.");
    }
  }

  private List<double[]> readRows(String body, Header header, int headerRow) throws IOException {
    int[] columns = header.stateColumns(place(headerRow));
    Separator separator = separatorOf(body, header);
    boolean semicolons = separator == Separator.SEMICOLON && header.columns.size() > 1;
    var cells = new NumberCells(semicolons, kind == Kind.FINITE_POINTS);
    var points = new ArrayList<double[]>();
    long row = headerRow + 1L;
    var summaries = new SummaryRows();
    try (CSVParser rows = separator.parse(body)) {
      for (CSVRecord record : rows) {
        if (isComment(record, columns, separator)) {
          warnings.accept(place(row) + ": skipped a comment.");
        } else if (kind == Kind.LOG
            && firstFilledCell(record, 0) >= 0
            && isCutShort(record, columns)) {
          warnings.accept(place(row) + ": skipped a row that is cut short.");
        } else if (firstFilledCell(record, 0) >= 0) {
          requireNoExtraCell(record, header.columns.size(), row);
          points.add(readPoint(record, columns, cells, row));
          summaries.inspect(record, row);
        }
        row = headerRow + rows.getCurrentLineNumber() + 1;
      }
    } catch (UncheckedIOException e) {
      throw new InvalidInputException(
          place(row) + ": a quote is not closed, or text follows it. Quote the whole cell.");
    }
    cells.requireUnambiguous();
    summaries.warning(points).ifPresent(warning -> warnings.accept(source + ", " + warning));
    if (points.isEmpty() && kind != Kind.LOG) {
      warnings.accept(source + ": there are no rows below the header.");
    }
    return points;
  }

  /** NumPy's savetxt writes the header as it is given, whatever separates the numbers. */
  private static Separator separatorOf(String body, Header header) {
    String first = body.lines().filter(line -> !line.isBlank()).findFirst().orElse("").strip();
    int width = header.columns.size();
    if (width > 1 && header.separator.split(first).size() == 1) {
      for (Separator other : Separator.values()) {
        List<String> cells = other.split(first);
        if (cells.size() == width && cells.stream().allMatch(NumberCells::isNumber)) {
          return other;
        }
      }
    }
    return header.separator;
  }

  /** A hash and a space start a comment. A spreadsheet's #N/A and a label "# 1" do not. */
  private static boolean isComment(CSVRecord record, int[] columns, Separator separator) {
    String first = record.get(0);
    if (!(first.startsWith("# ") || first.startsWith("```") || first.equals("#"))) {
      return false;
    }
    for (int column : columns) {
      if (column >= record.size() || !NumberCells.isNumber(record.get(column))) {
        return true;
      }
    }
    return separator == Separator.SPACES;
  }

  /** A logger that is stopped may leave half a row, and half of its last number. */
  private static boolean isCutShort(CSVRecord record, int[] columns) {
    return IntStream.of(columns).anyMatch(column -> column >= record.size());
  }

  private void requireNoExtraCell(CSVRecord record, int width, long row) {
    int column = firstFilledCell(record, width);
    if (column >= 0) {
      throw new InvalidInputException(
          ("%s, column %s: %s stands beyond the header's last column. If the numbers have decimal"
                  + " commas, separate the cells with semicolons; otherwise name the column.")
              .formatted(place(row), column + 1, NumberCells.quote(record.get(column))));
    }
  }

  private static int firstFilledCell(CSVRecord record, int from) {
    for (int column = from; column < record.size(); column++) {
      if (!record.get(column).isBlank()) {
        return column;
      }
    }
    return -1;
  }

  private double[] readPoint(CSVRecord record, int[] columns, NumberCells cells, long row) {
    double[] point = new double[columns.length + (kind == Kind.LOG ? 1 : 0)];
    point[point.length - 1] = (double) row;
    for (int i = 0; i < columns.length; i++) {
      int column = columns[i];
      String state = states.get(i);
      String cell = column < record.size() ? record.get(column) : "";
      point[i] =
          kind == Kind.LOG && cell.isBlank()
              ? Double.NaN
              : cells.read(
                  cell, () -> place(row) + ", column " + (column + 1) + " (" + state + ")");
    }
    return point;
  }

  private String place(long row) {
    return source + ", row " + row;
  }
}
