package foreguard.internal.points;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** What stands between the cells of a row, in the order in which a header is tried. */
enum Separator {
  SEMICOLON(';'),
  COMMA(','),
  TAB('\t'),
  SPACES(' ');

  private static final Pattern INDENT = Pattern.compile("(?m)^[ \t]+");
  private static final Pattern BLANKS = Pattern.compile("[ \t]+");

  private final char character;

  Separator(char character) {
    this.character = character;
  }

  /** Parses rows, blank ones too, so that line numbers stay true. */
  CSVParser parse(String text) throws IOException {
    String rows =
        this == SPACES ? BLANKS.matcher(INDENT.matcher(text).replaceAll("")).replaceAll(" ") : text;
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(character)
            .setIgnoreEmptyLines(false)
            .setIgnoreSurroundingSpaces(true)
            .setTrim(true)
            .get();
    return CSVParser.parse(rows, format);
  }

  /** Returns the cells of one line; none if its quotes do not suit this separator. */
  List<String> split(String line) {
    try (CSVParser parser = parse(line)) {
      return parser.stream().findFirst().map(CSVRecord::toList).orElse(List.of());
    } catch (IOException | UncheckedIOException e) {
      return List.of();
    }
  }
}
