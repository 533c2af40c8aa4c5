package foreguard.cli;

import foreguard.internal.output.FileErrors;
import foreguard.internal.output.OutputFile;
import foreguard.runtime.BarrierTable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Opens the file that a command works on. */
final class Inputs {
  private Inputs() {}

  /** A table is a ZIP archive under any name. A pipe is not looked into, since that drains it. */
  static boolean isTable(Path file) throws IOException {
    FileErrors.requireReadable(file);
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
    FileErrors.requireReadable(file);
    return BarrierTable.load(file);
  }
}
