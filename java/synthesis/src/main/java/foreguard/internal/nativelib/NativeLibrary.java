package foreguard.internal.nativelib;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/**
 * Loads the native solver and the IPOPT that is bundled with it.
 *
 * <p>The libraries are unpacked from the jar into the user's cache or, failing that, a temporary
 * folder. The system property {@value #OVERRIDE} names a folder to use instead: the libraries in it
 * are loaded, and if it has none, the jar's are unpacked below it.
 */
public final class NativeLibrary {
  private static final String OVERRIDE = "foreguard.native.dir";
  private static final String LIBRARY = "libforeguard.so";

  private static final String WITHOUT =
      "The online filter runs without it under solver(false), which is solver=False in Python and"
          + " --no-solver on the command line. In Java, read the problem with terminal: none.";

  private static volatile boolean loaded;

  private NativeLibrary() {}

  /**
   * Loads the libraries unless that is done. Call it before using a generated binding: a failure
   * inside a class initializer is explained only the first time.
   *
   * @throws UnsatisfiedLinkError with the cause and the fix, if they cannot be loaded
   */
  public static void load() {
    if (!loaded) {
      loadOnce();
    }
  }

  private static synchronized void loadOnce() {
    if (loaded) {
      return;
    }
    requireSupportedPlatform();
    String override = System.getProperty(OVERRIDE, "");
    List<Attempt> attempts =
        override.isBlank()
            ? List.of(() -> loadUnpackedBelow(userCache()), NativeLibrary::loadTemporaryCopy)
            : List.of(() -> loadOverride(Path.of(override)));
    var failures = new ArrayList<Throwable>();
    for (Attempt attempt : attempts) {
      try {
        attempt.run();
        loaded = true;
        return;
      } catch (IOException | UnsatisfiedLinkError failure) {
        failures.add(failure);
      }
    }
    throw explain(failures);
  }

  private static void requireSupportedPlatform() {
    String system = System.getProperty("os.name");
    String processor = System.getProperty("os.arch");
    if (!system.equals("Linux") || !List.of("amd64", "x86_64").contains(processor)) {
      throw new UnsatisfiedLinkError(
          ("The solver runs on Linux x86-64 only, and this is %s %s. Synthesize on such a machine"
                  + " and copy the table here: queries and the safety filter run on any platform. "
                  + WITHOUT)
              .formatted(system, processor));
    }
  }

  private static void loadOverride(Path folder) throws IOException {
    if (Files.exists(folder.resolve(LIBRARY))) {
      loadFrom(folder);
    } else {
      loadUnpackedBelow(folder);
    }
  }

  private static void loadUnpackedBelow(Path parent) throws IOException {
    Bundle bundle = Bundle.read();
    Path folder = parent.resolve("native-" + bundle.digest());
    bundle.unpack(folder);
    loadFrom(folder);
  }

  private static void loadTemporaryCopy() throws IOException {
    Bundle bundle = Bundle.read();
    Path folder = Files.createTempDirectory("foreguard-native-");
    try {
      bundle.unpack(folder);
      loadFrom(folder);
    } finally {
      try {
        bundle.delete(folder);
      } catch (IOException inUse) {
        // A network file system keeps a mapped file, and so its folder, until the process ends.
        folder.toFile().deleteOnExit();
      }
    }
  }

  private static void loadFrom(Path folder) throws IOException {
    Path library = folder.resolve(LIBRARY).toAbsolutePath();
    try {
      System.load(library.toString());
    } catch (UnsatisfiedLinkError failure) {
      if (!String.valueOf(failure.getMessage()).contains("another classloader")) {
        throw failure;
      }
      // The JVM binds a file to one class loader, so each further one takes a copy.
      Path copy = Files.copy(library, library.resolveSibling(UUID.randomUUID() + ".so"));
      try {
        System.load(copy.toString());
      } finally {
        Files.delete(copy);
      }
    }
  }

  private static Path userCache() throws IOException {
    String configured = System.getenv().getOrDefault("XDG_CACHE_HOME", "");
    Path cache =
        configured.isEmpty()
            ? Path.of(System.getProperty("user.home"), ".cache")
            : Path.of(configured);
    if (!cache.isAbsolute()) {
      throw new IOException("the user has no home folder");
    }
    return cache.resolve("foreguard");
  }

  private static UnsatisfiedLinkError explain(List<Throwable> failures) {
    var message = new StringBuilder("The native solver cannot be loaded:\n");
    for (Throwable failure : failures) {
      String cause =
          failure instanceof IOException ? "cannot unpack it: " + failure : failure.getMessage();
      message.append("  ").append(cause).append('\n');
    }
    message.append(fixFor(message.toString())).append(' ').append(WITHOUT);
    var error = new UnsatisfiedLinkError(message.toString());
    failures.forEach(error::addSuppressed);
    return error;
  }

  private static String fixFor(String causes) {
    if (causes.contains("GLIBC") || causes.contains("libstdc++") || causes.contains("ld-linux")) {
      return "It needs %s. Synthesize on a newer system, and copy the table.".formatted(needs());
    }
    return "Name an empty folder that is writable and not mounted noexec with -D"
        + OVERRIDE
        + "=FOLDER (for the foreguard command, in FOREGUARD_OPTS).";
  }

  private static String needs() {
    try {
      return Bundle.read().needs();
    } catch (IOException noBundle) {
      return "a newer glibc and libstdc++";
    }
  }

  private interface Attempt {
    void run() throws IOException;
  }
}
