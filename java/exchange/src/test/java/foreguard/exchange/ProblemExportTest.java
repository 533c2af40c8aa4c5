package foreguard.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import foreguard.Problem;
import foreguard.runtime.InvalidInputException;
import foreguard.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A problem's export as a C programmer meets it. .ci/c-tests tests its steps. */
class ProblemExportTest {
  private static final String POINT =
      """
      maps: {room: room.yaml}
      clouds: {laser: {max_age: 0.3}}
      parameters: {gain: 1}
      states: {x: {min: 0, max: 4}, y: {min: 0, max: 4}}
      inputs: {vx: {min: -1, max: 1}, vy: {min: -1, max: 1}}
      dynamics: {x: gain*vx, y: vy}
      fallback: {vx: 0, vy: 0}
      constraint:
        - gap(disc(x, y, 0.1), laser)
        - gap(rectangle(x, y, 0, 0.2, 0.2), room)
      terminal: none
      horizon: 2
      steps: 10
      """;

  @TempDir Path folder;

  private Problem point() throws IOException {
    Files.writeString(folder.resolve("room.pgm"), "P2 4 4 255 " + "254 ".repeat(16));
    Files.writeString(
        folder.resolve("room.yaml"),
        "{image: room.pgm, resolution: 1, origin: [0, 0, 0], negate: 0, occupied_thresh: 0.65, free_thresh: 0.196}");
    return Problem.load(Files.writeString(folder.resolve("point.yaml"), POINT));
  }

  @Test
  void badCloudsMapsAndParametersAllowNoSafeStatus() throws IOException {
    Exports.toC(point(), folder.resolve("guard.c"));
    Files.copy(
        Fixtures.example("../native/filter/tests/problem_misuse.c"), folder.resolve("main.c"));
    String cc = Shell.CC + "-DGUARD_MAX_POINTS=50 ";

    assertThat(
            Shell.run(
                folder,
                cc + "-c guard.c && " + cc + "main.c guard.o -lm && ./a.out && echo passed"))
        .isEqualTo("passed\n");
    assertThat(Shell.run(folder, Shell.CC + "main.c guard.o -lm"))
        .contains("guard_compiled_with_max_points_2048");
    assertThat(Shell.run(folder, "c++ -Wall -Wextra -pedantic -fsyntax-only -x c++ guard.c"))
        .isEmpty();
  }

  @Test
  void refusesAPeriodThatCannotServe() throws IOException {
    Problem point = point();
    for (double period : new double[] {0, Double.NaN, 1}) {
      assertThatThrownBy(() -> Exports.toC(point, folder.resolve("guard.c"), period))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining("period");
    }
    assertThat(folder.resolve("guard.c")).doesNotExist();
  }
}
