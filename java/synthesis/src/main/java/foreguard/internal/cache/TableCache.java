package foreguard.internal.cache;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.internal.assembly.ProblemAssembler;
import foreguard.internal.disk.FileErrors;
import foreguard.internal.problemfile.ProblemWriter;
import foreguard.internal.release.SolverCode;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.table.GridTable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** A folder of tables, each named by a hash of its problem and of the code that made it. */
public final class TableCache {
  private final Path folder;
  private final Consumer<String> warnings;

  public TableCache(Path folder, Consumer<String> warnings) {
    this.folder = folder;
    this.warnings = warnings;
  }

  /** Returns the folder that the command line uses. */
  public static Path usualFolder() {
    return variable("FOREGUARD_CACHE")
        .orElseGet(
            () ->
                variable("XDG_CACHE_HOME")
                    .orElse(
                        variable("HOME")
                            .orElse(Path.of(System.getProperty("user.home")))
                            .resolve(".cache"))
                    .resolve("foreguard/tables"));
  }

  /** Returns a listener that hears each warning once, as a synthesis repeats its problem's. */
  public static Consumer<String> withoutRepeats(Consumer<String> listener) {
    Set<String> given = new HashSet<>();
    return warning -> {
      if (given.add(warning)) {
        listener.accept(warning);
      }
    };
  }

  /** Returns a problem's table from the folder, or synthesizes it there. */
  public BarrierTable tableOf(Problem problem, UnaryOperator<Synthesis> settings) {
    Path file = folder.resolve(key(problem) + ".npz");
    return load(file)
        .orElseGet(() -> fill(file, settings.apply(Synthesis.of(problem).onWarning(warnings))));
  }

  /** Whoever comes second, in this process or another, waits and then takes the first's table. */
  private BarrierTable fill(Path file, Synthesis synthesis) {
    synchronized (TableCache.class) {
      try {
        Files.createDirectories(folder);
        try (var lock = FileChannel.open(Path.of(file + ".lock"), CREATE, WRITE)) {
          lock.lock();
          Optional<BarrierTable> table = load(file);
          return table.isPresent() ? table.get() : synthesis.runAndSave(file).table();
        }
      } catch (IOException e) {
        warnings.accept(
            "%s: the table cannot be cached here (%s). Set FOREGUARD_CACHE to another folder."
                .formatted(folder, FileErrors.cause(e)));
        return synthesis.run().table();
      }
    }
  }

  private Optional<BarrierTable> load(Path file) {
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    try {
      return Optional.of(whole(BarrierTable.load(file)));
    } catch (IOException | InvalidInputException e) {
      if (file.toFile().delete()) {
        warnings.accept(
            file + ": the cached table is unreadable or incomplete, and is computed again.");
      }
      return Optional.empty();
    }
  }

  /** A table without its system or its step would give the filter other defaults. */
  private static BarrierTable whole(BarrierTable table) throws IOException {
    if (GridTable.dataOf(table).plant().flatMap(ModelTapes::horizon).isEmpty()) {
      throw new IOException("the table lacks arrays");
    }
    return table;
  }

  /** Comments and layout of the problem's file do not count. */
  private static String key(Problem problem) {
    String content =
        SolverCode.identity()
            + "\n"
            + ProblemWriter.text(ProblemAssembler.build(problem.definition().draft()));
    try {
      byte[] hash = MessageDigest.getInstance("SHA-256").digest(content.getBytes(UTF_8));
      return HexFormat.of().formatHex(hash, 0, 16);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has SHA-256", e);
    }
  }

  private static Optional<Path> variable(String name) {
    return Optional.ofNullable(System.getenv(name)).filter(value -> !value.isBlank()).map(Path::of);
  }
}
