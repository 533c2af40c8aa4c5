package foreguard.spark.internal;

import foreguard.Synthesis;
import foreguard.execution.ClusterException;
import foreguard.runtime.BarrierTable;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.bytedeco.javacpp.Loader;
import org.snakeyaml.engine.v2.api.LoadSettings;
import scala.jdk.javaapi.CollectionConverters;

/** Sends executors the code that tasks need, from wherever the driver loaded it. */
public final class Libraries {
  /** One class of each library. */
  private static final List<Class<?>> NEEDED =
      List.of(
          Libraries.class, Synthesis.class, BarrierTable.class, Loader.class, LoadSettings.class);

  /** The jar made of each folder of classes, as an IDE or a build's tests have them. */
  private static final Map<Path, Path> PACKED = new HashMap<>();

  private Libraries() {}

  /** Adds to a context each library that it does not have yet. */
  public static synchronized void addTo(JavaSparkContext context) {
    if (context.sc().isLocal()) {
      return;
    }
    for (Class<?> member : NEEDED) {
      location(member).ifPresent(path -> add(context, path));
    }
  }

  /** Returns nothing for a class in a nested archive, whose user has to ship it. */
  private static Optional<Path> location(Class<?> member) {
    CodeSource source = member.getProtectionDomain().getCodeSource();
    try {
      return source == null || !source.getLocation().getProtocol().equals("file")
          ? Optional.empty()
          : Optional.of(Path.of(source.getLocation().toURI()));
    } catch (URISyntaxException e) {
      return Optional.of(Path.of(source.getLocation().getPath()));
    }
  }

  private static void add(JavaSparkContext context, Path path) {
    Path jar = Files.isDirectory(path) ? PACKED.computeIfAbsent(path, Libraries::pack) : path;
    List<String> present = CollectionConverters.asJava(context.sc().listJars());
    if (present.stream().noneMatch(address -> address.endsWith("/" + jar.getFileName()))) {
      context.addJar(jar.toUri().toString());
    }
  }

  private static Path pack(Path folder) {
    try (Stream<Path> files = Files.walk(folder)) {
      Path jar = Files.createTempFile("foreguard-", ".jar");
      jar.toFile().deleteOnExit();
      try (var zip = new ZipOutputStream(Files.newOutputStream(jar))) {
        zip.setLevel(Deflater.NO_COMPRESSION);
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          zip.putNextEntry(new ZipEntry(folder.relativize(file).toString()));
          Files.copy(file, zip);
        }
      }
      return jar;
    } catch (IOException e) {
      throw new ClusterException(
          "cannot pack %s for the executors (%s); make room in the temporary folder"
              .formatted(folder, e),
          e);
    }
  }
}
