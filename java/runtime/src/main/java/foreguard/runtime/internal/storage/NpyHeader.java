package foreguard.runtime.internal.storage;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import foreguard.runtime.InvalidInputException;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The start of a NumPy {@code .npy} array: a magic string, a version, and a Python dictionary.
 *
 * @param kind NumPy's letter for the type: b, i, u, f, S or U
 * @param width NumPy's number for the type: bytes an element, or characters for the kind U
 */
record NpyHeader(char kind, int width, ByteOrder order, boolean fortranOrder, List<Long> shape) {
  private static final byte[] MAGIC = "\u0093NUMPY".getBytes(ISO_8859_1);
  private static final int ALIGNMENT = 64;
  private static final int MAX_LENGTH = 10_000;
  private static final Pattern TYPE =
      Pattern.compile("'descr'\\s*:\\s*'([<>|])(b1|[iu][1248]|f[248]|[SU]\\d{1,8})'");
  private static final Pattern ORDER = Pattern.compile("'fortran_order'\\s*:\\s*(True|False)");
  private static final Pattern SHAPE = Pattern.compile("'shape'\\s*:\\s*\\(([\\d, ]*)\\)");

  /** Returns the header of a little-endian array in C order. */
  static NpyHeader of(char kind, int width, long... shape) {
    return new NpyHeader(
        kind, width, ByteOrder.LITTLE_ENDIAN, false, Arrays.stream(shape).boxed().toList());
  }

  /** Reads a header, and leaves the stream at the first element. */
  static NpyHeader read(DataInputStream in) throws IOException {
    if (!Arrays.equals(in.readNBytes(MAGIC.length), MAGIC)) {
      throw new InvalidInputException("is not a NumPy array");
    }
    int version = in.readUnsignedShort() >> 8;
    int length =
        version == 1
            ? Short.toUnsignedInt(Short.reverseBytes(in.readShort()))
            : Integer.reverseBytes(in.readInt());
    if (version < 1 || version > 3 || length < 0 || length > MAX_LENGTH) {
      throw new InvalidInputException("has a damaged header");
    }
    return parse(new String(in.readNBytes(length), ISO_8859_1));
  }

  private static NpyHeader parse(String dictionary) {
    Matcher type = TYPE.matcher(dictionary);
    Matcher order = ORDER.matcher(dictionary);
    Matcher shape = SHAPE.matcher(dictionary);
    if (!order.find() || !shape.find()) {
      throw new InvalidInputException("has a damaged header");
    }
    if (!type.find()) {
      throw new InvalidInputException(
          "holds neither integers, floats of 16 to 64 bits nor strings (is it complex, or pickled?)");
    }
    try {
      return new NpyHeader(
          type.group(2).charAt(0),
          Integer.parseInt(type.group(2).substring(1)),
          type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
          order.group(1).equals("True"),
          Arrays.stream(shape.group(1).split(","))
              .filter(length -> !length.isBlank())
              .map(length -> Long.valueOf(length.strip()))
              .toList());
    } catch (NumberFormatException e) {
      throw new InvalidInputException("claims the impossible shape (" + shape.group(1) + ")", e);
    }
  }

  /** Returns the header in version 1.0 of the format. */
  byte[] toBytes() {
    String lengths = shape.stream().map(length -> length + ",").collect(Collectors.joining(" "));
    String dictionary =
        "{'descr': '%s%s%s', 'fortran_order': False, 'shape': (%s), }"
            .formatted(elementBytes() == 1 ? '|' : '<', kind, width, lengths);
    int prefix = MAGIC.length + 4;
    int padding = Math.floorMod(-(prefix + dictionary.length() + 1), ALIGNMENT);
    byte[] text = (dictionary + " ".repeat(padding) + "\n").getBytes(ISO_8859_1);
    return ByteBuffer.allocate(prefix + text.length)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(MAGIC)
        .put(new byte[] {1, 0})
        .putShort((short) text.length)
        .put(text)
        .array();
  }

  boolean isText() {
    return kind == 'U' || kind == 'S';
  }

  int elementBytes() {
    return kind == 'U' ? Integer.BYTES * width : width;
  }

  /** Returns the number of elements, as a double so that no claimed shape overflows. */
  double count() {
    return shape.stream().mapToDouble(Long::doubleValue).reduce(1, (a, b) -> a * b);
  }
}
