package foreguard.exchange;

import foreguard.internal.disk.InputFiles;
import foreguard.internal.file.TextFile;
import foreguard.internal.points.PointsParser;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/**
 * Reads states from a CSV file whose header names them, in any order and letter case. Other columns
 * are ignored. Cells may be separated by commas, semicolons, tabs or spaces, and numbers may have
 * decimal commas. A cell that is bad or in doubt gives an {@link InvalidInputException} with its
 * row and column.
 */
public final class Points {
  private static final int MAX_BYTES = 256 << 20;

  private Points() {}

  /**
   * Returns a point for each row, with its entries in the order of {@code states}. {@code nan} and
   * {@code inf} are read as such.
   *
   * @param warnings is told of each comment that was skipped below the header, and of a row that
   *     looks like a total
   */
  public static List<double[]> read(Path file, List<String> states, Consumer<String> warnings)
      throws IOException {
    return new PointsParser(file.toString(), states, false, warnings).parse(text(file));
  }

  /** As {@link #read}, but a number that is not finite is a bad cell. */
  public static List<double[]> readFinite(Path file, List<String> states, Consumer<String> warnings)
      throws IOException {
    return new PointsParser(file.toString(), states, true, warnings).parse(text(file));
  }

  private static String text(Path file) throws IOException {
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
