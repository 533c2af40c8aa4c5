package foreguard.internal.file;

import foreguard.internal.disk.InputFiles;
import foreguard.internal.expr.Limit;
import foreguard.runtime.InvalidInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.snakeyaml.engine.v2.api.YamlUnicodeReader;

/** Reads a small text file as an editor saved it. */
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

  /** Decodes UTF-8, or UTF-16 or UTF-32 by a byte order mark. Other bytes read as Windows-1252. */
  public static String decode(byte[] bytes) {
    var text = new StringWriter();
    try (var reader = new YamlUnicodeReader(new ByteArrayInputStream(bytes))) {
      reader.transferTo(text);
      return text.toString();
    } catch (IOException notUnicode) {
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }
}
