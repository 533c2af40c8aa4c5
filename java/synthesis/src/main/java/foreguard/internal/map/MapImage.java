package foreguard.internal.map;

import foreguard.internal.disk.FileErrors;
import foreguard.internal.disk.InputFiles;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.measured.Cells;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads a map's image, and explains one that cannot be read. */
final class MapImage {
  /** Twice what the largest map takes with four channels of 16 bits. */
  private static final int LARGEST_FILE = 1 << 28;

  private MapImage() {}

  static Cells read(Path file, PixelThresholds thresholds) {
    InputFiles.admit(file);
    try {
      if (!Files.isRegularFile(file) || Files.size(file) > LARGEST_FILE) {
        throw new InvalidInputException(
            "it is not a regular file of at most 256 MB; name a %s image"
                .formatted(ImageDecoder.FORMATS));
      }
      return decode(Files.readAllBytes(file)).cells(thresholds);
    } catch (IOException e) {
      throw new InvalidInputException(
          "%s: it is cut off, corrupt or of a rare kind (%s); copy it again, or save it as a PNG"
              .formatted(file, FileErrors.cause(e)),
          e);
    } catch (InvalidInputException e) {
      throw new InvalidInputException(file + ": " + e.getMessage(), e);
    }
  }

  private static Pixels decode(byte[] file) throws IOException {
    try {
      return ImageDecoder.decode(file);
    } catch (InvalidInputException e) {
      throw e;
    } catch (EOFException | RuntimeException e) {
      // The decoders report some malformed files with unchecked exceptions.
      throw new IOException("its pixels cannot be decoded", e);
    }
  }
}
