package foreguard.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import foreguard.Synthesis;
import foreguard.testing.Fixtures;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class InterruptionTest {
  @TempDir Path folder;

  @Test
  @Timeout(120)
  void aSignalStopsTheWorkAndTheSameCommandResumesIt() throws Exception {
    Path table = folder.resolve("long.npz");
    List<String> first = interruptAfter(line -> line.endsWith(" left"), table);
    assertThat(first)
        .last()
        .asString()
        .contains("Run the same command again", "long.npz.checkpoint");
    assertThat(table).doesNotExist();
    assertThat(Synthesis.checkpointFor(table)).isNotEmptyFile();
    assertThat(interruptAfter(line -> line.contains(" nodes"), table))
        .anyMatch(line -> line.startsWith("Resuming from the checkpoint"));
  }

  /** Sends SIGTERM, which Java treats as it does Ctrl-C, and which a background job still gets. */
  private static List<String> interruptAfter(Predicate<String> cue, Path table)
      throws IOException, InterruptedException {
    Path problem = Fixtures.example("bicycle-20.yaml");
    Process process =
        Invocation.process(
                List.of(),
                "synthesize",
                problem,
                "-o",
                table,
                "--set",
                "states.x.points=2001",
                "--no-symmetry")
            .start();
    var lines = new ArrayList<String>();
    try (BufferedReader err = process.errorReader(UTF_8)) {
      for (String line = err.readLine(); line != null; line = err.readLine()) {
        lines.add(line);
        if (cue.test(line)) {
          process.toHandle().destroy();
        }
      }
      assertThat(process.waitFor()).as("%s", lines).isEqualTo(128 + 15);
    } finally {
      process.destroyForcibly();
    }
    return lines;
  }
}
