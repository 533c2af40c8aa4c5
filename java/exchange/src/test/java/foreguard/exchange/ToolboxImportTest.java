package foreguard.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import foreguard.Problem;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.NodeStatus;
import foreguard.testing.Fixtures;
import foreguard.testing.Mutations;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ToolboxImportTest {
  private static final String FILE =
      """
      {"domain": {"meshgrid": true, "arrays": [[[-6, 0, 6], [-6, 0, 6]],
                                               [[-4, -4, -4], [4, 4, 4]]]},
       "cbf_values": {"ndarray": true, "array": [[1.0, 1.5, 3.0], [4.0, NaN, 5.0]]},
       "computation_time": 0.5}
      """;
  private static final Problem PROBLEM =
      Problem.parse(Fixtures.DISC, Map.of("states.x.points", "3", "states.y.points", "2"));

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  @Test
  void swapsTheFirstTwoAxesBackAndMarksEachNode() throws IOException {
    BarrierTable table = read(FILE, PROBLEM);
    assertThat(table.value(6, -4)).isEqualTo(3);
    assertThat(table.value(-6, 4)).isEqualTo(4);
    assertThat(table.value(0, 4)).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(table.nodeStatus(table.grid().index(1, 1))).isEqualTo(NodeStatus.UNCERTIFIED);
    assertThat(table.nodeStatus(table.grid().index(1, 0))).isEqualTo(NodeStatus.IMPORTED);
    assertThat(warnings).hasSize(2).first().asString().contains("may lack the term -gamma t");
  }

  @Test
  void warnsOfValuesAboveTheConstraint() throws IOException {
    read(FILE.replace("1.5", "2.5"), PROBLEM);
    assertThat(warnings)
        .anyMatch(w -> w.contains("exceed the problem's constraint h, by up to 0.5"));
  }

  @Test
  void valuesDoNotBecomeRobustByBeingImported() {
    Problem windy =
        Problem.parse(
            PROBLEM.text(),
            Map.of("disturbances", "{w: {min: -0.1, max: 0.1}}", "dynamics.x", "vx + w"));
    assertThatThrownBy(() -> read(FILE, windy))
        .hasMessageContainingAll("do not hold under disturbances", "undisturbed problem");
  }

  @Test
  void saysHowToMatchAnotherGrid() {
    assertThatThrownBy(() -> read(FILE, Problem.parse(Fixtures.DISC, Map.of("states.y.max", "5"))))
        .hasMessageEndingWith(
            "--set states.x.points=3 --set states.y.max=4.0 --set states.y.points=2");
    assertThatThrownBy(() -> read(FILE, Problem.parse(Fixtures.VEHICLE)))
        .hasMessageContaining("has 2 states, but the problem has 3");
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        arguments("", "has no domain.arrays"),
        arguments(FILE.substring(0, 170), "the file is cut off"),
        arguments(FILE.replace("\"array\"", "\"other\""), "has no cbf_values.array"),
        arguments(FILE.replace("1.5, ", ""), "line 3: a list has 3 entries"),
        arguments(FILE.replace("1.5", "\"high\""), "line 3: expected a number"),
        arguments(FILE.replace("1.5", "[1.5]"), "a list stands where"),
        arguments(FILE.replace(", [4.0, NaN, 5.0]", ""), "has the shape [2, 2, 3]"),
        arguments(FILE.replace("-6, 0, 6", "-6, 1, 6"), "domain.arrays[0] does not rise"),
        arguments(FILE.replace("[4, 4, 4]", "[4, 5, 4]"), "domain.arrays[1] does not rise"),
        arguments("{\"domain\": {\"arrays\": " + "[".repeat(100_000), "limit of 33"),
        arguments("{\"other\": " + "[".repeat(100_000), "nesting depth"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("faults")
  void namesTheFault(String text, String message) {
    assertThatThrownBy(() -> read(text, PROBLEM))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void refusesAFileBeyondTheLimitUnread() throws IOException {
    Path file = folder.resolve("huge.json_CBF");
    try (var sparse = new RandomAccessFile(file.toFile(), "rw")) {
      sparse.setLength(5L << 30);
    }
    assertThatThrownBy(() -> ToolboxImport.read(file, PROBLEM, warnings::add))
        .hasMessageContaining("limit of 4 GiB");
  }

  @Test
  void damagedFilesGiveATableOrAClearError() throws IOException {
    int refused = 0;
    for (int seed = 0; seed < 1500; seed++) {
      Path file = Mutations.write(folder.resolve("fuzz.json_CBF"), FILE, seed);
      try {
        assertThat(ToolboxImport.read(file, PROBLEM, warnings::add).value(-6, -4)).isNotNaN();
      } catch (InvalidInputException e) {
        assertThat(e).hasMessageContaining("fuzz.json_CBF");
        refused++;
      }
    }
    assertThat(refused).isBetween(500, 1490);
  }

  private BarrierTable read(String text, Problem problem) throws IOException {
    Path file = Files.writeString(folder.resolve("old.json_CBF"), text);
    return ToolboxImport.read(file, problem, warnings::add);
  }
}
