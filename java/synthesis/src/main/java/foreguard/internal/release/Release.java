package foreguard.internal.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** Which release of Foreguard this is. */
public final class Release {
  private Release() {}

  /** Returns the version, such as {@code 0.1.0}. */
  public static String version() {
    try (InputStream text = Release.class.getResourceAsStream("version.txt")) {
      return new String(text.readAllBytes(), UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
