package foreguard.cli;

import foreguard.internal.output.Columns;
import foreguard.internal.output.CsvWriter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** The result of {@code solve} and {@code query}: a row a point, as CSV or as one JSON object. */
final class PointReport {
  private final Terminal terminal;
  private final List<String> states;
  private final boolean json;
  private final boolean gradients;
  private final CsvWriter csv;
  private final List<Map<String, Object>> entries = new ArrayList<>();

  PointReport(Terminal terminal, List<String> states, boolean json, boolean gradients)
      throws IOException {
    this.terminal = terminal;
    this.states = states;
    this.json = json;
    this.gradients = gradients;
    csv = new CsvWriter(terminal.out());
    if (!json) {
      var columns = new Columns(states);
      csv.texts(states).text(columns.add("value")).text(columns.add("status"));
      if (gradients) {
        csv.texts(states.stream().map(state -> columns.add("d_" + state)).toList());
      }
      csv.endRow();
    }
  }

  static Map<String, Double> named(List<String> names, double[] values) {
    Map<String, Double> named = new LinkedHashMap<>();
    for (int i = 0; i < values.length; i++) {
      named.put(names.get(i), values[i]);
    }
    return named;
  }

  void add(double[] point, double value, String status, Supplier<double[]> gradient)
      throws IOException {
    if (json) {
      Map<String, Object> entry = new LinkedHashMap<>();
      entry.put("state", named(states, point));
      entry.put("value", value);
      entry.put("status", status);
      if (gradients) {
        entry.put("gradient", named(states, gradient.get()));
      }
      entries.add(entry);
    } else {
      csv.numbers(point)
          .numbers(value)
          .text(status)
          .numbers(gradients ? gradient.get() : new double[0])
          .endRow();
    }
  }

  void finish() throws IOException {
    if (json) {
      terminal.printJson(Map.of("points", entries));
    }
  }
}
