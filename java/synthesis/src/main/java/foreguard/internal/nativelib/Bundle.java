package foreguard.internal.nativelib;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/**
 * The native libraries inside the jar.
 *
 * @param digest names their content, so that two builds never share a folder
 * @param needs the newest symbol versions of glibc and libstdc++ that they ask for
 * @param sizes the length in bytes of each library, by file name
 */
record Bundle(String digest, String needs, Map<String, Long> sizes) {
  private static final String RESOURCES = "linux-x86_64/";

  static Bundle read() throws IOException {
    List<String> lines;
    try (InputStream manifest = open("manifest.txt")) {
      lines = new String(manifest.readAllBytes(), UTF_8).lines().toList();
    }
    var sizes = new LinkedHashMap<String, Long>();
    for (String line : lines.subList(2, lines.size())) {
      int space = line.indexOf(' ');
      sizes.put(line.substring(space + 1), Long.parseLong(line.substring(0, space)));
    }
    return new Bundle(lines.get(0), lines.get(1), sizes);
  }

  /**
   * Writes each library that the folder lacks or holds cut short. A file appears whole or not at
   * all, so any number of processes may do this at once.
   */
  void unpack(Path folder) throws IOException {
    Files.createDirectories(folder);
    for (Map.Entry<String, Long> entry : sizes.entrySet()) {
      Path library = folder.resolve(entry.getKey());
      if (Files.isRegularFile(library) && Files.size(library) == entry.getValue()) {
        continue;
      }
      Path partial = folder.resolve(UUID.randomUUID() + ".partial");
      try (InputStream content = open(entry.getKey())) {
        Files.copy(content, partial);
        Files.move(partial, library, ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(partial);
      }
    }
  }

  /** Deletes a folder that holds only what {@link #unpack} wrote. */
  void delete(Path folder) throws IOException {
    for (String name : sizes.keySet()) {
      Files.deleteIfExists(folder.resolve(name));
    }
    Files.delete(folder);
  }

  private static InputStream open(String name) throws IOException {
    InputStream stream = Bundle.class.getResourceAsStream(RESOURCES + name);
    if (stream == null) {
      throw new FileNotFoundException("the class path has no " + RESOURCES + name);
    }
    return stream;
  }
}
