package foreguard.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import foreguard.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResearchScriptsTest {
  private static final String PYTHON = System.getenv().getOrDefault("FOREGUARD_PYTHON", "python3");
  private static final boolean HAS_SCIPY = hasScipy();

  /** Prints the values in C order from each format, after comparing their other arrays. */
  private static final String READ_EACH_FORMAT =
      """
      import sys, numpy, scipy.io
      npz, mat = numpy.load(sys.argv[1]), scipy.io.loadmat(sys.argv[2], simplify_cells=True)
      assert mat["values"].shape == npz["values"].shape == (7, 5, 9)
      for name in ("status", "status_names", "state_names", "periodic", "problem", "format_version",
                   "axis_0", "axis_1", "axis_2"):
          assert numpy.all(mat[name] == npz[name]), name
      for values in (npz["values"], mat["values"]):
          print(*values.ravel(order="C").tolist(), sep="\\n")
      """;

  @TempDir Path folder;
  private Path table;

  @BeforeEach
  void saveTable() throws IOException {
    table = folder.resolve("table.npz");
    Fixtures.vehicleTable().save(table);
  }

  @Test
  void loadmatNumpyAndTheCsvAgreeWithQueryAtEveryNode() throws Exception {
    Path mat = folder.resolve("table.MAT");
    Path csv = folder.resolve("table.csv");
    Invocation.of("export", table, "-o", mat).succeeded();
    Invocation.of("export", table, "-o", csv).succeeded();
    double[] queried = query(csv);
    assertThat(queried).hasSize(7 * 5 * 9).contains(Double.NEGATIVE_INFINITY);
    assertThat(
            Invocation.parseCsv(Files.readString(csv)).stream()
                .mapToDouble(row -> Invocation.number(row, "value"))
                .toArray())
        .containsExactly(queried);
    double[] read = python("-c", READ_EACH_FORMAT, table, mat);
    assertThat(Arrays.copyOf(read, queried.length)).containsExactly(queried);
    assertThat(Arrays.copyOfRange(read, queried.length, read.length)).containsExactly(queried);
  }

  @Test
  void anEmojiInTheProblemDoesNotSpoilTheMatFile() throws Exception {
    Path mat = folder.resolve("table.mat");
    Fixtures.table("# 🚗\n" + Fixtures.DISC, state -> 7).save(table);
    Invocation.of("export", table, "-o", mat).succeeded();
    String script = "import sys, scipy.io; print(scipy.io.loadmat(sys.argv[1])['values'].max())";
    assertThat(python("-c", script, mat)).containsExactly(7);
  }

  @Test
  void thePythonExampleGivesTheValuesOfQuery() throws Exception {
    var lines = new ArrayList<>(List.of("x,y,ψ", "4,4,0", "5,3,0", "6,-4,100"));
    var random = new Random(1);
    for (int i = 0; i < 200; i++) {
      lines.add(
          random.nextDouble(-7, 7)
              + ","
              + random.nextDouble(-4, 4)
              + ","
              + random.nextDouble(-9, 9));
    }
    Path points = Files.write(folder.resolve("points.csv"), lines);
    assertThat(python(Fixtures.example("scripts/query_table.py"), table, points))
        .containsExactly(query(points), within(1e-12));
  }

  @Test
  void theJavaExampleRunsFromItsSource() throws Exception {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    String printed =
        output(
            java,
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "--enable-native-access=ALL-UNNAMED",
            "-cp",
            System.getProperty("java.class.path"),
            Fixtures.example("scripts/GammaSweep.java"),
            Fixtures.example("forward-integrator.yaml"));
    List<Double> shares =
        Invocation.parseCsv(printed).stream()
            .map(row -> Invocation.number(row, "safe_share"))
            .toList();
    assertThat(shares).hasSize(3).isSortedAccordingTo((a, b) -> Double.compare(b, a));
    assertThat(shares.get(2)).isPositive().isLessThan(shares.get(0));
  }

  @Test
  void exportAndImportRefuseBadNames() throws IOException {
    Path problem = Files.writeString(folder.resolve("disc.yaml"), Fixtures.DISC);
    Invocation.of("export", table, "-o", folder.resolve("t.xlsx")).wasRefused(".mat or .csv");
    Invocation.of("export", table, "-o", table).wasRefused("would overwrite the input");
    Invocation.of("import", table, "--problem", problem, "-o", problem).wasRefused("overwrite");
    Invocation.of("import", problem, "--problem", problem, "-o", table).wasRefused(".json_CBF");
  }

  @Test
  void anImportedTableCanBeQueried() throws IOException {
    Path problem = Files.writeString(folder.resolve("disc.yaml"), Fixtures.DISC);
    Path old =
        Files.writeString(
            folder.resolve("old.json_CBF"),
            """
            {"domain": {"arrays": [[[-6, 6], [-6, 6]], [[-4, -4], [4, 4]]]},
             "cbf_values": {"array": [[1, 2], [3, NaN]]}}
            """);
    Invocation run =
        Invocation.of(
            "import",
            old,
            "--problem",
            problem,
            "-o",
            table,
            "--set",
            "states.x.points=2",
            "--set",
            "states.y.points=2");
    assertThat(run.succeeded().err()).contains("warning: ", "-gamma t");
    assertThat(query(Files.writeString(folder.resolve("p.csv"), "x,y\n0,-4\n6,4\n")))
        .containsExactly(1.5, Double.NEGATIVE_INFINITY);
  }

  private double[] query(Path points) throws IOException {
    return Invocation.of("query", table, "--points", points).rows().stream()
        .mapToDouble(row -> Invocation.number(row, "value"))
        .toArray();
  }

  private static double[] python(Object... arguments) throws Exception {
    assumeTrue(
        "true".equals(System.getenv("CI")) || HAS_SCIPY,
        "set FOREGUARD_PYTHON to a Python that has NumPy and SciPy");
    var command = new ArrayList<Object>(List.of(PYTHON));
    command.addAll(List.of(arguments));
    return output(command.toArray())
        .lines()
        .mapToDouble(line -> Double.parseDouble(line.replace("inf", "Infinity")))
        .toArray();
  }

  private static boolean hasScipy() {
    try {
      return new ProcessBuilder(PYTHON, "-c", "import scipy").start().onExit().join().exitValue()
          == 0;
    } catch (IOException noPython) {
      return false;
    }
  }

  private static String output(Object... command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as("exit status of %s", command[0]).isZero();
    return printed;
  }
}
