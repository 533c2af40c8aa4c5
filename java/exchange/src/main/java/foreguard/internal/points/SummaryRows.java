package foreguard.internal.points;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVRecord;

/** Recognises the rows in which a spreadsheet sums up the others, which look like points. */
final class SummaryRows {
  private static final Pattern LABEL =
      Pattern.compile(
          "(?iu)(?<![\\p{L}\\p{N}_])(?:(?:sub|grand)?total[se]?|sums?|average|avg|mean|median"
              + "|(?:zwischen|gesamt)?summe|gesamt(?:ergebnis)?|mittelwert|somme|moyenne|suma"
              + "|promedio|totaal|итого|[合总總小][计計]|Σ)(?![\\p{L}\\p{N}_])");
  private static final Pattern WORDS = Pattern.compile("\\p{L}\\P{N}+");
  private static final int LONGEST_LABEL = 40;

  private long count;
  private long row;
  private String label = "";

  /** Takes each row that was read as a point. It keeps the first summary, or else the last row. */
  void inspect(CSVRecord record, long number) {
    Optional<String> named =
        record.stream().filter(cell -> isShortText(cell) && LABEL.matcher(cell).find()).findFirst();
    if (count == 0) {
      row = number;
      label = named.orElse(record.get(0));
    }
    count += named.isPresent() ? 1 : 0;
  }

  /** A label in any language counts on a last row that is the sum of the others. */
  Optional<String> warning(List<double[]> points) {
    if (count == 0 && !(WORDS.matcher(label).matches() && endsWithSum(points))) {
      return Optional.empty();
    }
    return Optional.of(
        ("row %s: %s looks like a summary of other rows%s, but is read as a point. If it is"
                + " not a point, remove it.")
            .formatted(
                row, NumberCells.quote(label), count > 1 ? " (the first of " + count + ")" : ""));
  }

  private static boolean endsWithSum(List<double[]> points) {
    int last = points.size() - 1;
    double[] total = points.get(last);
    return last >= 2
        && IntStream.range(0, total.length).anyMatch(i -> total[i] != 0)
        && IntStream.range(0, total.length)
            .allMatch(
                i ->
                    Math.abs(points.stream().limit(last).mapToDouble(p -> p[i]).sum() - total[i])
                        <= 1e-6 * Math.abs(total[i]) + 1e-12);
  }

  private static boolean isShortText(String cell) {
    return cell.length() <= LONGEST_LABEL && cell.chars().anyMatch(Character::isLetter);
  }
}
