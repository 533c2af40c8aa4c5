package foreguard.simulation;

import foreguard.Problem;
import foreguard.internal.assumption.NoTerminalSet;
import foreguard.internal.disk.InputFiles;
import foreguard.internal.file.Fields;
import foreguard.internal.file.YamlNode;
import foreguard.internal.modeltapes.ModelCompiler;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** The problem or the finished table that a scenario names. */
record BarrierSource(
    Path file, Map<String, String> overrides, Problem problem, Optional<BarrierTable> table) {
  static BarrierSource read(YamlNode root, Fields top, Path folder, Map<String, String> overrides) {
    Optional<YamlNode> problem = top.optional("problem");
    Optional<YamlNode> table = top.optional("table");
    if (problem.isPresent() == table.isPresent()) {
      throw table.orElse(root).error("give either problem: FILE.yaml or table: FILE.npz, not both");
    }
    Map<String, String> settings = settings(top, overrides);
    YamlNode named = problem.orElseGet(table::orElseThrow);
    Path file = resolve(folder, named);
    if (problem.isPresent()) {
      return new BarrierSource(
          file, settings, named.attempt(() -> Problem.load(file, settings)), Optional.empty());
    }
    if (!settings.isEmpty()) {
      throw named.error(
          settings.equals(NoTerminalSet.OVERRIDE)
              ? "the filter without the solver uses no table; name its problem instead"
              : "set cannot change a finished table; name its problem instead");
    }
    return named.attempt(() -> fromTable(file));
  }

  /** The system comes from the problem's text, which a table saved again by NumPy still has. */
  private static BarrierSource fromTable(Path file) {
    InputFiles.admit(file);
    try {
      BarrierTable table = BarrierTable.load(file);
      Problem problem = Problem.parse(table.problem());
      if (!problem.model().grid().names().equals(table.grid().names())) {
        throw new InvalidInputException(
            file + ": its states are not those of its own problem; synthesize it again");
      }
      return new BarrierSource(
          file,
          Map.of(),
          problem,
          Optional.of(ModelCompiler.complete(table, problem.definition())));
    } catch (IOException e) {
      throw new InvalidInputException(String.valueOf(e.getMessage()), e);
    }
  }

  private static Map<String, String> settings(Fields top, Map<String, String> overrides) {
    Map<String, String> settings =
        top.optional("set").map(Values::overrides).orElseGet(LinkedHashMap::new);
    settings.keySet().removeAll(overrides.keySet());
    settings.putAll(overrides);
    return FilterReader.solver(top).orElse(true) ? settings : NoTerminalSet.after(settings);
  }

  /** A path saved on Windows has backslashes. */
  private static Path resolve(Path folder, YamlNode named) {
    try {
      return folder.resolve(named.text().strip().replace('\\', '/'));
    } catch (InvalidPathException e) {
      throw named.error("this is not a path here (" + e.getReason() + "); rename the file");
    }
  }
}
