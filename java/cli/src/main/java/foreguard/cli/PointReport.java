package foreguard.cli;

import foreguard.internal.output.CsvWriter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The result of {@code solve} and {@code query}: a row a point, as CSV or as one JSON object. */
final class PointReport {
  private final Terminal terminal;
  private final List<String> states;
  private final boolean json;
  private final CsvWriter csv;
  private final List<Map<String, Object>> entries = new ArrayList<>();

  PointReport(Terminal terminal, List<String> states, boolean json) throws IOException {
    this.terminal = terminal;
    this.states = states;
    this.json = json;
    csv = new CsvWriter(terminal.out());
    if (!json) {
      csv.texts(states).text("value").text("status").endRow();
    }
  }

  static Map<String, Double> named(List<String> names, double[] values) {
    Map<String, Double> named = new LinkedHashMap<>();
    for (int i = 0; i < values.length; i++) {
      named.put(names.get(i), values[i]);
    }
    return named;
  }

  void add(double[] point, double value, String status) throws IOException {
    if (json) {
      Map<String, Object> entry = new LinkedHashMap<>();
      entry.put("state", named(states, point));
      entry.put("value", value);
      entry.put("status", status);
      entries.add(entry);
    } else {
      csv.numbers(point).numbers(value).text(status).endRow();
    }
  }

  void finish() throws IOException {
    if (json) {
      terminal.printJson(Map.of("points", entries));
    }
  }
}
