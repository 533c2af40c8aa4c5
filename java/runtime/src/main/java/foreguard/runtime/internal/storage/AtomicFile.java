package foreguard.runtime.internal.storage;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.concurrent.ThreadLocalRandom;

/** Replaces a file so that a reader, even after a crash, sees all of the old or all of the new. */
public final class AtomicFile {
  private static final int BUFFER_BYTES = 1 << 16;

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
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    Path temporary = file.resolveSibling(temporaryPrefix(file) + unique + ".tmp");
    try {
      Files.createFile(temporary).toFile().deleteOnExit();
      try (OutputStream out =
          new BufferedOutputStream(Files.newOutputStream(temporary), BUFFER_BYTES)) {
        content.writeTo(out);
      }
      try (FileChannel channel = FileChannel.open(temporary, WRITE)) {
        channel.force(true);
      }
      copyPermissions(file, temporary);
      Files.move(temporary, file, ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(temporary);
    }
  }

  private static String temporaryPrefix(Path file) {
    return "foreguard-%08x-".formatted(String.valueOf(file.getFileName()).hashCode());
  }

  /** Deletes what killed writes of a file left behind. No write of it may be under way. */
  public static void removeLeftovers(Path file) throws IOException {
    Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
    Path folder = target.resolveSibling(".");
    try (var leftovers = Files.newDirectoryStream(folder, temporaryPrefix(target) + "*.tmp")) {
      for (Path leftover : leftovers) {
        Files.deleteIfExists(leftover);
      }
    }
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
