package foreguard.exchange;

import static foreguard.exchange.Shell.CC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import foreguard.runtime.Axis;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.Grid;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.geometry.Geometry;
import foreguard.runtime.internal.storage.TableData;
import foreguard.runtime.internal.table.GridTable;
import foreguard.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The export as a C programmer meets it. .ci/c-tests tests its steps. */
class CExportTest {
  private static final BarrierTable DISC = Fixtures.discTable();

  @TempDir Path folder;

  @Test
  void twoExportsLinkAndRefuseMisuse() throws IOException {
    Footprint doubles = Exports.toC(DISC, folder.resolve("guard.c"));
    Footprint floats = Exports.toC(DISC, folder.resolve("my-floats.c"), true);
    assertThat(doubles.flash() - floats.flash()).isEqualTo(4 * 25 * 17);
    Files.copy(Fixtures.example("../native/filter/tests/misuse.c"), folder.resolve("misuse.c"));

    assertThat(
            shell(
                CC
                    + "-c guard.c my-floats.c && "
                    + CC
                    + "misuse.c *.o -lm && ./a.out && echo passed"))
        .isEqualTo("passed\n");
    assertThat(shell(CC + "-DGUARD_MAX_OBSTACLES=3 misuse.c *.o -lm"))
        .contains("guard_compiled_with_max_obstacles_3");
    assertThat(shell(CC + "-DGUARD_TUBES=0 misuse.c *.o -lm")).contains("and_tubes_0");
    assertThat(shell(CC + "-ffast-math -fsyntax-only guard.c")).contains("without -ffast-math");
    assertThat(shell(CC + "-fsingle-precision-constant -fsyntax-only guard.c"))
        .contains("single_precision_constant");
    assertThat(shell(CC + "-funsafe-math-optimizations -fsyntax-only guard.c"))
        .contains("rest on IEEE arithmetic");
  }

  @Test
  void isCalmAndFallsBackInDoubt() throws IOException {

    ToDoubleFunction<double[]> gap = state -> Math.hypot(state[0], state[1]) - 2;
    Exports.toC(Fixtures.table(Fixtures.POINT, gap), folder.resolve("guard.c"));
    Exports.toC(
        Fixtures.table(Fixtures.POINT + "fallback: {vx: 0, vy: 0.5}", gap),
        folder.resolve("declared.c"));
    Files.copy(Fixtures.example("../native/filter/tests/calm.c"), folder.resolve("calm.c"));
    assertThat(shell(CC + "-DDECLARED_TUBES=0 *.c -lm && ./a.out && echo passed"))
        .isEqualTo("passed\n");
  }

  @Test
  void declaredNoiseCostsRoomAndCannotBeCompiledOut() throws IOException {
    String point =
        """
        states: {x: {min: -1, max: 9, points: 11}}
        inputs: {v: {min: -1, max: 1}}
        dynamics: {x: v}
        constraint: x
        uncertainty: {noise: {x: 0.1}}
        terminal: {set: [x >= 1], reach: end}
        horizon: 4
        steps: 10
        gamma: 0.1
        delta: 1
        """;
    Exports.toC(Fixtures.table(point, state -> state[0]), folder.resolve("guard.c"));
    Files.writeString(
        folder.resolve("main.c"),
        """
        #include <stdio.h>
        #include "guard.h"
        guard_filter filter;
        int main(void) {
          double states[][1] = {{0.09}, {0.5}}, u[1];
          for (int k = 0; k < 2; k++) {
            guard_init(&filter, 0.02);
            guard_add(&filter);
            u[0] = 0;
            printf("%d", guard_is_safe(guard_step(&filter, 0, states[k], u, u)));
          }
          printf(" %g", guard_estimate(&filter).noise[0]);
        }
        """);
    assertThat(shell(CC + "*.c -lm && ./a.out")).isEqualTo("01 0.1");
    assertThat(shell(CC + "-DGUARD_TUBES=0 -fsyntax-only main.c")).contains("declares uncertainty");
  }

