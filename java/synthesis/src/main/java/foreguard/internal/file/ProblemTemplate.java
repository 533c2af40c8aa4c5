package foreguard.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;

/** The commented problem file that a new user starts from. */
public final class ProblemTemplate {
  private ProblemTemplate() {}

  /** Returns a sound problem with this label, which may be any text. */
  public static String text(String name) {
    try (InputStream in = ProblemTemplate.class.getResourceAsStream("template.yaml")) {
      String template = new String(Objects.requireNonNull(in).readAllBytes(), UTF_8);
      return template.replace("NAME", YamlWriter.flow(YamlNode.of(name)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
