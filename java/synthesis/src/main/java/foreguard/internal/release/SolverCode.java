package foreguard.internal.release;

import foreguard.runtime.BarrierTable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.ZipFile;

/** Tells builds of the solver apart, also those that have the same version. */
public final class SolverCode {
  private static final String NATIVE_MANIFEST =
      "/foreguard/internal/nativelib/linux-x86_64/manifest.txt";

  private SolverCode() {}

  /** Returns the version, with checksums of the native solver and of the classes. */
  public static String identity() {
    Map<String, Long> parts = new TreeMap<>();
    try (InputStream manifest = SolverCode.class.getResourceAsStream(NATIVE_MANIFEST)) {
      parts.put("bundled", manifest == null ? 0 : checksum(manifest.readAllBytes()));
      String override = System.getProperty("foreguard.native.dir", "");
      Path library = Path.of(override, "libforeguard.so");
      if (!override.isBlank() && Files.isRegularFile(library)) {
        parts.put("override", checksum(Files.readAllBytes(library)));
      }
      for (Class<?> member : new Class<?>[] {SolverCode.class, BarrierTable.class}) {
        Optional<Path> home = home(member);
        if (home.isPresent()) {
          parts.putAll(classesIn(home.get()));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Release.version() + parts;
  }

  /** Returns the checksum of each of Foreguard's classes in a jar or a folder, by its name. */
  static Map<String, Long> classesIn(Path home) throws IOException {
    Map<String, Long> classes = new TreeMap<>();
    if (Files.isDirectory(home)) {
      try (var files = Files.walk(home.resolve("foreguard"))) {
        for (Path file : files.filter(path -> path.toString().endsWith(".class")).toList()) {
          classes.put(home.relativize(file).toString(), checksum(Files.readAllBytes(file)));
        }
      }
    } else {
      try (var jar = new ZipFile(home.toFile())) {
        jar.stream()
            .filter(e -> e.getName().startsWith("foreguard/") && e.getName().endsWith(".class"))
            .forEach(entry -> classes.put(entry.getName(), entry.getCrc()));
      }
    }
    return classes;
  }

  /** Classes in a linked image or a nested jar have no file. The version then stands for them. */
  private static Optional<Path> home(Class<?> member) {
    CodeSource source = member.getProtectionDomain().getCodeSource();
    if (source == null
        || source.getLocation() == null
        || !source.getLocation().getProtocol().equals("file")) {
      return Optional.empty();
    }
    try {
      return Optional.of(Path.of(source.getLocation().toURI()));
    } catch (URISyntaxException | IllegalArgumentException notAPath) {
      return Optional.empty();
    }
  }

  private static long checksum(byte[] bytes) {
    var crc = new CRC32();
    crc.update(bytes);
    return crc.getValue();
  }
}
