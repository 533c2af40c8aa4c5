package foreguard.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.ExampleFiles;
import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.Witness;
import foreguard.internal.solver.Grading;
import foreguard.runtime.Axis;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.Grid;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every example, on its full grid, against the best values that a separate solver found. */
class ReferenceTest {
  /** These reach every row, though their starts are rationed. */
  private static final List<String> PAPER =
      List.of("double-integrator", "bicycle-20", "bicycle-45", "unicycle");

  private record Row(List<Double> coordinates, double value) {
    double[] state() {
      return coordinates.stream().mapToDouble(x -> x).toArray();
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("foreguard.ExampleFiles#names")
  void solveAndTheTableReachEveryRowAndClaimNoMoreThanATrueWitness(String name) throws IOException {
    Problem problem = ExampleFiles.load(name);
    List<Row> rows = reference(name, problem);
    List<Witness> witnesses = Synthesis.of(problem).solve(rows.stream().map(Row::state).toList());

    BarrierTable table = Tables.of(problem);

    WitnessOracle oracle = new WitnessOracle(problem);
    Tables.assertAtMost(table, node -> oracle.constraint(table.grid().state(node)));
    Grading grading = Grading.of(problem.definition(), table.grid().size());
    boolean isRationed = grading.grade() > 0 && !PAPER.contains(name);
    int shortRows = 0;
    SoftAssertions softly = new SoftAssertions();
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      double stored = table.nodeValue(node(table.grid(), row.state()));
      double solved = witnesses.get(i).value();
      assertReaches(softly, solved, row);
      if (isRationed && Math.abs(row.value()) > grading.edge()) {
        shortRows += stored < row.value() - Tables.TOLERANCE ? 1 : 0;
      } else {
        assertReaches(softly, stored, row);
      }
      softly
          .assertThat(stored)
          .as("the table at %s", row.coordinates())
          .isLessThanOrEqualTo(Math.max(solved, row.value()) + Tables.TOLERANCE);
      if (witnesses.get(i).exists()) {
        oracle.verify(row.state(), witnesses.get(i));
      }
    }
    softly.assertThat(shortRows).as("rows far from the edge that the ration cost").isLessThan(2);
    softly.assertAll();
  }

  private static void assertReaches(SoftAssertions softly, double value, Row row) {
    softly
        .assertThat(value)
        .as("at %s", row.coordinates())
        .isGreaterThanOrEqualTo(row.value() - Tables.TOLERANCE);
  }

  private static long node(Grid grid, double[] state) {
    int[] indices = new int[state.length];
    for (int i = 0; i < state.length; i++) {
      Axis axis = grid.axis(i);
      indices[i] = (int) Math.round((state[i] - axis.min()) / axis.spacing());
      assertThat(axis.node(indices[i])).isCloseTo(state[i], within(1e-9 * (1 + axis.spacing())));
    }
    return grid.index(indices);
  }

  private static List<Row> reference(String name, Problem problem) throws IOException {
    List<String> lines =
        Files.readAllLines(ExampleFiles.ROOT.resolve("examples/reference/" + name + ".csv"));
    assertThat(lines)
        .hasSizeGreaterThan(10)
        .startsWith(String.join(",", problem.model().grid().names()) + ",value");
    return lines.stream().skip(1).map(ReferenceTest::row).toList();
  }

  private static Row row(String line) {
    List<Double> cells =
        Arrays.stream(line.replace("-inf", "-Infinity").split(",")).map(Double::valueOf).toList();
    return new Row(cells.subList(0, cells.size() - 1), cells.get(cells.size() - 1));
  }
}
