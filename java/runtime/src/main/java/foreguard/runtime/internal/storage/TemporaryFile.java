package foreguard.runtime.internal.storage;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;

/**
 * A file that is being written. It is locked while its process lives, so any other can tell one
 * that a killed process has left. Closing deletes it, unless it has been moved.
 */
final class TemporaryFile implements Closeable {
  private static final int BUFFER_BYTES = 1 << 16;
  private static final Pattern NAME = Pattern.compile("foreguard-[0-9a-f]{8}-[0-9a-f]+\\.tmp");

  /** This process must not try its own locks, since closing any channel of a file releases them. */
  private static final Set<String> OWN_NAMES = ConcurrentHashMap.newKeySet();

  final Path path;

  /** Closing this only flushes it, so that the lock is kept. */
  final OutputStream out;

  private final FileChannel channel;

  private TemporaryFile(Path path) throws IOException {
    this.path = path;
    channel = FileChannel.open(path, CREATE_NEW, WRITE);
    out =
        new BufferedOutputStream(Channels.newOutputStream(channel), BUFFER_BYTES) {
          @Override
          public void close() throws IOException {
            flush();
          }
        };
    path.toFile().deleteOnExit();
  }

  static TemporaryFile beside(Path file) throws IOException {
    while (true) {
      var random = ThreadLocalRandom.current();
      String name = "foreguard-%08x-%x.tmp".formatted(random.nextInt(), random.nextLong());
      OWN_NAMES.add(name);
      var temporary = new TemporaryFile(file.resolveSibling(name));
      if (temporary.lock()) {
        return temporary;
      }
      temporary.close();
    }
  }

  /** Returns false if another process took the file for abandoned before it could be locked. */
  private boolean lock() {
    try {
      return channel.tryLock() != null && Files.exists(path);
    } catch (IOException noLocksHere) {
      return true;
    }
  }

  /** Puts all that was written on the disk. */
  void force() throws IOException {
    out.flush();
    channel.force(true);
  }

  @Override
  public void close() throws IOException {
    try (channel) {
      Files.deleteIfExists(path);
    } finally {
      OWN_NAMES.remove(String.valueOf(path.getFileName()));
    }
  }

  /** Deletes the abandoned files of a folder, as far as it may. */
  static void removeAbandoned(Path folder) {
    try (var files = Files.newDirectoryStream(folder, TemporaryFile::isAnothers)) {
      files.forEach(TemporaryFile::removeUnlessLocked);
    } catch (IOException | DirectoryIteratorException unlisted) {
      // A folder may allow writing and not listing.
    }
  }

  private static boolean isAnothers(Path file) {
    String name = String.valueOf(file.getFileName());
    return NAME.matcher(name).matches()
        && !OWN_NAMES.contains(name)
        && Files.isRegularFile(file, NOFOLLOW_LINKS);
  }

  private static void removeUnlessLocked(Path file) {
    try (FileChannel abandoned = FileChannel.open(file, WRITE)) {
      if (abandoned.tryLock() != null) {
        Files.delete(file);
      }
    } catch (IOException | OverlappingFileLockException notOurs) {
      // It is another user's, has gone already, or is in use under another class loader.
    }
  }
}
