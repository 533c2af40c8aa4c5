package foreguard.cli.input;

import foreguard.internal.disk.InputFiles;
import foreguard.internal.disk.OutputFile;
import foreguard.internal.expr.Names;
import foreguard.internal.file.Yaml;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;

/** Tells tables, problems and scenarios apart, for the commands and for the Python package. */
public final class FileKinds {
  private static final Set<String> PROBLEM_ENDINGS = Set.of("yaml", "yml", "json");
  private static final Set<String> OTHER_ENDINGS = Set.of("csv", "mat", "c", "png", "svg", "gif");
  private static final List<String> SCENARIO_KEYS = List.of("problem", "table", "baseline");

  private FileKinds() {}

  /** A table is a ZIP archive under any name. A pipe is not looked into, since that drains it. */
  public static boolean isTable(Path file) throws IOException {
    InputFiles.admit(file);
    boolean named = OutputFile.extension(file).equals("npz");
    if (named || !Files.isRegularFile(file)) {
      return named;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return in.read() == 'P' && in.read() == 'K' && in.read() == 3;
    }
  }

  /** Tells a scenario from a table or a problem. */
  public static boolean isScenario(Path file) throws IOException {
    if (isTable(file)) {
      return false;
    }
    if (!Files.isRegularFile(file)) {
      throw new InvalidInputException(
          file + ": is not a regular file, so its kind cannot be told. Save it to a file first.");
    }
    return hasScenarioKey(Yaml.load(file).children().keySet());
  }

  public static boolean hasScenarioKey(Collection<String> keys) {
    return keys.stream().anyMatch(key -> Names.match(key, SCENARIO_KEYS).isPresent());
  }

  public static BarrierTable loadTable(Path file) throws IOException {
    if (!isTable(file) && PROBLEM_ENDINGS.contains(OutputFile.extension(file))) {
      throw new InvalidInputException(
          file
              + ": is not a table. Make one from a problem with synthesize, or get single values"
              + " with solve.");
    }
    return BarrierTable.load(file);
  }

  /** Refuses a name under which a table would pass for something else, and perhaps replace it. */
  public static void requireTableOutput(Path output) throws IOException {
    InputFiles.reserve(output);
    String ending = OutputFile.extension(output);
    if (PROBLEM_ENDINGS.contains(ending) || OTHER_ENDINGS.contains(ending)) {
      throw new InvalidInputException(
          output
              + ": a table is a .npz file. Name it so; export and plot make other formats from it.");
    }
    OutputFile.requireWritable(output);
  }

  /** Refuses a place or a name that does not suit a problem that Foreguard writes. */
  public static void requireProblemOutput(Path output) throws IOException {
    OutputFile.requireWritable(output);
    if (!Set.of("yaml", "yml").contains(OutputFile.extension(output))) {
      throw new InvalidInputException(
          output + ": a problem is written as YAML. Give a name that ends in .yaml.");
    }
  }

  /** Refuses a place or a name that does not suit a failure of verify. */
  public static void requireScenarioOutput(Path output) throws IOException {
    OutputFile.requireWritable(output);
    if (!Set.of("yaml", "yml").contains(OutputFile.extension(output))) {
      throw new InvalidInputException(
          output + ": a failure is written as a scenario. Give a name that ends in .yaml.");
    }
  }
}
