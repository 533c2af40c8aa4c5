package foreguard.internal.file;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import foreguard.internal.disk.InputFiles;
import foreguard.internal.expr.Limit;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads a small text file in whichever encoding an editor saved it. */
public final class TextFile {
  private TextFile() {}

  /** Reads a file of at most {@link Limit#FILE_SIZE} bytes. Pipes work too. */
  public static String read(Path file) {
    InputFiles.admit(file);
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(Limit.FILE_SIZE.most() + 1);
      if (bytes.length > Limit.FILE_SIZE.most()) {
        throw new InvalidInputException(file + ": " + Limit.FILE_SIZE.message());
      }
      return decode(bytes);
    } catch (IOException e) {
      throw new InvalidInputException(
          file + ": cannot be read (" + e.getMessage() + "); check the path", e);
    }
  }

  /** Decodes UTF-8, UTF-16 or UTF-32, or else Windows-1252, and drops a byte order mark. */
  public static String decode(byte[] bytes) {
    String text = new String(bytes, charset(bytes));
    return text.startsWith("\ufeff") ? text.substring(1) : text;
  }

  /** Without a mark, zero bytes give a wide encoding away, as the first character is ASCII. */
  private static Charset charset(byte[] bytes) {
    if (bytes.length >= 4) {
      int head = ByteBuffer.wrap(bytes).getInt();
      if (head == 0xfffe0000 || (head & 0x00ffffff) == 0) {
        return Charset.forName("UTF-32LE");
      }
      if (head >>> 16 == 0) {
        return Charset.forName("UTF-32BE");
      }
      if (head >>> 16 == 0xfffe || bytes[1] == 0) {
        return UTF_16LE;
      }
      if (head >>> 16 == 0xfeff || bytes[0] == 0) {
        return UTF_16BE;
      }
    }
    try {
      UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes));
      return UTF_8;
    } catch (CharacterCodingException notUtf8) {
      return Charset.forName("windows-1252");
    }
  }
}
