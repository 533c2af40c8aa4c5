package foreguard.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.SynthesisResult;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.SolverOptions;
import foreguard.runtime.Axis;
import foreguard.runtime.BarrierTable;
import foreguard.simulation.Run;
import foreguard.simulation.Scenario;
import foreguard.simulation.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files that the first release wrote or read still open, and mean the same. */
class ReleasedFilesTest {
  private static final Path RELEASE =
      Path.of(System.getProperty("foreguard.root"), "compatibility/files-ae23023");

  @TempDir Path folder;

  private static BarrierTable table() throws IOException {
    return BarrierTable.load(RELEASE.resolve("table.npz"));
  }

  @Test
  void itsTableHasTheNodesThatItExported() throws IOException {
    BarrierTable table = table();
    List<CSVRecord> rows;
    try (var in = new GZIPInputStream(Files.newInputStream(RELEASE.resolve("table.csv.gz")))) {
      rows = Invocation.parseCsv(new String(in.readAllBytes(), UTF_8));
    }
    assertThat(table.grid().size()).isEqualTo(rows.size());
    for (int node = 0; node < rows.size(); node++) {
      CSVRecord row = rows.get(node);
      double[] state =
          table.grid().names().stream().mapToDouble(name -> Invocation.number(row, name)).toArray();
      assertThat(table.grid().state(node)).containsExactly(state);
      assertThat(table.nodeValue(node)).isEqualTo(Invocation.number(row, "value"));
      assertThat(table.nodeStatus(node).label()).isEqualTo(row.get("status"));
    }
  }

  @Test
  void itsTableHasItsSystem() throws IOException {
    BarrierTable table = table();
    assertThat(table.problem()).isEqualTo(Files.readString(RELEASE.resolve("gamma.yaml")));
    assertThat(table.grid().axis(2)).isEqualTo(Axis.angle(13));
    assertThat(table.inputNames()).containsExactly("v", "omega");
    assertThat(List.of(table.inputMin(0), table.inputMax(1))).containsExactly(1.0, 0.9);
    assertThat(table.gamma()).isEqualTo(0.25);
    assertThat(table.constraint(3, 4, 0)).isCloseTo(2, within(1e-12));
    double[] rate = new double[3];
    table.newDynamics().evaluate(new double[] {0, 0, 1}, new double[] {2, 0.5}, rate);
    assertThat(rate)
        .containsExactly(new double[] {2 * Math.cos(1), 2 * Math.sin(1), 0.5}, within(1e-12));
  }

  @Test
  void itsCheckpointResumes() throws IOException {
    Path output = folder.resolve("table.npz");
    Files.copy(RELEASE.resolve("table.checkpoint"), Synthesis.checkpointFor(output));
    long finished =
        Long.parseLong(Files.readString(RELEASE.resolve("checkpoint-nodes.txt")).strip());
    SynthesisResult result =
        Synthesis.of(Problem.load(RELEASE.resolve("gamma.yaml"))).runAndSave(output);
    assertThat(result.resumed()).isEqualTo(finished).isBetween(1L, result.nodes() - 1);

    BarrierTable released = table();
    long identical = 0;
    for (long node = 0; node < result.nodes(); node++) {
      double value = result.table().nodeValue(node);
      assertThat(value).isCloseTo(released.nodeValue(node), within(0.01));
      identical += value == released.nodeValue(node) ? 1 : 0;
    }
    assertThat(identical).isGreaterThanOrEqualTo(finished);
  }

  @Test
  void everyProblemKeyIsRead() {
    ProblemDefinition gamma = Problem.load(RELEASE.resolve("gamma.yaml")).definition();
    assertThat(gamma)
        .returns("every key", ProblemDefinition::name)
        .returns(Map.of("r", 3.0), ProblemDefinition::constants)
        .returns(true, ProblemDefinition::reachesAtEnd)
        .returns(8.0, ProblemDefinition::horizon)
        .returns(12, ProblemDefinition::steps)
        .returns(2, ProblemDefinition::substeps)
        .returns(2, ProblemDefinition::checksPerStep)
        .returns(0.25, ProblemDefinition::gamma)
        .returns(false, ProblemDefinition::saturate)
        .returns(new SolverOptions(0.002, 0.5, false), ProblemDefinition::options);
    assertThat(gamma.delta()).hasValue(4);
    assertThat(gamma.argminTime()).hasValue(5);
    assertThat(gamma.terminalSet()).hasSize(2);
    assertThat(gamma.symmetries()).hasSize(1);
    assertThat(gamma.model().inputConstraints()).hasSize(1);

    ProblemDefinition alpha = Problem.load(RELEASE.resolve("alpha.yaml")).definition();
    assertThat(alpha)
        .returns(false, ProblemDefinition::reachesAtEnd)
        .returns(true, ProblemDefinition::saturate)
        .returns(true, ProblemDefinition::usesPNorm)
        .returns(true, problem -> problem.options().usesMumps());
    assertThat(alpha.alpha()).isPresent();
    assertThat(alpha.p()).hasValue(30);
    assertThat(alpha.offset()).hasValue(12);
  }

  @Test
  void everyScenarioKeyIsRead() {
    Scenario scenario = Scenario.load(RELEASE.resolve("on-table.yaml"));
    assertThat(scenario.obstacles().get(0).at()).isEqualTo(Map.of("x", 1.0, "y", -0.5));
    assertThat(scenario.obstacles().get(0).shift().applyAsDouble(100)).isEqualTo(1);
    Run run = Simulation.of(scenario).run();
    assertThat(run.size()).isEqualTo(81);
    assertThat(run.state(0)).containsExactly(-7, 0, 0);
    assertThat(run.baseline(0)[0]).isEqualTo(1.5);
    assertThat(run.isSafe()).isTrue();

    Problem coarse = Scenario.load(RELEASE.resolve("on-problem.yaml")).problem();
    assertThat(coarse.model().grid().size()).isEqualTo(125);
  }

  @Test
  void itsExamplesOpen() throws IOException {
    try (var problems = Files.list(RELEASE.resolve("examples"));
        var scenarios =
            Files.list(RELEASE.resolve("examples/scenarios")).filter(Files::isRegularFile)) {
      assertThat(problems.filter(Files::isRegularFile))
          .hasSize(15)
          .allSatisfy(file -> assertThat(file).hasFileName(Problem.load(file).name() + ".yaml"));
      assertThat(scenarios)
          .hasSize(11)
          .allSatisfy(file -> assertThat(Scenario.load(file).obstacles()).isNotEmpty());
    }
  }
}
