package foreguard.exchange;

import foreguard.internal.points.PointsFile;
import foreguard.internal.points.PointsParser;
import foreguard.internal.points.PointsParser.Kind;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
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
    return new PointsParser(file.toString(), states, Kind.POINTS, warnings)
        .parse(PointsFile.text(file));
  }

  /** As {@link #read}, but a number that is not finite is a bad cell. */
  public static List<double[]> readFinite(Path file, List<String> states, Consumer<String> warnings)
      throws IOException {
    return new PointsParser(file.toString(), states, Kind.FINITE_POINTS, warnings)
        .parse(PointsFile.text(file));
  }
}
