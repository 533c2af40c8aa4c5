package foreguard.internal.checkpoint;

import foreguard.internal.disk.FileErrors;
import foreguard.internal.disk.InputFiles;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problemfile.ProblemWriter;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * A file of finished batches, which only grows. Each batch reaches the operating system as soon as
 * it is appended, so it survives the death of the process, and reaches the disk within seconds.
 */
public final class Checkpoint implements AutoCloseable {
  /** The ending that marks a file as a checkpoint even when nothing in it can be read. */
  public static final String SUFFIX = ".checkpoint";

  private static final long SYNC_NANOS = TimeUnit.SECONDS.toNanos(5);

  private final Path path;
  private final ProblemDefinition problem;
  private final long fingerprint;
  private final LockedFile lock;
  private final RandomAccessFile file;
  private boolean worthKeeping;
  private long lastSync = System.nanoTime();

  private Checkpoint(Path path, ProblemDefinition problem, LockedFile lock) {
    this.path = path;
    this.problem = problem;
    this.lock = lock;
    fingerprint = Fingerprint.of(problem);
    file = lock.file();
    worthKeeping = path.toFile().length() > 0;
  }

  /**
   * Opens or creates a checkpoint, and keeps other runs out of it until it is closed.
   *
   * @throws InvalidInputException if it cannot be written, or another run has it
   */
  public static Checkpoint open(Path path, ProblemDefinition problem) {
    InputFiles.reserve(path);
    try {
      LockedFile lock =
          LockedFile.tryOpen(path)
              .orElseThrow(
                  () ->
                      new InvalidInputException(
                          path
                              + ": another run is using this checkpoint; wait for it to end, or"
                              + " choose another output"));
      return new Checkpoint(path, problem, lock);
    } catch (IOException e) {
      throw new InvalidInputException(
          "%s: cannot write a checkpoint here (%s); choose another place"
              .formatted(path, FileErrors.cause(e)),
          e);
    }
  }

  /**
   * Hands each stored batch to {@code restore}, and readies the file for appending.
   *
   * @throws InvalidInputException if the file holds anything but work on this problem
   */
  public void resume(Consumer<BatchResult> restore, Consumer<String> warnings) {
    var reader = new CheckpointReader(path, problem, fingerprint, restore);
    try {
      reader.read(file);
      if (file.length() > 0
          && !reader.hasFrames
          && !path.toRealPath().toString().endsWith(SUFFIX)) {
        throw new InvalidInputException(
            path + ": this file is not a checkpoint; choose another name, or delete it");
      }
      if (reader.damagedBytes > 0) {
        warnings.accept(
            "%s: %s bytes of the checkpoint are torn or damaged; the nodes in them are solved again"
                .formatted(path, reader.damagedBytes));
      }
      warnOfOlderWork(reader, warnings);
      worthKeeping = reader.hasBatches;
      file.setLength(worthKeeping ? reader.end : 0);
      file.seek(file.length());
      if (!worthKeeping || !reader.hasProblem) {
        write(Frame.PROBLEM, ProblemWriter.text(problem).getBytes(StandardCharsets.UTF_8));
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private void warnOfOlderWork(CheckpointReader reader, Consumer<String> warnings) {
    if (reader.droppedNodes > 0) {
      warnings.accept(
          ("%s: an older release counted h only at the time nodes, so its %s values are solved"
                  + " again, with h counted at all times")
              .formatted(path, reader.droppedNodes));
    }
    if (reader.unverifiedNodes > 0) {
      warnings.accept(
          ("%s: an older release did not verify the integration of its %s values, which are kept;"
                  + " make the table once more if f is stiff or has narrow features")
              .formatted(path, reader.unverifiedNodes));
    }
  }

  /** Adds a finished batch. */
  public void append(BatchResult result) {
    try {
      write(Frame.BATCH, result.encode());
      worthKeeping = true;
      if (System.nanoTime() - lastSync > SYNC_NANOS) {
        file.getFD().sync();
        lastSync = System.nanoTime();
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private void write(int kind, byte[] payload) throws IOException {
    file.write(new Frame(Frame.FORMAT, kind, fingerprint, payload).encode());
  }

  /** Has the file deleted when it is closed, now that its work is saved elsewhere. */
  public void discard() {
    worthKeeping = false;
  }

  /** Lets other runs in. A file that holds no work is deleted first. */
  @Override
  public void close() {
    try (lock) {
      if (!worthKeeping) {
        Files.deleteIfExists(path);
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private UncheckedIOException failure(IOException cause) {
    return new UncheckedIOException(
        ("%s: cannot update the checkpoint (%s). The work already in it is kept, and so is any"
                + " older table; make room or mend the disk, then run again to resume")
            .formatted(path, FileErrors.cause(cause)),
        cause);
  }
}
