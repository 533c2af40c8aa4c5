package foreguard.internal.checkpoint;

import foreguard.internal.assembly.ProblemAssembler;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** One reading of a checkpoint file, which steps over damage and changes nothing. */
final class CheckpointReader {
  private final Path path;
  private final ProblemDefinition problem;
  private final long fingerprint;
  private final Consumer<BatchResult> restore;

  /** The fingerprints of this problem. Another release may write it out differently. */
  private final Set<Long> fingerprints = new HashSet<>();

  /** Those of this problem as an older release wrote it, which counted h only at the time nodes. */
  private final Set<Long> atTimeNodes = new HashSet<>();

  /**
   * The nodes of such batches, which are left out, and the other unverified nodes, which are kept.
   */
  long droppedNodes;

  long unverifiedNodes;

  /** Whether anything in the file shows it to be a checkpoint. */
  boolean hasFrames;

  boolean hasBatches;

  /** Whether the file holds the problem's text under its present fingerprint. */
  boolean hasProblem;

  long damagedBytes;

  /** The end of the last good frame. */
  long end;

  CheckpointReader(
      Path path, ProblemDefinition problem, long fingerprint, Consumer<BatchResult> restore) {
    this.path = path;
    this.problem = problem;
    this.fingerprint = fingerprint;
    this.restore = restore;
    fingerprints.add(fingerprint);
  }

  void read(RandomAccessFile file) throws IOException {
    long length = file.length();
    long position = 0;
    while (position < length) {
      Optional<Frame> frame = Frame.read(file, position);
      long next =
          frame.isPresent() ? position + frame.get().length() : Frame.search(file, position + 1);
      if (frame.isPresent() && accept(frame.get())) {
        end = next;
      } else {
        damagedBytes += next - position;
      }
      position = next;
    }
  }

  private boolean accept(Frame frame) {
    hasFrames = true;
    if (frame.format() > Frame.FORMAT) {
      throw new InvalidInputException(
          ("%s: the checkpoint is in format %s, and this release reads up to format %s;"
                  + " resume with a newer release, or delete the file to start again")
              .formatted(path, frame.format(), Frame.FORMAT));
    }
    return switch (frame.kind()) {
      case Frame.PROBLEM -> acceptProblem(frame);
      case Frame.BATCH -> acceptBatch(frame);
      default -> false;
    };
  }

  private boolean acceptProblem(Frame frame) {
    String text = new String(frame.payload(), StandardCharsets.UTF_8);
    if (frame.problem() == fingerprint) {
      hasProblem = true;
    } else if (describes(text, fingerprint)) {
      fingerprints.add(frame.problem());
    } else if (frame.format() < Frame.VERIFIED && problem.scoresAtAllTimes()) {
      ProblemDraft atNodes = problem.draft();
      atNodes.checksPerStep(1);
      if (describes(text, Fingerprint.of(ProblemAssembler.build(atNodes)))) {
        atTimeNodes.add(frame.problem());
      }
    }
    return true;
  }

  private static boolean describes(String text, long fingerprint) {
    try {
      return Fingerprint.of(ProblemAssembler.parse(text, Map.of())) == fingerprint;
    } catch (InvalidInputException notAProblem) {
      return false;
    }
  }

  private boolean acceptBatch(Frame frame) {
    boolean dropped = frame.format() < Frame.VERIFIED && atTimeNodes.contains(frame.problem());
    if (!dropped && !fingerprints.contains(frame.problem())) {
      throw new InvalidInputException(
          path
              + ": this checkpoint holds unfinished work on a different problem; run that problem"
              + " again to finish it, choose another output, or delete the checkpoint");
    }
    ByteBuffer payload = ByteBuffer.wrap(frame.payload());
    Optional<BatchResult> result = BatchResult.decode(payload, problem.model().grid().size());
    if (result.isEmpty() || payload.hasRemaining()) {
      return false;
    }
    int nodes = result.get().nodes().length;
    if (dropped) {
      droppedNodes += nodes;
      return true;
    }
    unverifiedNodes += frame.format() < Frame.VERIFIED ? nodes : 0;
    restore.accept(result.get());
    hasBatches = true;
    return true;
  }
}
