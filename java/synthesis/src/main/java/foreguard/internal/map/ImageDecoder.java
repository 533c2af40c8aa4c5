package foreguard.internal.map;

import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.measured.Cells;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.DataBufferInt;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.zip.CRC32;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.metadata.IIOMetadataFormatImpl;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.w3c.dom.Element;

/**
 * Decodes an image through ImageIO, whose kind is told from its first bytes. It makes up for the
 * damage and the transparency that the JDK's decoders pass over, since either could erase a wall.
 */
final class ImageDecoder {
  static final String FORMATS = "PGM, PPM, PBM, PNG, BMP, JPEG or TIFF";

  private static final int PNG_SIGNATURE_BYTES = 8;
  private static final int PNG_LAST_CHUNK = 0x49454e44;

  private ImageDecoder() {}

  static Pixels decode(byte[] file) throws IOException {
    OptionalInt none = OptionalInt.empty();
    if (Netpbm.starts(file)) {
      Netpbm netpbm = Netpbm.restate(file);
      return new Pixels(read(Netpbm.decoder(), netpbm.bytes()), netpbm.white(), none, false);
    }
    for (String format : List.of("png", "bmp", "jpeg", "tiff")) {
      ImageReader reader = ImageIO.getImageReadersByFormatName(format).next();
      try {
        if (file.length > PNG_SIGNATURE_BYTES
            && reader.getOriginatingProvider().canDecodeInput(stream(file))) {
          return switch (format) {
            case "png" -> png(reader, file);
            case "bmp" -> new Pixels(withSpareByteAsAlpha(read(reader, file)), none, none, false);
            case "jpeg" -> new Pixels(jpeg(reader, file), none, none, true);
            default -> new Pixels(read(reader, file), none, none, isLossy(reader));
          };
        }
      } finally {
        reader.dispose();
      }
    }
    throw new InvalidInputException("it is not a " + FORMATS + " image; save it as one of those");
  }

  private static ImageInputStream stream(byte[] file) {
    return new MemoryCacheImageInputStream(new ByteArrayInputStream(file));
  }

  private static BufferedImage read(ImageReader reader, byte[] file) throws IOException {
    reader.setInput(stream(file), false, true);
    Cells.checkSize(reader.getWidth(0), reader.getHeight(0));
    return reader.read(0);
  }

  /**
   * The JDK widens a grey of under 8 bits, but not the transparent one that it compares it with.
   */
  private static Pixels png(ImageReader reader, byte[] file) throws IOException {
    BufferedImage image = read(reader, file);
    checkSums(ByteBuffer.wrap(file).position(PNG_SIGNATURE_BYTES));
    String format = reader.getImageMetadata(0).getNativeMetadataFormatName();
    int depth = Integer.parseInt(metadata(reader, format, "IHDR", "bitDepth"));
    String grey = metadata(reader, format, "tRNS_Grayscale", "gray");
    OptionalInt clear =
        depth < 8 && !grey.isEmpty()
            ? OptionalInt.of(Integer.parseInt(grey) * 255 / ((1 << depth) - 1))
            : OptionalInt.empty();
    return new Pixels(image, OptionalInt.empty(), clear, false);
  }

  private static void checkSums(ByteBuffer chunks) throws IOException {
    for (int type = 0; type != PNG_LAST_CHUNK; ) {
      int length = Integer.BYTES + chunks.getInt();
      type = chunks.getInt(chunks.position());
      var checksum = new CRC32();
      checksum.update(chunks.slice(chunks.position(), length));
      if ((int) checksum.getValue() != chunks.position(chunks.position() + length).getInt()) {
        throw new IOException("it fails its checksum");
      }
    }
  }

  /**
   * The oldest form of BMP does not say whether its fourth byte is alpha. If not, that is all 0.
   */
  private static BufferedImage withSpareByteAsAlpha(BufferedImage image) {
    if (image.getType() != BufferedImage.TYPE_INT_RGB
        || !(image.getRaster().getDataBuffer() instanceof DataBufferInt pixels)
        || Arrays.stream(pixels.getData()).allMatch(pixel -> pixel >>> 24 == 0)) {
      return image;
    }
    ColorModel argb = ColorModel.getRGBdefault();
    var layout = argb.createCompatibleSampleModel(image.getWidth(), image.getHeight());
    return new BufferedImage(argb, Raster.createWritableRaster(layout, pixels, null), false, null);
  }

  /** The JDK only warns of a JPEG that is cut off, and makes up the rest. */
  private static BufferedImage jpeg(ImageReader reader, byte[] file) throws IOException {
    List<String> warnings = new ArrayList<>();
    reader.addIIOReadWarningListener((source, warning) -> warnings.add(warning));
    BufferedImage image = read(reader, file);
    if (!warnings.isEmpty()) {
      throw new IOException(warnings.get(0));
    }
    return image;
  }

  private static boolean isLossy(ImageReader reader) throws IOException {
    String format = IIOMetadataFormatImpl.standardMetadataFormatName;
    return metadata(reader, format, "Lossless", "value").equalsIgnoreCase("false");
  }

  /** Returns an attribute of the first node of a name; empty if there is none. */
  private static String metadata(ImageReader reader, String format, String node, String attribute)
      throws IOException {
    var tree = (Element) reader.getImageMetadata(0).getAsTree(format);
    return tree.getElementsByTagName(node).item(0) instanceof Element found
        ? found.getAttribute(attribute)
        : "";
  }
}
