package foreguard.internal.disk;

import static java.nio.charset.StandardCharsets.UTF_8;

import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.file.AtomicFile;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** Checks on a file that is about to be written, and text written whole or not at all. */
public final class OutputFile {
  private OutputFile() {}

  /** The text of a file. */
  @FunctionalInterface
  public interface Text {
    /** Writes everything to {@code out}, and leaves it open. */
    void writeTo(Writer out) throws IOException;
  }

  /** Refuses, before any work is done, an output that is unwritable or is one of the inputs. */
  public static void requireWritable(Path output, Path... inputs) throws IOException {
    requireDistinct(output, inputs);
    if (Files.isDirectory(output)) {
      throw unwritable(output, "it is a folder", "Give the name of a file");
    }
    boolean exists = Files.exists(output);
    if (exists && !Files.isWritable(output)) {
      throw unwritable(output, "it is read-only", "Choose another name");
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

  /** Returns the refusal of an output, with its cause and its fix. */
  public static InvalidInputException unwritable(Path output, String cause, String fix) {
    return new InvalidInputException(
        "%s: cannot write here (%s). %s.".formatted(output, cause, fix));
  }

  /** Refuses an output that is one of the inputs, under whatever name. */
  public static void requireDistinct(Path output, Path... inputs) throws IOException {
    for (Path input : inputs) {
      if (Files.isRegularFile(output) && Files.exists(input) && Files.isSameFile(output, input)) {
        throw new InvalidInputException(
            output
                + ": writing here would overwrite the input "
                + input
                + ". Choose another name.");
      }
    }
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
