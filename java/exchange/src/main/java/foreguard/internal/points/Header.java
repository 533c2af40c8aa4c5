package foreguard.internal.points;

import foreguard.internal.output.CsvWriter;
import foreguard.runtime.InvalidInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** One reading of a line as the header of a points file: which column holds which state. */
final class Header {
  /** A log's columns may have a unit, as in "x [m]", and its time another name. */
  private static final Pattern UNIT = Pattern.compile(" ?[(\\[][^()\\[\\]]*[)\\]]$");

  private static final List<String> TIME_WORDS =
      List.of("time", "timestamp", "stamp", "time_s", "t_s", "seconds");

  final Separator separator;

  /** The names, without the unnamed columns that a trailing separator leaves. */
  final List<String> columns;

  private final List<String> states;

  Header(String line, Separator separator, List<String> states, boolean log) {
    this.separator = separator;
    this.states = states;
    columns = new ArrayList<>(separator.split(line.replaceFirst("^ *[#%]+ *", "")));
    while (!columns.isEmpty() && columns.get(columns.size() - 1).isEmpty()) {
      columns.remove(columns.size() - 1);
    }
    Map<String, String> unescaped = new HashMap<>();
    states.forEach(state -> unescaped.put(CsvWriter.escaped(state), state));
    columns.replaceAll(column -> unescaped.getOrDefault(column, column));
    if (log) {
      columns.replaceAll(column -> UNIT.matcher(column).replaceFirst(""));
      for (String word : TIME_WORDS) {
        if (columnsOf(states.get(0)).isEmpty() && StateNames.match(word, states).isEmpty()) {
          columns.replaceAll(column -> column.equalsIgnoreCase(word) ? states.get(0) : column);
        }
      }
    }
  }

  List<String> missingStates() {
    return states.stream().filter(state -> columnsOf(state).isEmpty()).toList();
  }

  /** The column of each state, for a header with none missing. */
  int[] stateColumns(String place) {
    int[] found = new int[states.size()];
    for (int i = 0; i < found.length; i++) {
      List<Integer> matches = columnsOf(states.get(i));
      if (matches.size() > 1) {
        throw new InvalidInputException(
            "%s: columns %s and %s both name the state %s. Rename or remove one."
                .formatted(place, matches.get(0) + 1, matches.get(1) + 1, states.get(i)));
      }
      found[i] = matches.get(0);
    }
    return found;
  }

  /** Exact names win, so that a column V beside the state v is just another column. */
  private List<Integer> columnsOf(String state) {
    List<Integer> named =
        IntStream.range(0, columns.size())
            .filter(column -> StateNames.match(columns.get(column), states).equals(List.of(state)))
            .boxed()
            .toList();
    List<Integer> exact = named.stream().filter(c -> columns.get(c).equals(state)).toList();
    return exact.isEmpty() ? named : exact;
  }
}
