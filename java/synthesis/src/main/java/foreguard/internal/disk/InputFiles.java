package foreguard.internal.disk;

import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The files that a job reads, however indirectly: a scenario names a problem, which names a map,
 * which names an image. Every reader of a user's file calls {@link #admit}, and every writer calls
 * {@link OutputFile#requireWritable}. While a thread is {@linkplain #watch watched}, a file that is
 * both an input and an output is refused by whichever of the two calls comes second.
 */
public final class InputFiles implements AutoCloseable {
  private static final ThreadLocal<InputFiles> INNERMOST = new ThreadLocal<>();

  private final @Nullable InputFiles outer = INNERMOST.get();
  private final List<Path> inputs = new ArrayList<>();
  private final List<Path> outputs = new ArrayList<>();

  private InputFiles() {}

  /** Records the files of this thread until the result is closed. Watches may be nested. */
  public static InputFiles watch() {
    var files = new InputFiles();
    INNERMOST.set(files);
    return files;
  }

  /** Returns the files that have been read. */
  public List<Path> paths() {
    return List.copyOf(inputs);
  }

  /** Refuses an input that is missing, is a folder, may not be read, or is about to be written. */
  public static void admit(Path input) {
    if (!Files.exists(input)) {
      throw new InvalidInputException(input + ": no such file. Check the name and the folder.");
    }
    if (Files.isDirectory(input)) {
      throw new InvalidInputException(input + ": is a folder. Give the name of a file.");
    }
    if (!Files.isReadable(input)) {
      throw new InvalidInputException(input + ": permission denied. Make the file readable.");
    }
    for (InputFiles job = INNERMOST.get(); job != null; job = job.outer) {
      job.outputs.forEach(output -> requireUnread(output, List.of(input)));
      job.inputs.add(input.toAbsolutePath());
    }
  }

  /** Refuses an output that has been read, and keeps it from being read later. */
  public static void reserve(Path output) {
    for (InputFiles job = INNERMOST.get(); job != null; job = job.outer) {
      requireUnread(output, job.inputs);
      job.outputs.add(output);
    }
  }

  /** Refuses an output that is one of some inputs, under whatever name. */
  public static void requireUnread(Path output, List<Path> inputs) {
    for (Path input : inputs) {
      if (Files.isRegularFile(output) && Files.exists(input) && isSame(output, input)) {
        throw new InvalidInputException(
            "%s: writing here would overwrite the input %s. Choose another name."
                .formatted(output, input));
      }
    }
  }

  private static boolean isSame(Path output, Path input) {
    try {
      return Files.isSameFile(output, input);
    } catch (IOException e) {
      throw new InvalidInputException(output + ": " + FileErrors.cause(e), e);
    }
  }

  @Override
  public void close() {
    INNERMOST.set(outer);
  }
}
