package foreguard.internal.disk;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.storage.AtomicFile;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Checks on a file that is about to be written, and text written whole or not at all. */
public final class OutputFile {
  /** A file with one of these endings is a result, which a newer one may replace. */
  private static final Set<String> RESULT_ENDINGS =
      Set.of("npz", "csv", "mat", "png", "svg", "gif");

  /**
   * How Foreguard's outputs begin: a C export, a failure, a fitted or full problem, the CSV of a
   * run or of witnesses, a table.
   */
  private static final Pattern OWN_START =
      Pattern.compile(
          "// Exported by Foreguard|# Run \\d+ of foreguard verify|# Fitted by foreguard fit|# Derived |(t|point)_*,|(?s)PK.*format_version");

  private OutputFile() {}

  /** The text of a file. */
  @FunctionalInterface
  public interface Text {
    /** Writes everything to {@code out}, and leaves it open. */
    void writeTo(Writer out) throws IOException;
  }

  /**
   * Refuses, before any work is done, an output that is unwritable, is one of the job's {@link
   * InputFiles}, or may be a source file: one that Foreguard did not write, and whose ending is not
   * that of a result.
   */
  public static void requireWritable(Path output) throws IOException {
    InputFiles.reserve(output);
    if (Files.isDirectory(output)) {
      throw unwritable(output, "it is a folder", "Give the name of a file");
    }
    boolean exists = Files.exists(output);
    if (exists && !Files.isWritable(output)) {
      throw unwritable(output, "it is read-only", "Choose another name");
    }
    if (Files.isRegularFile(output) && isForeign(output)) {
      throw unwritable(
          output, "it is a file that Foreguard did not write", "Move it, or choose another name");
    }
    if (!exists || Files.isRegularFile(output)) {
      Path folder = (exists ? output.toRealPath() : output.toAbsolutePath()).resolveSibling(".");
      try {
        Files.delete(Files.createTempFile(folder, "foreguard-", ".tmp"));
      } catch (IOException e) {
        throw unwritable(
            output, FileErrors.cause(e), "Choose a folder that exists and that you may write to");
      }
    }
  }

  private static boolean isForeign(Path file) throws IOException {
    if (RESULT_ENDINGS.contains(extension(file.toRealPath()))) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      String start = new String(in.readNBytes(100), ISO_8859_1);
      return !start.isEmpty() && !OWN_START.matcher(start).lookingAt();
    }
  }

  /** Returns the refusal of an output, with its cause and its fix. */
  public static InvalidInputException unwritable(Path output, String cause, String fix) {
    return new InvalidInputException(
        "%s: cannot write here (%s). %s.".formatted(output, cause, fix));
  }

  /** Writes UTF-8 under a temporary name, then renames. */
  public static void writeText(Path output, Text text) throws IOException {
    AtomicFile.write(
        output,
        bytes -> {
          var out = new BufferedWriter(new OutputStreamWriter(bytes, UTF_8));
          text.writeTo(out);
          out.flush();
        });
  }

  /** Returns what follows the last dot of the file's name, in lower case; empty without a dot. */
  public static String extension(Path file) {
    String name = String.valueOf(file.getFileName());
    int dot = name.lastIndexOf('.');
    return dot < 0 ? "" : name.substring(dot + 1).toLowerCase(Locale.ROOT);
  }
}
