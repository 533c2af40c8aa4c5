package foreguard.internal.points;

import foreguard.internal.disk.InputFiles;
import foreguard.internal.file.TextFile;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads the text of a points file or a log. */
public final class PointsFile {
  private static final int MAX_BYTES = 256 << 20;

  private PointsFile() {}

  public static String text(Path file) throws IOException {
    InputFiles.admit(file);
    if (Files.size(file) <= MAX_BYTES) {
      try (InputStream in = Files.newInputStream(file)) {
        byte[] bytes = in.readNBytes(MAX_BYTES + 1);
        if (bytes.length <= MAX_BYTES) {
          String text = TextFile.decode(bytes);
          if (text.indexOf(0) >= 0) {
            throw new InvalidInputException(
                file + ": holds zero bytes, so it is not plain text. Save it as CSV in UTF-8.");
          }
          return text;
        }
      }
    }
    throw new InvalidInputException(
        file + ": is larger than the limit of 256 MiB for a points file. Split it.");
  }
}
