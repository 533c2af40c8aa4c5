package foreguard.runtime.internal.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import foreguard.runtime.InvalidInputException;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;

/** The elements of one array in an archive, in the order in which they are stored. */
final class NpyStream {
  private static final int BLOCK_BYTES = 1 << 16;

  private final CRC32 checksum = new CRC32();
  private final DataInputStream in;
  private final ZipEntry entry;
  private final NpyHeader header;
  private ByteBuffer block = ByteBuffer.allocate(0);
  private long unread;

  /** Reads the header, and checks that the entry is large enough for what it claims. */
  NpyStream(ZipEntry entry, InputStream bytes) throws IOException {
    this.entry = entry;
    in = new DataInputStream(new CheckedInputStream(bytes, checksum));
    header = NpyHeader.read(in);
    if (!(header.count() * Math.max(1, header.elementBytes()) <= entry.getSize())) {
      throw new InvalidInputException(
          "claims the shape %s, but has only %s bytes".formatted(header.shape(), entry.getSize()));
    }
    unread = count() * header.elementBytes();
  }

  NpyHeader header() {
    return header;
  }

  long count() {
    return (long) header.count();
  }

  double nextNumber() throws IOException {
    if (header.isText()) {
      throw new InvalidInputException("holds strings where numbers belong");
    }
    if (!block.hasRemaining()) {
      fill((int) Math.min(BLOCK_BYTES, unread));
    }
    if (header.kind() == 'f') {
      return switch (header.width()) {
        case 2 -> half(block.getShort());
        case 4 -> block.getFloat();
        default -> block.getDouble();
      };
    }
    boolean signed = header.kind() == 'i';
    return switch (header.width()) {
      case 1 -> signed ? block.get() : Byte.toUnsignedInt(block.get());
      case 2 -> signed ? block.getShort() : Short.toUnsignedInt(block.getShort());
      case 4 -> signed ? block.getInt() : (double) Integer.toUnsignedLong(block.getInt());
      default -> (double) block.getLong();
    };
  }

  /** Decodes a float16: a sign, 5 bits of exponent and 10 of fraction. */
  private static double half(short bits) {
    int exponent = (bits >> 10) & 31;
    int fraction = bits & 1023;
    double size = Math.scalb(fraction + (exponent == 0 ? 0.0 : 1024), Math.max(exponent, 1) - 25);
    double special = fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
    return Math.copySign(exponent == 31 ? special : size, bits);
  }

  int nextInt() throws IOException {
    double number = nextNumber();
    if (number != (int) number) {
      throw new InvalidInputException("holds " + number + " where a small whole number belongs");
    }
    return (int) number;
  }

  /** Returns the next string, without the zeros that pad it. */
  String nextString() throws IOException {
    if (!header.isText()) {
      throw new InvalidInputException("holds numbers where strings belong");
    }
    fill(header.elementBytes());
    var text = new StringBuilder();
    if (header.kind() == 'S') {
      text.append(UTF_8.decode(block));
    }
    while (block.hasRemaining()) {
      int codePoint = block.getInt();
      if (!Character.isValidCodePoint(codePoint)) {
        throw new InvalidInputException("holds damaged text");
      }
      text.appendCodePoint(codePoint);
    }
    int end = text.length();
    while (end > 0 && text.charAt(end - 1) == 0) {
      end--;
    }
    return text.substring(0, end);
  }

  private void fill(int bytes) throws IOException {
    if (block.capacity() < bytes) {
      block = ByteBuffer.allocate(bytes).order(header.order());
    }
    if (in.readNBytes(block.array(), 0, bytes) < bytes) {
      throw new EOFException();
    }
    block.clear().limit(bytes);
    unread -= bytes;
  }

  /** Checks, once every element has been read, that the bytes are those that were written. */
  void verify() throws IOException {
    if (in.read() >= 0 || checksum.getValue() != entry.getCrc()) {
      throw new InvalidInputException("fails its checksum");
    }
  }
}
