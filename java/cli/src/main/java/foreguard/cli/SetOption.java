package foreguard.cli;

import foreguard.Problem;
import foreguard.cli.input.FileKinds;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** The {@code --set} option. */
final class SetOption {
  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Overrides a key of the problem, such as states.x.points=21. Repeatable.")
  private List<String> settings = new ArrayList<>();

  /** The last value of each key, in the order in which those values were given. */
  Map<String, String> asMap() {
    Map<String, String> overrides = new LinkedHashMap<>();
    for (String setting : settings) {
      int equals = setting.indexOf('=');
      if (equals < 1) {
        throw new InvalidInputException(
            "--set " + setting + ": expected KEY=VALUE, as in --set gamma=1.");
      }
      String key = setting.substring(0, equals).strip();
      overrides.remove(key);
      overrides.put(key, setting.substring(equals + 1));
    }
    return overrides;
  }

  Problem load(Path problem) throws IOException {
    if (FileKinds.isTable(problem)) {
      throw new InvalidInputException(
          problem
              + ": is a table, but this command takes a problem file. To read a table, use query.");
    }
    return Problem.load(problem, asMap());
  }

  BarrierTable table(Path table) throws IOException {
    if (!settings.isEmpty()) {
      throw new InvalidInputException(
          table + ": --set cannot change a finished table. Give it to synthesize instead.");
    }
    return FileKinds.loadTable(table);
  }
}
