package foreguard.distribution;

import static foreguard.distribution.Workspace.CHECKOUT;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every command and program in the manual of a release still runs, and prints what it showed. */
class ReleasedManualIT {
  static List<Path> pages() throws IOException {
    try (Stream<Path> files = Files.walk(CHECKOUT.resolve("compatibility"))) {
      return files
          .map(CHECKOUT::relativize)
          .filter(file -> file.toString().matches("compatibility/manual-\\w+/.*\\.md"))
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("pages")
  void runsAsWritten(Path page, @TempDir Path scratch) throws Exception {
    new ManualIT().runsAsWritten(page, scratch);
  }
}
