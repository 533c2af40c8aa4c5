package foreguard.cli;

import foreguard.cli.console.Terminal;
import foreguard.cli.input.Assignments;
import foreguard.exchange.Points;
import foreguard.internal.output.Columns;
import foreguard.internal.output.CsvWriter;
import foreguard.internal.output.Json;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say at which states to work, and the report of the results there. */
final class PointOptions {
  @Option(
      names = "--at",
      paramLabel = "STATE=VALUE,...",
      description = "A point, such as x=-10,y=0,psi=pi/2. Repeatable.")
  private List<String> typed = new ArrayList<>();

  @Option(
      names = "--points",
      paramLabel = "FILE.csv",
      description = "A file of points, whose header names the states.")
  private @Nullable Path file;

  @Option(names = "--gradient", description = "Also prints the value's derivative by each state.")
  private boolean gradient;

  @Option(names = "--json", description = "Prints one JSON object instead of CSV.")
  private boolean json;

  /** What a command found at a point. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Result(double[] state, double value, String status, Supplier<double[]> gradient) {}

  List<double[]> read(List<String> states, boolean finiteOnly, Terminal terminal)
      throws IOException {
    if (typed.isEmpty() == (file == null)) {
      throw new InvalidInputException(
          "give either --at %s=0 or --points FILE.csv, but not both."
              .formatted(String.join("=0,", states)));
    }
    if (file != null) {
      return finiteOnly
          ? Points.readFinite(file, states, terminal::warn)
          : Points.read(file, states, terminal::warn);
    }
    return typed.stream().map(text -> parse(text, states, finiteOnly)).toList();
  }

  void print(List<String> states, Stream<Result> results, Terminal terminal) throws IOException {
    if (json) {
      var points = results.map(result -> asJson(states, result)).toList();
      terminal.print(new Json().put("points", points).text());
      return;
    }
    List<String> slopes = gradient ? states : List.of();
    var columns = new Columns(states);
    var csv = new CsvWriter(terminal.out());
    csv.texts(states).text(columns.add("value")).text(columns.add("status"));
    csv.texts(slopes.stream().map(state -> columns.add("d_" + state)).toList()).endRow();
    for (var rows = results.iterator(); rows.hasNext(); ) {
      Result row = rows.next();
      csv.numbers(row.state).numbers(row.value).text(row.status);
      csv.numbers(gradient ? row.gradient.get() : new double[0]).endRow();
    }
  }

  private Json asJson(List<String> states, Result result) {
    Json entry = new Json().put("state", Json.named(states, result.state));
    entry.put("value", result.value).put("status", result.status);
    return gradient ? entry.put("gradient", Json.named(states, result.gradient.get())) : entry;
  }

  private static double[] parse(String text, List<String> states, boolean finiteOnly) {
    Map<String, Double> values = Assignments.parse("--at", text, states);
    double[] point = new double[states.size()];
    for (int i = 0; i < point.length; i++) {
      Double value = values.get(states.get(i));
      if (value == null) {
        throw new InvalidInputException(
            "--at %s: %s has no value. Give every state: %s."
                .formatted(text, states.get(i), String.join(", ", states)));
      }
      if (finiteOnly && !Double.isFinite(value)) {
        throw new InvalidInputException(
            "--at " + text + ": " + states.get(i) + " is not finite. Give a number.");
      }
      point[i] = value;
    }
    return point;
  }
}
