package foreguard.cli;

import foreguard.internal.disk.InputFiles;
import foreguard.internal.disk.OutputFile;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;

/** Tells tables from the other files that a command is given. */
final class Inputs {
  private static final Set<String> PROBLEM_ENDINGS = Set.of("yaml", "yml", "json");
  private static final Set<String> OTHER_ENDINGS = Set.of("csv", "mat", "png", "svg", "gif");

  private Inputs() {}

  /** A table is a ZIP archive under any name. A pipe is not looked into, since that drains it. */
  static boolean isTable(Path file) throws IOException {
    InputFiles.admit(file);
    if (OutputFile.extension(file).equals("npz")) {
      return true;
    }
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return in.read() == 'P' && in.read() == 'K' && in.read() == 3;
    }
  }

  static BarrierTable table(Path file) throws IOException {
    if (!isTable(file) && PROBLEM_ENDINGS.contains(OutputFile.extension(file))) {
      throw new InvalidInputException(
          file
              + ": is not a table. Make one from a problem with synthesize, or get single values"
              + " with solve.");
    }
    return BarrierTable.load(file);
  }

  /** Refuses a name under which a table would pass for something else, and perhaps replace it. */
  static void requireTableName(Path output) {
    String ending = OutputFile.extension(output);
    if (PROBLEM_ENDINGS.contains(ending) || OTHER_ENDINGS.contains(ending)) {
      throw new InvalidInputException(
          output
              + ": a table is a .npz file. Name it so; export and plot make other formats from it.");
    }
  }
}
