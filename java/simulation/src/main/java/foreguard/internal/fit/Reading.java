package foreguard.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A way to read a log other than its header says.
 *
 * @param time a factor on the times
 * @param columns by state or input, the column that holds it
 * @param factors by state or input, a factor on that column
 * @param lateFrom the variables from this one on are taken from the row below
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Reading(double time, int[] columns, double[] factors, int lateFrom) {
  static final double DEGREE = Math.PI / 180;
  static final double MILLI = 1e-3;

  static Reading asLabelled(int width) {
    double[] ones = new double[width];
    Arrays.fill(ones, 1);
    return new Reading(1, IntStream.range(0, width).toArray(), ones, width);
  }

  Reading inMilliseconds() {
    return new Reading(MILLI, columns, factors, lateFrom);
  }

  Reading late(int first) {
    return new Reading(time, columns, factors, first);
  }

  Reading scaled(IntPredicate which, double factor) {
    double[] others = factors.clone();
    Arrays.setAll(others, j -> which.test(j) ? factor : factors[j]);
    return new Reading(time, columns, others, lateFrom);
  }

  Reading swapped(int a, int b) {
    int[] others = columns.clone();
    others[a] = columns[b];
    others[b] = columns[a];
    return new Reading(time, others, factors, lateFrom);
  }

  /** Returns some consecutive rows of a log, as they are read. */
  Log of(Log log, int from, int to) {
    double[][] values = new double[to - from][columns.length];
    boolean[][] given = new boolean[to - from][columns.length];
    for (int k = 0; k < values.length; k++) {
      for (int j = 0; j < columns.length; j++) {
        int row = Math.min(log.size() - 1, from + k + (j < lateFrom ? 0 : 1));
        values[k][j] = factors[j] * log.values[row][columns[j]];
        given[k][j] = log.given[row][columns[j]];
      }
    }
    double[] times =
        Arrays.stream(log.times, from, to).map(t -> (t - log.times[from]) * time).toArray();
    return new Log(log.source, times, values, given);
  }

  /** Returns what is wrong with a log that must be read so, each fault with its fix. */
  List<String> faults(List<String> names) {
    List<String> faults = new ArrayList<>();
    if (time != 1) {
      faults.add("the times are in milliseconds; give them in seconds");
    }
    for (int j = 0; j < names.size(); j++) {
      int column = columns[j];
      if (columns[column] != j) {
        faults.add("the column %s holds %s; rename it".formatted(names.get(column), names.get(j)));
      } else if (j < column) {
        faults.add(
            "the columns %s and %s are swapped; exchange their names"
                .formatted(names.get(j), names.get(column)));
      }
    }
    faults.addAll(scaling(names, DEGREE, "in degrees; convert to radians"));
    faults.addAll(
        scaling(
            names,
            MILLI,
            "1000 times too large, as in millimetres for metres; use the problem's units"));
    faults.addAll(scaling(names, -1, "of the wrong sign; use the problem's axes"));
    if (lateFrom < names.size()) {
      faults.add(
          "the inputs are logged a row late; put each beside the state from which it was computed");
    }
    return faults;
  }

  private List<String> scaling(List<String> names, double factor, String fault) {
    List<String> which =
        IntStream.range(0, names.size())
            .filter(j -> factors[j] == factor)
            .mapToObj(names::get)
            .toList();
    return which.isEmpty()
        ? List.of()
        : List.of(String.join(", ", which) + (which.size() == 1 ? " is " : " are ") + fault);
  }
}
