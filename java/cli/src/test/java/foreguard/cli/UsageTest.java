package foreguard.cli;

import static org.assertj.core.api.Assertions.assertThat;

import foreguard.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UsageTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "init",
        "explain",
        "synthesize",
        "solve",
        "query",
        "check",
        "fit",
        "verify",
        "simulate",
        "plot",
        "export",
        "import"
      })
  void eachCommandHasHelpExamplesAndCompletion(String command) {
    assertThat(Invocation.of(command, "--help").succeeded().out())
        .contains("Usage: foreguard " + command, "Examples:", "  foreguard " + command + " ");
    assertThat(Invocation.of("--help").succeeded().out()).contains("  " + command + " ");
    assertThat(Invocation.of("completion").succeeded().out()).contains("foreguard_" + command);
    Invocation.of(command).wasRefused("foreguard " + command + " --help");
  }

  @Test
  void printsItsVersion() {
    assertThat(Invocation.of("--version").succeeded().out()).matches("foreguard \\d+\\.\\d+.*\\R");
  }

  @Test
  void suggestsWhatWasMeant() {
    Invocation.of().wasRefused("Commands:");
    Invocation.of("synthesise").wasRefused("foreguard synthesize");
    Invocation.of("synthesize", "a.yaml", "--thread", "2").wasRefused("--threads");
  }

  @Test
  void initWritesAProblemAndNeverOverwrites() throws IOException {
    Path file = folder.resolve("my robot.yaml");
    Invocation.of("init", folder.resolve("my robot")).succeeded();
    assertThat(Problem.load(file).name()).isEqualTo("my robot");
    Files.writeString(file, "edited");
    Invocation.of("init", file).wasRefused("already exists");
    assertThat(file).hasContent("edited");
  }
}
