package foreguard.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.NodeStatus;
import foreguard.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SynthesizeTest {
  @TempDir Path folder;
  private Path problem;
  private Path output;

  @BeforeEach
  void writeProblem() throws IOException {
    problem = Files.writeString(folder.resolve("disc.yaml"), Fixtures.DISC);
    output = folder.resolve("disc.npz");
  }

  @Test
  void writesTheTableWithOverridesAndSummarizesIt() throws IOException {
    Invocation run =
        Invocation.of(
            "synthesize",
            problem,
            "-o",
            output,
            "--set",
            "states.x.points=13",
            "--set",
            "r=1",
            "--json");
    Map<String, Object> summary = run.succeeded().json();
    assertThat(summary).containsEntry("nodes", 13 * 17).containsKeys("solves", "seconds");
    assertThat(Arrays.stream(NodeStatus.values()).mapToInt(s -> (int) summary.get(s.label())).sum())
        .isEqualTo(13 * 17);
    assertThat(run.err()).contains("100%");
    assertThat(BarrierTable.load(output).value(3, 4)).isCloseTo(4, within(1e-6));
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("disc.yaml", "disc.npz");
  }

  @Test
  void printsTheFilesOrderOfStatesAndInputs() throws IOException {
    Files.writeString(
        problem,
        """
        states: {y: {min: 1, max: 2, points: 2}, x: {min: 1, max: 2, points: 2}}
        inputs: {up: {min: -1, max: 1}, right: {min: -1, max: 1}}
        dynamics: {x: right, y: up}
        constraint: x + y
        terminal: {set: [x >= 1]}
        horizon: 1
        steps: 2
        gamma: 0
        """);
    for (String mode : List.of("--no-symmetry", "--dry-run")) {
      assertThat(Invocation.of("synthesize", problem, "-o", output, mode).succeeded().out())
          .contains("States, in order: y, x", "Inputs, in order: up, right");
      assertThat(Invocation.of("synthesize", problem, "-o", output, mode, "--json").json())
          .containsEntry("state_names", List.of("y", "x"))
          .containsEntry("input_names", List.of("up", "right"));
    }
  }

  @Test
  void aNameThatPromisesAnotherFormatIsRefused() throws IOException {
    Path other = Files.writeString(folder.resolve("other.yaml"), "kept");
    Invocation.of("synthesize", problem, "-o", other).wasRefused("a table is a .npz file");
    Invocation.of("synthesize", problem, "-o", folder.resolve("t.CSV")).wasRefused("export");
    assertThat(other).hasContent("kept");
  }

  @Test
  void aProblemInPlaceOfItsTableIsExplained() {
    Invocation.of("query", problem, "--at", "x=0,y=0").wasRefused("is not a table", "solve");
  }

  @Test
  void aDryRunEstimatesAndWritesNothing() {
    assertThat(Invocation.of("synthesize", problem, "-o", output, "--dry-run", "--json").json())
        .containsEntry("nodes", 25 * 17)
        .containsKeys("seconds", "memory_bytes", "file_bytes");
    assertThat(folder.toFile().list()).containsExactly("disc.yaml");
  }

  @Test
  void badInputLeavesAnOlderTableUntouched() throws IOException {
    Files.writeString(output, "older");
    Invocation.of("synthesize", problem, "-o", output, "--set", "gama=1").wasRefused("gamma");
    Invocation.of("synthesize", problem, "-o", output, "--set", "gamma").wasRefused("KEY=VALUE");
    Invocation.of("synthesize", problem, "-o", output, "--threads", 0).wasRefused("--threads");
    Files.writeString(problem, Fixtures.DISC.replace("x: vx", "x: speed"));
    Invocation.of("synthesize", problem, "-o", output).wasRefused("disc.yaml, line 9", "speed");
    assertThat(output).hasContent("older");
  }

  @Test
  void refusesAnOutputThatIsUnwritableOrIsTheInput() throws IOException {
    Invocation.of("synthesize", problem).wasRefused("-o TABLE.npz");
    Invocation.of("synthesize", problem, "-o", folder).wasRefused("is a folder");
    Invocation.of("synthesize", problem, "-o", folder.resolve("no/t.npz")).wasRefused("no/t.npz");
    Files.createSymbolicLink(output, problem);
    Invocation.of("synthesize", problem, "-o", output).wasRefused("would overwrite the input");
    assertThat(problem).hasContent(Fixtures.DISC);
  }

  @Test
  void checkGivesItsVerdictAsTheExitStatus() {
    assertThat(Invocation.of("check", problem, "--json").succeeded().json())
        .containsEntry("passed", true);
    Invocation tooShort = Invocation.of("check", problem, "--set", "horizon=0.2");
    assertThat(tooShort.status()).isEqualTo(1);
    assertThat(tooShort.out()).containsIgnoringCase("fail");
    Invocation.of("synthesize", problem, "-o", output).succeeded();
    assertThat(Invocation.of("check", output, "--json").json()).containsKey("checks");
    Invocation.of("check", output, "--set", "gamma=1").wasRefused("finished table");
  }
}
