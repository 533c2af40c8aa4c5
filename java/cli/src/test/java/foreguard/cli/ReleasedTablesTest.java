package foreguard.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.SynthesisResult;
import foreguard.runtime.BarrierTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.GZIPInputStream;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each kind of table and checkpoint that the second release wrote still opens. Its problems and
 * scenarios use every key that those of {@link ReleasedFilesTest} lack.
 */
class ReleasedTablesTest {
  private static final Path RELEASE =
      Path.of(System.getProperty("foreguard.root"), "compatibility/files-9ed7e8e");

  /** Another kind of processor rounds differently, and so ends elsewhere within the tolerance. */
  private static final double SAME_VALUE = 0.01;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"plain", "robust", "map", "reduced"})
  void aTableHasTheValuesAndStatusesThatTheReleaseExported(String name) throws IOException {
    assertThat(export(RELEASE.resolve(name + ".npz"))).isEqualTo(releasedExport(name));
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "robust", "map", "reduced", "online"})
  void aScenarioIsSafeOnlyBehindTheFilter(String name) {
    Path scenario = RELEASE.resolve(name + "-run.yaml");
    Map<String, Object> guarded = Invocation.of("simulate", scenario, "--json").succeeded().json();
    assertThat(guarded).containsEntry("safe", true).containsEntry("infeasible_steps", 0);
    assertThat(Invocation.of("simulate", scenario, "--json", "--no-filter").json())
        .containsEntry("safe", false);
  }

  @Test
  void aPoseWithVectorsIsRead() throws IOException {
    Path problem = RELEASE.resolve("vectors.yaml");
    CSVRecord row = Invocation.of("solve", problem, "--at", "x=3,y=0,vx=0,vy=0").rows().get(0);
    assertThat(Invocation.number(row, "value")).isCloseTo(0.5, within(SAME_VALUE));
  }

  @Test
  void aCheckpointKeepsItsFinishedNodes() throws IOException {
    long finished =
        Long.parseLong(Files.readString(RELEASE.resolve("checkpoint-nodes.txt")).strip());
    SynthesisResult result = resume("plain", synthesis("plain"));
    double[] released = values(releasedExport("plain"));
    BarrierTable afresh = synthesis("plain").run().table();
    // The release scored a witness only at its steps, so many values are lower when solved afresh.
    long kept = 0;
    for (int node = 0; node < released.length; node++) {
      double value = result.table().nodeValue(node);
      if (Math.abs(value - afresh.nodeValue(node)) > SAME_VALUE) {
        assertThat(value).as("node %s", node).isCloseTo(released[node], within(SAME_VALUE));
        kept++;
      }
    }
    assertThat(kept).isBetween(1L, finished);
    assertThat(result.resumed()).isEqualTo(finished).isBetween(1L, result.nodes() - 1);
  }

  @Test
  void aRobustCheckpointKeepsItsNodesAndItsSweeps() throws IOException {
    var sweepsAfresh = new AtomicInteger();
    countingSweeps(sweepsAfresh).run();
    var sweepsLeft = new AtomicInteger();
    SynthesisResult result = resume("robust", countingSweeps(sweepsLeft));
    assertThat(result.resumed()).isEqualTo(result.nodes());
    assertThat(sweepsLeft).hasValueBetween(1, sweepsAfresh.get() - 1);
    // The release's values above the level were too high, so the sweeps go on to lower them.
    double[] released = values(releasedExport("robust"));
    for (int node = 0; node < released.length; node++) {
      double[] x = result.table().grid().state(node);
      double value = result.table().nodeValue(node);
      assertThat(value).isLessThan(x[0] - Math.pow(Math.max(0, 0.3 - x[1]), 2) / 1.2 + 0.05);
      assertThat(value >= 0).isEqualTo(released[node] >= 0);
    }
  }

  /** The sweeps are the second half of the progress, and each reports once. */
  private static Synthesis countingSweeps(AtomicInteger sweeps) {
    return synthesis("robust").progress(p -> sweeps.addAndGet(2 * p.done() > p.total() ? 1 : 0));
  }

  private static Synthesis synthesis(String name) {
    return Synthesis.of(Problem.load(RELEASE.resolve(name + ".yaml")));
  }

  /** Finishes the release's checkpoint. */
  private SynthesisResult resume(String name, Synthesis synthesis) throws IOException {
    Path table = folder.resolve("table.npz");
    Files.copy(RELEASE.resolve(name + ".checkpoint"), folder.resolve("table.npz.checkpoint"));
    SynthesisResult result = synthesis.runAndSave(table);
    assertThat(result.warnings())
        .singleElement()
        .asString()
        .contains("older release did not verify", "are kept");
    return result;
  }

  private String export(Path table) throws IOException {
    Path csv = folder.resolve("table.csv");
    Invocation.of("export", table, "-o", csv).succeeded();
    return Files.readString(csv);
  }

  private static String releasedExport(String name) throws IOException {
    try (var in = new GZIPInputStream(Files.newInputStream(RELEASE.resolve(name + ".csv.gz")))) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private static double[] values(String csv) throws IOException {
    List<CSVRecord> rows = Invocation.parseCsv(csv);
    return rows.stream().mapToDouble(row -> Invocation.number(row, "value")).toArray();
  }
}
