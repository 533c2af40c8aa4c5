package foreguard.plot;

import foreguard.internal.chart.Animation;
import foreguard.internal.chart.Canvas;
import foreguard.internal.disk.InputFiles;
import foreguard.internal.disk.OutputFile;
import foreguard.internal.expr.Names;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.storage.AtomicFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.IntFunction;

/** A picture or an animation, ready to save. Drawing needs no display and no installed font. */
public final class Figure {
  private final IntFunction<Canvas> frames;
  private final int frameCount;
  private final int hundredthsPerFrame;

  /** The files that it was drawn from, such as the image of a map. */
  private final List<Path> inputs;

  Figure(Canvas picture) {
    this(frame -> picture, 1, 0, List.of());
  }

  Figure(IntFunction<Canvas> frames, int frameCount, int hundredthsPerFrame, List<Path> inputs) {
    this.inputs = inputs;
    this.frames = frames;
    this.frameCount = frameCount;
    this.hundredthsPerFrame = hundredthsPerFrame;
  }

  static <T> T choose(String kind, Map<String, T> kinds) {
    T chosen = kinds.get(kind);
    if (chosen == null) {
      throw new InvalidInputException(
          Names.unknown("kind of plot", kind, new TreeSet<>(kinds.keySet())));
    }
    return chosen;
  }

  /**
   * Writes the figure in the format that the name ends in: {@code .png}, {@code .svg} or {@code
   * .gif}. An animation needs {@code .gif}. A failure leaves an older file as it was.
   */
  public void save(Path file) throws IOException {
    InputFiles.requireUnread(file, inputs);
    String format = OutputFile.extension(file);
    if (format.equals("gif")) {
      AtomicFile.write(
          file, out -> Animation.writeGif(frames, frameCount, hundredthsPerFrame, out));
    } else if (frameCount > 1) {
      throw new InvalidInputException(file + ": this figure moves. End the name in .gif.");
    } else if (format.equals("png")) {
      AtomicFile.write(file, frames.apply(0)::writePng);
    } else if (format.equals("svg")) {
      OutputFile.writeText(file, frames.apply(0)::writeSvg);
    } else {
      throw new InvalidInputException(
          file + ": is not a picture's name. End it in .png, .svg or .gif.");
    }
  }
}
