package foreguard.exchange;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;

/** Builds and runs exports. */
final class Shell {
  static final String CC = "cc -std=c99 -Wall -Wextra -Werror -pedantic ";

  private Shell() {}

  /** Returns all that a script prints. */
  static String run(Path folder, String script) throws IOException {
    var shell = new ProcessBuilder("sh", "-c", script).directory(folder.toFile());
    return new String(
        shell.redirectErrorStream(true).start().getInputStream().readAllBytes(), UTF_8);
  }
}
