package foreguard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import foreguard.execution.Progress;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs that die in a process of their own. */
@Timeout(300)
class KilledRunTest {
  private static final Problem PROBLEM =
      GridProblems.car("states.x.points=31", "states.y.points=31", "symmetries=null");

  @TempDir Path folder;
  private Path output;
  private final List<Process> children = new ArrayList<>();

  /**
   * Prints the nodes done after each batch, then waits for a line, so that a test sets the pace.
   */
  static final class Child {
    public static void main(String[] args) {
      Synthesis.of(PROBLEM).threads(2).progress(Child::report).runAndSave(Path.of(args[0]));
    }

    private static void report(Progress progress) {
      System.out.println(progress.done());
      try {
        int unused = System.in.read();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  @BeforeEach
  void nameOutput() {
    output = folder.resolve("table.npz");
  }

  @AfterEach
  void endChildren() {
    children.forEach(Process::destroyForcibly);
  }

  private Process start(String... wrapper) throws IOException {
    List<String> command = new ArrayList<>(List.of(wrapper));
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(Child.class.getName(), output.toString()));
    Process child = new ProcessBuilder(command).start();
    children.add(child);
    return child;
  }

  @Test
  void killsLoseNoReportedWorkAndChangeNoByte() throws Exception {
    var random = new Random(1);
    long done = 0;
    for (int kill = 0; kill < 4; kill++) {
      Process child = start();
      BufferedReader lines = child.inputReader(UTF_8);
      assertThat(Long.parseLong(lines.readLine())).isGreaterThanOrEqualTo(done);
      int batches = 1 + random.nextInt(4);
      child.getOutputStream().write(new byte[batches + 2]);
      child.getOutputStream().flush();
      for (int i = 0; i < batches; i++) {
        done = Long.parseLong(lines.readLine());
      }
      assertThatThrownBy(() -> Synthesis.of(PROBLEM).runAndSave(output))
          .hasMessageContaining("another run");
      assertThat(child.destroyForcibly().waitFor()).isEqualTo(128 + 9);
    }
    SynthesisResult resumed = Synthesis.of(PROBLEM).runAndSave(output);
    assertThat(resumed.resumed()).isBetween(done, resumed.nodes() - 1);
    Path unbroken = folder.resolve("unbroken.npz");
    Synthesis.of(PROBLEM).runAndSave(unbroken);
    assertThat(output).hasSameBinaryContentAs(unbroken);
  }

  /** A limit on the size of files fails writes just as a full disk does. */
  private String errorOnAFullDisk() throws Exception {
    Files.writeString(output, "an older table");
    Process child = start("bash", "-c", "ulimit -f 32 && exec \"$@\"", "bash");
    child.getOutputStream().close();
    String error = new String(child.getErrorStream().readAllBytes(), UTF_8);
    assertThat(child.waitFor()).isNotZero();
    assertThat(output).hasContent("an older table");
    assertThat(folder.toFile().list()).containsOnly("table.npz", "table.npz.checkpoint");
    return error;
  }

  @Test
  void aFullDiskKeepsTheCheckpointAndTheOlderTable() throws Exception {
    // The child could not unpack the native libraries.
    Synthesis.of(GridProblems.disc()).solve(3, 4);

    assertThat(errorOnAFullDisk()).contains("cannot update the checkpoint", "run again");
    Synthesis synthesis = Synthesis.of(PROBLEM).checkpoint(Synthesis.checkpointFor(output));
    assertThat(synthesis.run().resumed()).isGreaterThan(2000);

    assertThat(errorOnAFullDisk()).contains("cannot be written", "The work is kept in");
    SynthesisResult saved = synthesis.runAndSave(output);
    assertThat(saved.resumed()).isEqualTo(saved.nodes());
  }
}