  @Test
  void noPlanJumpsAJetAStripWithoutHOrAPostBeyondTheSeam() throws IOException {
    // A train on a ring, whose h is stored as for an axis with ends. From x = 6 it meets each.
    String train =
        """
        states: {x: {min: 0, max: 10, points: 11}, y: {min: 0, max: 2, points: 3}}
        inputs: {v: {min: 1, max: 2}}
        dynamics: {x: v, y: "-%s*exp(-((x - 7.123)/0.005)^2)"}
        constraint: min(y, %s)
        terminal: {set: [x >= 9]}
        horizon: 10
        steps: 10
        gamma: 0.01
        delta: 1
        """;
    String[][] cases = {
      {"10", "1"}, {"300", "1"}, {"0", "1 + sqrt(abs(x - 8.123) - 0.01)"}, {"0", "abs(x - 2) - 0.5"}
    };
    var program = new StringBuilder("#include <stdio.h>\n");
    var calls = new StringBuilder();
    Grid ring = Grid.of(List.of("x", "y"), List.of(Axis.periodic(0, 10, 11), Axis.of(0, 2, 3)));
    for (int k = 0; k < cases.length; k++) {
      TableData data =
          GridTable.dataOf(Fixtures.table(train.formatted(cases[k][0], cases[k][1]), s -> 1));
      var table =
          new GridTable(new TableData(ring, data.nodes(), "", data.plant(), Geometry.PLAIN));
      Exports.toC(table, folder.resolve("t" + k + ".c"));
      program.append("#include \"t%1$s.h\"\nt%1$s_filter f%1$s;\n".formatted(k));
      calls.append(
          "t#_init(&f#, 0.02); t#_add(&f#); printf(\"%d\", t#_is_safe(t#_step(&f#, 0, x, u, u)));"
              .replace("#", Integer.toString(k)));
    }
    Files.writeString(
        folder.resolve("main.c"),
        program + "int main(void) { double x[] = {6, 1}, u[] = {1};" + calls + "}\n");
    assertThat(shell(CC + "*.c -lm && ./a.out")).isEqualTo("1000");
  }

  @Test
  void namesStayText() throws IOException {
    TableData disc = GridTable.dataOf(DISC);
    String hostile = "*/\"\n#error ??/\\";
    Grid grid = Grid.of(List.of(hostile, "ψ"), List.of(disc.grid().axis(0), disc.grid().axis(1)));
    Exports.toC(
        new GridTable(new TableData(grid, disc.nodes(), hostile, disc.plant(), Geometry.PLAIN)),
        folder.resolve("int.c"));

    assertThat(folder.resolve("int.h")).content().contains("#define INT_STATE_U03C8 1\n");
    assertThat(
            shell(
                CC
                    + "-fsyntax-only int.c && c++ -Wall -Wextra -pedantic -fsyntax-only -x c++ int.c"))
        .isEmpty();
  }

  @Test
  void refusesFileNamesThatCCannotUse() {
    for (String name :
        List.of(
            "2d.c",
            "a\"b.c",
            "_x.c",
            "é.c",
            "guard.cpp",
            "math.c",
            ".c",
            "unistd.c",
            "a__b.c",
            "a-.c",
            "sem.c")) {
      assertThatThrownBy(() -> Exports.toC(DISC, folder.resolve(name)))
          .isInstanceOf(IllegalArgumentException.class);
    }
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void replacesItsOwnHeaderButNotTheUsers() throws IOException {
    Exports.toC(DISC, folder.resolve("guard.c"));
    Exports.toC(Fixtures.vehicleTable(), folder.resolve("guard.c"));
    assertThat(folder.resolve("guard.h")).content().contains("GUARD_INPUT_OMEGA");

    Files.writeString(folder.resolve("mine.h"), "int mine;");
    assertThatThrownBy(() -> Exports.toC(DISC, folder.resolve("mine.c")))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("mine.h");
    assertThat(folder.resolve("mine.h")).hasContent("int mine;");
    assertThat(folder.resolve("mine.c")).doesNotExist();
  }

  @Test
  void refusesATableWithoutItsSystem() {
    TableData disc = GridTable.dataOf(DISC);
    var bare =
        new GridTable(
            new TableData(disc.grid(), disc.nodes(), "", Optional.empty(), Geometry.PLAIN));
    assertThatThrownBy(() -> Exports.toC(bare, folder.resolve("guard.c")))
        .hasMessageContaining("Synthesize it again");
  }

  private String shell(String script) throws IOException {
    return Shell.run(folder, script);
  }
}
