package foreguard.internal.checkpoint;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A file that one run has to itself. The system drops the lock when the process ends, however it
 * ends, so there is never a stale lock to remove.
 *
 * <p>It is a {@link RandomAccessFile} because an interrupt would close a channel, just when the
 * last finished batches are to be written.
 */
final class LockedFile implements Closeable {
  /** POSIX drops a process's lock when it closes any handle on the file, so none opens twice. */
  private static final Set<Object> HELD = ConcurrentHashMap.newKeySet();

  private final Object identity;
  private final RandomAccessFile file;

  private LockedFile(Object identity, RandomAccessFile file) {
    this.identity = identity;
    this.file = file;
  }

  /** Opens or creates the file, and returns nothing if another run has it. */
  static Optional<LockedFile> tryOpen(Path path) throws IOException {
    Object identity = createOrFind(path);
    if (!HELD.add(identity)) {
      return Optional.empty();
    }
    RandomAccessFile file = null;
    boolean locked = false;
    try {
      file = new RandomAccessFile(path.toFile(), "rw");
      // A run that was just finishing may have deleted the file between the opening and the lock.
      locked = file.getChannel().tryLock() != null && identity.equals(identityOf(path));
      return locked ? Optional.of(new LockedFile(identity, file)) : Optional.empty();
    } catch (NoSuchFileException deleted) {
      return Optional.empty();
    } finally {
      if (!locked) {
        release(identity, file);
      }
    }
  }

  private static Object createOrFind(Path path) throws IOException {
    synchronized (HELD) {
      try {
        return identityOf(Files.createFile(path));
      } catch (FileAlreadyExistsException exists) {
        return identityOf(path);
      }
    }
  }

  private static Object identityOf(Path path) throws IOException {
    BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
    if (!attributes.isRegularFile()) {
      throw new IOException("it is not a regular file");
    }
    return Objects.requireNonNullElse(attributes.fileKey(), path.toRealPath());
  }

  private static void release(Object identity, @Nullable Closeable file) throws IOException {
    try (file) {
      // Closing drops the lock.
    } finally {
      HELD.remove(identity);
    }
  }

  RandomAccessFile file() {
    return file;
  }

  @Override
  public void close() throws IOException {
    release(identity, file);
  }
}
