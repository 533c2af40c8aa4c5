package foreguard.runtime.internal.storage;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;

/** Replaces a file so that a reader, even after a crash, sees all of the old or all of the new. */
public final class AtomicFile {
  /** What to put in a file. */
  @FunctionalInterface
  public interface Content {
    /** Writes the content. It may close the stream, and need not. */
    void writeTo(OutputStream out) throws IOException;
  }

  private AtomicFile() {}

  /**
   * Writes to a temporary name beside the file, and then renames. A symbolic link is followed. A
   * device or a pipe is written to directly, since a rename would remove it.
   */
  public static void write(Path file, Content content) throws IOException {
    try {
      if (!Files.exists(file)) {
        replace(file.toAbsolutePath(), content);
      } else if (Files.isRegularFile(file)) {
        replace(file.toRealPath(), content);
      } else {
        try (OutputStream out = Files.newOutputStream(file)) {
          content.writeTo(out);
        }
      }
    } catch (IOException e) {
      throw new IOException(file + ": cannot be written: " + explain(e, file), e);
    }
  }

  private static void replace(Path file, Content content) throws IOException {
    if (Files.exists(file) && !Files.isWritable(file)) {
      throw new AccessDeniedException(file.toString());
    }
    removeLeftovers(file);
    try (TemporaryFile temporary = TemporaryFile.beside(file)) {
      content.writeTo(temporary.out);
      temporary.force();
      copyPermissions(file, temporary.path);
      Files.move(temporary.path, file, ATOMIC_MOVE);
    }
  }

  /** Deletes what killed writes left in a file's folder. Every write begins with this. */
  private static void removeLeftovers(Path file) {
    TemporaryFile.removeAbandoned(file.toAbsolutePath().resolveSibling("."));
  }

  private static void copyPermissions(Path from, Path to) throws IOException {
    if (Files.exists(from)
        && Files.getFileAttributeView(from, PosixFileAttributeView.class) != null) {
      var permissions = Files.getPosixFilePermissions(from);
      if (!permissions.equals(Files.getPosixFilePermissions(to))) {
        Files.setPosixFilePermissions(to, permissions);
      }
    }
  }

  private static String explain(IOException failure, Path file) {
    if (Files.isDirectory(file)) {
      return "it is a folder; name a file";
    }
    if (failure instanceof NoSuchFileException) {
      return "its folder does not exist; create it, or choose another";
    }
    if (failure instanceof AccessDeniedException) {
      return "permission is denied; choose a place that you may write to";
    }
    return failure.getMessage()
        + "; free some space, or choose another place. Any older file is untouched";
  }
}
