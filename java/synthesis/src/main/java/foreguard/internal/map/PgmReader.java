package foreguard.internal.map;

import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.measured.Cells;
import java.io.IOException;
import java.io.InputStream;
import java.util.BitSet;

/** Reads a PGM image, plain (P2) or binary (P5), of 8 or 16 bits. */
final class PgmReader {
  private static final int LARGEST_SHADE = 65_535;
  private static final long LARGEST_NUMBER = 1L << 40;

  private final InputStream in;
  private final byte[] block = new byte[1 << 16];
  private int at;
  private int filled;
  private long unread;

  /** The byte that ended the last number. */
  private int delimiter;

  PgmReader(InputStream in, long length) {
    this.in = in;
    unread = length;
  }

  Cells read(PixelThresholds thresholds) throws IOException {
    next();
    boolean plain = next() == '2';
    long width = number("the width");
    long height = number("the height");
    Cells.checkSize(width, height);
    long white = number("the largest shade");
    if (white < 1 || white > LARGEST_SHADE) {
      throw damaged("its largest shade is " + white + ", and not from 1 to 65,535");
    }
    int bytes = plain || white < 256 ? 1 : 2;
    long needed = width * height * bytes;
    if (unread < needed) {
      throw damaged(
          "it is cut off: %s x %s pixels need %s bytes, and it has %s"
              .formatted(width, height, needed, unread));
    }
    if (!plain && delimiter == '\r' && unread > needed && next() != '\n') {
      throw damaged("its header ends in a stray carriage return");
    }
    var freeShades = new BitSet();
    for (int shade = 0; shade <= white; shade++) {
      freeShades.set(shade, thresholds.isFree(shade, white, false));
    }
    var free = new BitSet();
    for (int row = (int) height - 1; row >= 0; row--) {
      for (int column = 0; column < width; column++) {
        long shade = plain ? number("a pixel") : bytes == 1 ? next() : next() << 8 | next();
        if (shade < 0 || shade > white) {
          throw damaged("a pixel is %s, and its largest shade is %s".formatted(shade, white));
        }
        free.set(row * (int) width + column, freeShades.get((int) shade));
      }
    }
    return new Cells((int) width, (int) height, free);
  }

  private long number(String what) throws IOException {
    int c = nextOutsideComments();
    while (Character.isWhitespace(c)) {
      c = nextOutsideComments();
    }
    if (c < 0) {
      throw damaged("it is cut off where " + what + " belongs");
    }
    long value = 0;
    for (; c >= '0' && c <= '9' && value < LARGEST_NUMBER; c = nextOutsideComments()) {
      value = 10 * value + c - '0';
    }
    if (c >= 0 && !Character.isWhitespace(c)) {
      throw damaged(what + " is not a whole number of a usable size");
    }
    delimiter = c;
    return value;
  }

  private int nextOutsideComments() throws IOException {
    int c = next();
    if (c == '#') {
      do {
        c = next();
      } while (c >= 0 && c != '\n' && c != '\r');
    }
    return c;
  }

  private int next() throws IOException {
    if (at == filled) {
      filled = in.readNBytes(block, 0, block.length);
      at = 0;
    }
    unread--;
    return at < filled ? Byte.toUnsignedInt(block[at++]) : -1;
  }

  static InvalidInputException damaged(String cause) {
    return new InvalidInputException(cause + "; copy or save the image again");
  }
}
