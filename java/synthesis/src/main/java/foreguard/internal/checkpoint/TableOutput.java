package foreguard.internal.checkpoint;

import foreguard.internal.disk.FileErrors;
import foreguard.internal.disk.OutputFile;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The place where a table will be saved, tried out before hours are spent on the table. */
public final class TableOutput {
  private final Path path;

  private TableOutput(Path path) {
    this.path = path;
  }

  /**
   * Returns the output at this path, without touching a file that is already there.
   *
   * @throws InvalidInputException if a table could not be saved there
   */
  public static TableOutput at(Path path) {
    try {
      OutputFile.requireWritable(path);
    } catch (IOException e) {
      throw OutputFile.unwritable(path, FileErrors.cause(e), "Choose another name");
    }
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw OutputFile.unwritable(path, "it is not a regular file", "Choose another name");
    }
    return new TableOutput(path);
  }

  /** Refuses a checkpoint at the table's own path, where each would destroy the other. */
  public void requireApartFrom(Path checkpoint) {
    if (checkpoint.toAbsolutePath().normalize().equals(path.toAbsolutePath().normalize())) {
      throw OutputFile.unwritable(path, "it is also the checkpoint", "Name the two differently");
    }
  }

  /** Warns of a disk that now lacks the room for a table of this size and its checkpoint. */
  public List<String> warnings(long tableBytes) {
    long free = path.toAbsolutePath().resolveSibling(".").toFile().getUsableSpace();
    long needed = tableBytes * 9 / 4;
    // Some file systems report no figure, as 0.
    if (free == 0 || free >= needed) {
      return List.of();
    }
    return List.of(
        "%s: the disk has %s kB free, and the table and its checkpoint need about %s kB; make room"
            .formatted(path, free / 1000, needed / 1000));
  }

  /** Saves a table, in place of what a killed save left. The caller holds the checkpoint's lock. */
  public void save(BarrierTable table, Path checkpoint) {
    try {
      table.save(path);
    } catch (IOException e) {
      throw new UncheckedIOException(
          "%s. The work is kept in %s; run again to save it".formatted(e.getMessage(), checkpoint),
          e);
    }
  }
}
