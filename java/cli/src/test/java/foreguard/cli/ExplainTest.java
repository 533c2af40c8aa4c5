package foreguard.cli;

import static org.assertj.core.api.Assertions.assertThat;

import foreguard.runtime.BarrierTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExplainTest {
  @TempDir Path folder;

  @Test
  void aProblemItsFullFileAndItsTableTellTheSame() throws IOException {
    Path problem = folder.resolve("dot.yaml");
    Path full = folder.resolve("full.yaml");
    Path table = folder.resolve("dot.npz");
    Files.writeString(
        problem,
        "states: {x: {min: -1, max: 4}}\ninputs: {u: {min: -1, max: 1}}\ndynamics: {x: u}\nconstraint: x\n");

    assertThat(Invocation.of("explain", problem, "-o", full).succeeded().out())
        .contains("comes to rest", "horizon: ", "gamma: ", "synthesize chooses");
    String told = Invocation.of("explain", problem, "--seconds", 0.1, "-o", full).succeeded().out();
    Invocation.of("synthesize", problem, "-o", table, "--seconds", 0.1).succeeded();

    assertThat(told)
        .startsWith(Invocation.of("explain", table).succeeded().out())
        .contains("points: x ");
    assertThat(full).hasContent(BarrierTable.load(table).problem());
    Invocation.of("explain", problem, "-o", problem).wasRefused("dot.yaml");
    Invocation.of("synthesize", problem, "-o", table, "--seconds", 0).wasRefused("above 0");
  }
}
