package foreguard.internal.fit;

import foreguard.internal.output.Numbers;
import foreguard.runtime.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Measured states and the inputs that were sent, at rising times. Its arrays are never changed. */
public final class Log {
  private static final int FEWEST_ROWS = 30;

  /** What messages call the log. */
  public final String source;

  /** From 0. */
  public final double[] times;

  /** By row, the states and then the inputs. An empty cell has the value above it. */
  public final double[][] values;

  /** By row and column, whether the cell was filled. */
  public final boolean[][] given;

  /** The usual time between rows. */
  public final double period;

  private final double[] changes;

  Log(String source, double[] times, double[][] values, boolean[][] given) {
    this.source = source;
    this.times = times;
    this.values = values;
    this.given = given;
    double[] steps =
        IntStream.range(1, size()).mapToDouble(k -> times[k] - times[k - 1]).sorted().toArray();
    period = steps[steps.length / 2];
    changes = new double[values[0].length];
    for (int k = 1; k < size(); k++) {
      for (int j = 0; j < changes.length; j++) {
        changes[j] += Math.abs(values[k][j] - values[k - 1][j]) / size();
      }
    }
  }

  /**
   * Checks the rows of a log.
   *
   * @param names those of the states and the inputs
   * @param rows each with the time, a number or NaN for each name, and the row's own number
   */
  public static Log of(
      String source, List<String> names, List<double[]> rows, Consumer<String> warnings) {
    List<double[]> kept = inOrder(source, rows, warnings);
    if (kept.size() < FEWEST_ROWS) {
      throw new InvalidInputException(
          "%s: the log %s. Give at least %s rows, from several seconds of motion."
              .formatted(
                  source,
                  kept.isEmpty()
                      ? "is empty below its header"
                      : "has only " + kept.size() + " rows",
                  FEWEST_ROWS));
    }
    double[][] values = new double[kept.size()][names.size()];
    boolean[][] given = new boolean[kept.size()][names.size()];
    for (int j = 0; j < names.size(); j++) {
      int column = j + 1;
      double[] filled =
          kept.stream().mapToDouble(row -> row[column]).filter(Double::isFinite).toArray();
      if (filled.length < FEWEST_ROWS) {
        throw new InvalidInputException(
            "%s: the column %s has too few numbers (%s). Log every state and input."
                .formatted(source, names.get(j), filled.length));
      }
      for (int k = 0; k < kept.size(); k++) {
        given[k][j] = Double.isFinite(kept.get(k)[column]);
        values[k][j] = given[k][j] ? kept.get(k)[column] : k == 0 ? filled[0] : values[k - 1][j];
      }
    }
    double start = kept.get(0)[0];
    return new Log(
        source, kept.stream().mapToDouble(row -> row[0] - start).toArray(), values, given);
  }

  private static List<double[]> inOrder(
      String source, List<double[]> rows, Consumer<String> warnings) {
    List<double[]> kept = new ArrayList<>();
    List<String> repeats = new ArrayList<>();
    for (double[] row : rows) {
      int last = row.length - 1;
      String place = source + ", row " + (long) row[last];
      if (!Double.isFinite(row[0])) {
        throw new InvalidInputException(place + ": it has no time. Give one, or remove the row.");
      }
      double[] above = kept.isEmpty() ? row : kept.get(kept.size() - 1);
      if (row[0] < above[0]) {
        throw new InvalidInputException(
            "%s: the time goes back from %s to %s, so the log is not sorted. Sort the rows by time, and keep each run in a file of its own."
                .formatted(place, Numbers.exact(above[0]), Numbers.exact(row[0])));
      }
      if (kept.isEmpty() || row[0] > above[0]) {
        kept.add(row.clone());
      } else {
        if (IntStream.range(1, last).anyMatch(j -> Math.abs(row[j] - above[j]) > 0)) {
          repeats.add(place);
        }
        // Loggers with a row for each topic spread one instant over several.
        Arrays.setAll(above, j -> Double.isNaN(above[j]) ? row[j] : above[j]);
      }
    }
    if (repeats.size() > kept.size() / 10) {
      throw new InvalidInputException(
          "%s: the time is that of the row above, as in %s rows in all. Write the times with more digits."
              .formatted(repeats.get(0), repeats.size()));
    }
    if (!repeats.isEmpty()) {
      warnings.accept(
          "%s: skipped, since its time is that of the row above (%s such in all)."
              .formatted(repeats.get(0), repeats.size()));
    }
    return kept;
  }

  public int size() {
    return times.length;
  }

  public double duration() {
    return times[size() - 1];
  }

  /** Returns the mean size of a column's change from row to row. */
  double usualChange(int column) {
    return changes[column];
  }

  /** Returns the last row at or before a time, or else the first. */
  int rowAt(double time) {
    int found = Arrays.binarySearch(times, time);
    return found >= 0 ? found : Math.max(0, -found - 2);
  }
}
