package foreguard.internal.map;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.measured.Cells;
import java.io.IOException;
import java.util.OptionalInt;
import java.util.ServiceLoader;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.imageio.ImageReader;
import javax.imageio.spi.ImageReaderSpi;

/**
 * A PBM, PGM or PPM file, restated for TwelveMonkeys' decoder. That misreads a header which ends in
 * CR LF, and scales samples wrongly unless the largest shade is 255 or 65,535. So it is told one of
 * those, and {@link Pixels} does the scaling.
 *
 * @param white the largest shade of the original; a PBM has none
 */
record Netpbm(String text, OptionalInt white) {
  private static final String DECODER = "com.twelvemonkeys.imageio.plugins.pnm.PNMImageReaderSpi";
  private static final Pattern COMMENT = Pattern.compile("#[^\\r\\n]*+");
  private static final String NUMBER = "(?:\\s++|#[^\\r\\n]*+)++(\\d{1,9}+)";
  private static final String END = "(?:#[^\\r\\n]*+)?\\s";
  private static final Pattern HEADER = Pattern.compile("P." + NUMBER.repeat(3) + END);
  private static final Pattern BIT_HEADER = Pattern.compile("P." + NUMBER.repeat(2) + END);

  static boolean starts(byte[] file) {
    return file.length > 1 && file[0] == 'P' && file[1] >= '1' && file[1] <= '6';
  }

  static Netpbm restate(byte[] file) throws IOException {
    String text = new String(file, ISO_8859_1);
    char kind = text.charAt(1);
    boolean plain = kind <= '3';
    boolean bits = kind == '1' || kind == '4';
    Matcher header = (bits ? BIT_HEADER : HEADER).matcher(text);
    if (!header.lookingAt()) {
      throw new IOException("its header lacks a usable width, height or largest shade");
    }
    int width = Integer.parseInt(header.group(1));
    int height = Integer.parseInt(header.group(2));
    Cells.checkSize(width, height);
    int white = bits ? 1 : Integer.parseInt(header.group(3));
    if (white < 1 || white > 65_535) {
      throw new IOException("its largest shade is " + white + ", and not from 1 to 65,535");
    }
    long rowBytes = bits ? (width + 7) / 8 : width * (kind == '6' ? 3L : 1) * (white > 255 ? 2 : 1);
    // A line feed after the header's carriage return is a pixel only if the image needs it.
    boolean crLf =
        text.startsWith("\r\n", header.end() - 1)
            && text.length() - header.end() > rowBytes * height;
    String samples = text.substring(header.end() + (crLf ? 1 : 0));
    String largest = bits ? "" : plain || white > 255 ? " 65535" : " 255";
    return new Netpbm(
        "P%s %s %s%s\n".formatted(kind, width, height, largest)
            + (plain ? COMMENT.matcher(samples).replaceAll("") : samples),
        bits ? OptionalInt.empty() : OptionalInt.of(white));
  }

  byte[] bytes() {
    return text.getBytes(ISO_8859_1);
  }

  /** ImageIO itself would search the thread's class loader, which need not be ours. */
  static ImageReader decoder() throws IOException {
    return ServiceLoader.load(ImageReaderSpi.class, Netpbm.class.getClassLoader()).stream()
        .filter(provider -> provider.type().getName().equals(DECODER))
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "its decoder is missing; put com.twelvemonkeys.imageio:imageio-pnm and its"
                        + " dependencies on the class path, or save the image as a PNG"))
        .get()
        .createReaderInstance();
  }
}
