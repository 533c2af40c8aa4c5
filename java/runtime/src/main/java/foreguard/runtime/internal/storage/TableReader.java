package foreguard.runtime.internal.storage;

import foreguard.runtime.Grid;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.geometry.Geometry;
import foreguard.runtime.internal.grid.NodeStore;
import foreguard.runtime.internal.model.ModelTapes;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** Reads table files, whether Foreguard or NumPy wrote them. */
public final class TableReader {
  private static final int NEWEST_FORMAT = 4;
  private static final String FIX = "; use an intact table, or synthesize it again";

  /** A step of reading, whose complaints are about the file's content. */
  @FunctionalInterface
  private interface Step<T> {
    T run() throws IOException;
  }

  private TableReader() {}

  /** Reads a table. Every size is checked before the nodes are allocated. */
  public static TableData read(Path file) throws IOException {
    checkReadable(file);
    try (ZipFile zip = withFix(() -> openArchive(file))) {
      return read(new NpzReader(zip, Files.size(file)));
    } catch (InvalidInputException e) {
      throw new InvalidInputException(file + ": " + e.getMessage(), e);
    } catch (OutOfMemoryError e) {
      throw new InvalidInputException(
          file + ": it does not fit under the Java heap limit; raise the limit with -Xmx", e);
    }
  }

  private static TableData read(NpzReader npz) throws IOException {
    checkVersion(withFix(() -> npz.integer("format_version")));
    Grid grid = withFix(() -> GridArrays.read(npz));
    String problem = withFix(() -> npz.string("problem"));
    Optional<ModelTapes> plant = withFix(() -> ModelArrays.read(npz, grid.dimension()));
    Geometry geometry = withFix(() -> GeometryArrays.read(npz, grid.names(), plant.isPresent()));
    NodeStore nodes = NodeStore.allocate(grid);
    return withFix(
        () -> {
          NodeArrays.read(npz, grid, nodes);
          return new TableData(grid, nodes, problem, plant, geometry, robustErrors(npz, grid));
        });
  }

  private static RobustErrors robustErrors(NpzReader npz, Grid grid) throws IOException {
    return npz.has("overstatement") || npz.has("sway")
        ? new RobustErrors(
            npz.number("overstatement"), npz.number("sway"), LocalOverstatement.read(npz, grid))
        : RobustErrors.NONE;
  }

  private static void checkReadable(Path file) throws IOException {
    if (!Files.exists(file)) {
      throw new NoSuchFileException(file.toString(), null, "no such file; check the path");
    }
    if (!Files.isRegularFile(file)) {
      throw new InvalidInputException(file + ": it is not a regular file; name a .npz table");
    }
    if (!Files.isReadable(file)) {
      throw new AccessDeniedException(file.toString(), null, "permission to read it is denied");
    }
  }

  private static ZipFile openArchive(Path file) throws IOException {
    try {
      return new ZipFile(file.toFile());
    } catch (ZipException | EOFException e) {
      throw new InvalidInputException("it is not a .npz archive, or it is cut off or corrupt", e);
    }
  }

  private static void checkVersion(int version) {
    if (version > NEWEST_FORMAT) {
      throw new InvalidInputException(
          "its format version is %s, newer than the %s that this release reads; upgrade Foreguard"
              .formatted(version, NEWEST_FORMAT));
    }
    if (version < 1) {
      throw new InvalidInputException("there is no format version " + version + FIX);
    }
  }

  private static <T> T withFix(Step<T> step) throws IOException {
    try {
      return step.run();
    } catch (InvalidInputException e) {
      throw new InvalidInputException(e.getMessage() + FIX, e);
    } catch (IllegalArgumentException e) {
      // The JDK's zip reader reports malformed names and comments in this way.
      throw new InvalidInputException("the archive is corrupt" + FIX, e);
    }
  }
}
