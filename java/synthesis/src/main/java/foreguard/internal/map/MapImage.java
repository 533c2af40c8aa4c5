package foreguard.internal.map;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import foreguard.internal.disk.FileErrors;
import foreguard.internal.disk.InputFiles;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.measured.Cells;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.IndexColorModel;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.FileImageInputStream;

/** Reads a map's image, whose kind is told from its first bytes. Its top row is the map's last. */
final class MapImage {
  private static final String PNG = "\u0089PNG\r\n\u001a\n";
  private static final int LAST_CHUNK = 0x49454e44;

  private MapImage() {}

  static Cells read(Path file, PixelThresholds thresholds) {
    InputFiles.admit(file);
    try {
      if (!Files.isRegularFile(file)) {
        throw new InvalidInputException("it is not a regular file; name a PGM or PNG image");
      }
      return decode(file, thresholds);
    } catch (IOException e) {
      throw new InvalidInputException(
          "%s: it is cut off or corrupt (%s); copy or save the image again"
              .formatted(file, FileErrors.cause(e)),
          e);
    } catch (InvalidInputException e) {
      throw new InvalidInputException(file + ": " + e.getMessage(), e);
    }
  }

  private static Cells decode(Path file, PixelThresholds thresholds) throws IOException {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      in.mark(PNG.length());
      String start = new String(in.readNBytes(PNG.length()), ISO_8859_1);
      if (start.startsWith("P2") || start.startsWith("P5")) {
        in.reset();
        return new PgmReader(in, Files.size(file)).read(thresholds);
      }
      if (start.equals(PNG)) {
        BufferedImage image = pixels(file, "png");
        checkChunks(in);
        return cells(image, thresholds);
      }
      if (start.startsWith("BM")) {
        return cells(pixels(file, "bmp"), thresholds);
      }
      throw new InvalidInputException("it is not a PGM, PNG or BMP image; save it as one of those");
    }
  }

  private static BufferedImage pixels(Path file, String format) throws IOException {
    ImageReader reader = ImageIO.getImageReadersByFormatName(format).next();
    try (var in = new FileImageInputStream(file.toFile())) {
      reader.setInput(in, true, true);
      Cells.checkSize(reader.getWidth(0), reader.getHeight(0));
      return reader.read(0);
    } catch (InvalidInputException e) {
      throw e;
    } catch (EOFException | RuntimeException e) {
      // The JDK's decoders report some malformed headers with unchecked exceptions.
      throw new IOException("its pixels cannot be decoded", e);
    } finally {
      reader.dispose();
    }
  }

  /** The JDK ignores a PNG's checksums, and a flipped bit could erase a wall. */
  private static void checkChunks(InputStream png) throws IOException {
    var checksum = new CRC32();
    var in = new DataInputStream(new CheckedInputStream(png, checksum));
    try {
      for (int type = 0; type != LAST_CHUNK; ) {
        int length = in.readInt();
        checksum.reset();
        type = in.readInt();
        in.skipNBytes(length);
        if ((int) checksum.getValue() != in.readInt()) {
          throw PgmReader.damaged("it fails its checksum");
        }
      }
    } catch (EOFException e) {
      throw new IOException("it ends early", e);
    }
  }

  /** Takes the stored samples, since the JDK's colour conversion would brighten a grey. */
  private static Cells cells(BufferedImage image, PixelThresholds thresholds) {
    int width = image.getWidth();
    ColorModel model = image.getColorModel();
    int bands = image.getRaster().getNumBands();
    int[] samples = new int[width * bands];
    var free = new BitSet();
    for (int row = 0; row < image.getHeight(); row++) {
      image.getRaster().getPixels(0, image.getHeight() - 1 - row, width, 1, samples);
      for (int column = 0; column < width; column++) {
        free.set(row * width + column, isFree(model, samples, column * bands, thresholds));
      }
    }
    return new Cells(width, image.getHeight(), free);
  }

  private static boolean isFree(
      ColorModel model, int[] samples, int at, PixelThresholds thresholds) {
    if (model instanceof IndexColorModel palette) {
      int i = samples[at];
      int sum = palette.getRed(i) + palette.getGreen(i) + palette.getBlue(i);
      return palette.getAlpha(i) == 255 && thresholds.isFree(sum, 3 * 255, model.hasAlpha());
    }
    int colours = model.getNumColorComponents();
    long sum = 0;
    long full = 0;
    for (int band = 0; band < colours; band++) {
      sum += samples[at + band];
      full += largest(model, band);
    }
    return (!model.hasAlpha() || samples[at + colours] == largest(model, colours))
        && thresholds.isFree(sum, full, model.hasAlpha());
  }

  private static int largest(ColorModel model, int band) {
    return (1 << model.getComponentSize(band)) - 1;
  }
}
