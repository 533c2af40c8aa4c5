package foreguard.internal.checkpoint;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.file.AtomicFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** The place where a table will be saved, tried out before hours are spent on the table. */
public final class OutputFile {
  private final Path path;
  private final Path folder;

  private OutputFile(Path path, Path folder) {
    this.path = path;
    this.folder = folder;
  }

  /**
   * Returns the output at this path, without touching a file that is already there.
   *
   * @throws InvalidInputException if a table could not be saved there
   */
  public static OutputFile at(Path path) {
    Path folder = path.toAbsolutePath().getParent();
    if (folder == null || Files.isDirectory(path)) {
      throw unwritable(path, "it is a folder", "name a file, such as table.npz");
    }
    if (!Files.isDirectory(folder)) {
      throw unwritable(path, "there is no folder " + folder, "create it, or choose another");
    }
    if (Files.exists(path) && !(Files.isRegularFile(path) && Files.isWritable(path))) {
      throw unwritable(path, "it is read-only or not a regular file", "choose another name");
    }
    try {
      Files.delete(Files.createTempFile(folder, ".foreguard", ".probe"));
    } catch (IOException e) {
      throw unwritable(path, reason(e), "choose a folder that you can write to");
    }
    return new OutputFile(path, folder);
  }

  /** Refuses a checkpoint at the table's own path, where each would destroy the other. */
  public void requireApartFrom(Path checkpoint) {
    if (checkpoint.toAbsolutePath().normalize().equals(path.toAbsolutePath().normalize())) {
      throw unwritable(path, "it is also the checkpoint", "give the two different names");
    }
  }

  /** Warns of a disk that now lacks the room for a table of this size and its checkpoint. */
  public List<String> warnings(long tableBytes) {
    long free = folder.toFile().getUsableSpace();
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
      AtomicFile.removeLeftovers(path);
      table.save(path);
    } catch (IOException e) {
      throw new UncheckedIOException(
          "%s. The work is kept in %s; run again to save it".formatted(e.getMessage(), checkpoint),
          e);
    }
  }

  private static InvalidInputException unwritable(Path path, String cause, String fix) {
    return new InvalidInputException(
        "%s: cannot write the table here (%s); %s".formatted(path, cause, fix));
  }

  /** Returns the cause in words. Java gives only the path as the message of some failures. */
  static String reason(IOException failure) {
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (failure instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    String reason =
        failure instanceof FileSystemException system ? system.getReason() : failure.getMessage();
    return Objects.requireNonNullElse(reason, failure.toString());
  }
}
