package foreguard.exchange;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.SafetyFilter;
import foreguard.runtime.internal.storage.LocalOverstatement;
import foreguard.runtime.internal.storage.RobustErrors;
import foreguard.runtime.internal.table.GridTable;
import foreguard.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RobustExportTest {
  /** A gust beats the input, but only beyond x = 5 and in a thousandth of the range of d. */
  private static final String GUST =
      """
      states: {x: {min: 0, max: 10, points: 11}}
      inputs: {u: {min: -1, max: 1}}
      disturbances: {d: {min: 0, max: 1}}
      dynamics: {x: "u + 9*max(0, x - 5)*max(0, 1 - 2000*abs(d - 0.377))"}
      constraint: 10 - x
      terminal: {set: [x <= 1]}
      horizon: 4
      steps: 10
      gamma: 0
      delta: 1
      """;

  private static final String PROGRAM =
      """
      #include <stdio.h>
      #include "guard.h"
      guard_filter filter;
      int main(void) {
        double states[][1] = {{4}, {7}, {1}}, u[1];
        for (int k = 0; k < 3; k++) {
          guard_init(&filter, 0.02);
          guard_add(&filter);
          u[0] = 0;
          printf("%d", guard_is_safe(guard_step(&filter, 0, states[k], u, u)));
        }
        guard_settings settings = guard_defaults(0.02);
        settings.delay = 0.04;
        return !guard_configure(&filter, &settings) && puts(guard_error(&filter));
      }
      """;

  @Test
  void bothFiltersPlayANarrowPeakAndAllowForAPoorRegion(@TempDir Path folder) throws IOException {
    var errors =
        new RobustErrors(9.5, 0, new LocalOverstatement(new int[] {1}, new double[] {9.5}));
    BarrierTable table =
        new GridTable(GridTable.dataOf(Fixtures.table(GUST, x -> 10 - x[0])).with(errors));
    var java = new StringBuilder();
    for (double x : new double[] {4, 7, 1}) {
      SafetyFilter filter = SafetyFilter.builder(table).period(0.02).build();
      filter.add(table);
      java.append(filter.step(0, new double[] {x}, new double[1], new double[1]).isSafe() ? 1 : 0);
    }
    assertThat(java).hasToString("100");

    Exports.toC(table, folder.resolve("guard.c"));
    Files.writeString(folder.resolve("main.c"), PROGRAM);
    Process process =
        new ProcessBuilder("sh", "-c", "cc -std=c99 *.c -lm && ./a.out")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
        .startsWith("100a robust table holds only without a delay");
  }
}
