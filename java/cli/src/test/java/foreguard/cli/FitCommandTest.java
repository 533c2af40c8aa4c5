package foreguard.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FitCommandTest {
  private static final String MOTOR =
      """
      constants: {lag: 0.2}
      states: {v: {min: -1, max: 1}}
      inputs: {u: {min: -1, max: 1}}
      dynamics: {v: (u - v)/lag}
      constraint: 1 - v
      terminal: {set: [v <= 0]}
      horizon: 2
      steps: 40
      gamma: 0.1
      """;

  @Test
  void writesTheProblemAndItsPictureButNeverAnInput(@TempDir Path folder) throws IOException {
    var rows = new StringBuilder("t,v,u\n");
    double v = 0;
    for (int k = 0; k < 200; k++) {
      double u = k % 40 < 20 ? 1 : -1;
      rows.append(k * 0.05).append(',').append(v).append(',').append(u).append('\n');
      v = u + (v - u) * Math.exp(-0.05 / 0.3);
    }
    Path problem = Files.writeString(folder.resolve("motor.yaml"), MOTOR);
    Path log = Files.writeString(folder.resolve("log.csv"), rows);
    Path fitted = folder.resolve("fitted.yaml");
    assertThat(Invocation.of("fit", problem, log, "-o", fitted).succeeded().out())
        .contains("lag    0.3 (", "no noise in v");
    assertThat(fitted).content().contains("constants: {lag: 0.3}", "uncertainty:");
    assertThat(folder.resolve("fitted.png")).isNotEmptyFile();
    Invocation held =
        Invocation.of("fit", problem, log, "--hold", "lag", "--set", "lag=1", "--json");
    assertThat(held.status()).isEqualTo(1);
    assertThat(held.json()).containsEntry("explains_log", false);
    Invocation.of("fit", fitted, log, "-o", fitted).wasRefused("would overwrite the input");
    Invocation.of("fit", fitted, log, "-o", problem).wasRefused("Foreguard did not write");
    Invocation.of("fit", log, problem).wasRefused("Give the problem first");
  }
}
