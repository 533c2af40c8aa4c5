package foreguard.cli;

import static org.assertj.core.api.Assertions.assertThat;

import foreguard.cli.console.Terminal;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** One run of the command, and what it printed. */
record Invocation(int status, String out, String err) {
  static Invocation of(Object... arguments) {
    var out = new StringWriter();
    var err = new StringWriter();
    String[] words = Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
    int status = Main.run(new Terminal(out, err, false), words);
    return new Invocation(status, out.toString(), err.toString());
  }

  /** Prepares the command in a JVM of its own. */
  static ProcessBuilder process(List<String> jvmOptions, Object... arguments) {
    var command = new ArrayList<String>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    command.addAll(jvmOptions);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
    return new ProcessBuilder(command);
  }

  static List<CSVRecord> parseCsv(String text) throws IOException {
    try (var parser = CSVParser.parse(text, CSVFormat.DEFAULT.builder().setHeader().get())) {
      return parser.getRecords();
    }
  }

  static double number(CSVRecord row, String column) {
    return Double.parseDouble(row.get(column).replace("inf", "Infinity").replace("nan", "NaN"));
  }

  Invocation succeeded() {
    assertThat(status).as(err).isZero();
    return this;
  }

  void wasRefused(String... messageParts) {
    assertThat(status).as(err).isEqualTo(2);
    assertThat(out).isEmpty();
    assertThat(err).contains("error: ").contains(messageParts).doesNotContain("Exception", "\tat ");
  }

  List<CSVRecord> rows() throws IOException {
    return parseCsv(succeeded().out);
  }

  /** Parses the output with a YAML parser, so not with the library that wrote it. */
  @SuppressWarnings("unchecked")
  Map<String, Object> json() {
    assertThat(out.lines()).hasSize(1);
    return (Map<String, Object>) new Load(LoadSettings.builder().build()).loadFromString(out);
  }
}
