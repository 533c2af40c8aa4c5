package foreguard.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.runtime.Grid;
import foreguard.runtime.internal.geometry.Geometry;
import foreguard.runtime.internal.storage.TableData;
import foreguard.runtime.internal.table.GridTable;
import foreguard.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Names, limits and locales that are legal, but that the examples do not have. */
class AwkwardInputTest {
  private static final String WALL =
      """
      states:
        x: {min: -5, max: 5, points: 11}
        v: {min: -4, max: 4, points: 9}
      inputs:
        a: {min: -2, max: 2}
      dynamics:
        x: v
        v: a
      constraint: 1.5 - x
      terminal: {set: [x <= 0.5, v <= 0], reach: end}
      horizon: 6
      steps: 30
      gamma: 0
      """;

  @TempDir Path folder;

  @Test
  void solveKeepsItsColumnsApartFromStatesAndInputs() throws IOException {
    String text =
        WALL.replaceAll("\\bx\\b", "value")
            .replaceAll("\\bv\\b", "point")
            .replaceAll("\\ba\\b", "t");
    Path problem = Files.writeString(folder.resolve("names.yaml"), text);
    Path witness = folder.resolve("witness.csv");
    Invocation solve =
        Invocation.of("solve", problem, "--at", "value=0,point=2", "--trajectory", witness);
    assertThat(solve.out()).startsWith("value,point,value_,status\n0.0,2.0,");
    assertThat(Files.readString(witness)).startsWith("point_,t_,value,point,t\n0,0.0,0.0,2.0,");
  }

  static Stream<List<String>> names() {
    return Stream.of(
        List.of("value", "status"),
        List.of("value_", "value"),
        List.of("Value", "STATUS"),
        List.of("=1+1", "'=1+1"),
        List.of("-x", "@y"),
        List.of("# x", "a,\"b\";c"),
        List.of("x\u0001\n", "x\u001b[2J"),
        List.of("𝑥", "<y>&\uffff"));
  }

  @ParameterizedTest
  @MethodSource("names")
  void anExportReadsBackWhateverTheNames(List<String> names) throws IOException {
    Path table = tableWith(names);
    Path csv = folder.resolve("nodes.csv");
    Invocation.of("export", table, "-o", csv).succeeded();
    String exported = Files.readString(csv);
    assertThat(Invocation.parseCsv(exported).get(0).toMap()).hasSize(4);
    assertThat(exported.replace("\n", "")).doesNotContainPattern("\\p{Cc}");
    Invocation query = Invocation.of("query", table, "--points", csv).succeeded();
    assertThat(query.out()).isEqualTo(exported.replace(",optimal", ",ok"));
    assertThat(query.err()).isEmpty();
    assertThat(Invocation.of("query", table).err().strip()).doesNotContain("\u001b", "\u0001");
  }

  @ParameterizedTest
  @MethodSource("names")
  void anSvgIsWellFormedWhateverTheNames(List<String> names) throws Exception {
    Path svg = folder.resolve("picture.svg");
    for (String kind : List.of("heatmap", "surface")) {
      Invocation.of("plot", tableWith(names), "-o", svg, "--kind", kind).succeeded();
      var document =
          DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().parse(svg.toFile());
      assertThat(document.getDocumentElement().getTextContent())
          .contains(names.get(0).replace("\u0001\n", "<U+0001><U+000A>"));
    }
  }

  /** Braking at b from the speed 2 takes 2/b of the 1.5 that are left. */
  @Test
  void aLimitThatDependsOnTheStateWorksAsTheMessageShowsIt() throws IOException {
    Path file = folder.resolve("wall.yaml");
    Files.writeString(file, WALL + "input_constraints: [a*v <= abs(v)]");
    Invocation.of("solve", file, "--at", "x=0,v=2")
        .wasRefused("max(LOW, min(HIGH, a))", "tanh(100*v)");
    String clip = "v: max(-1.5 - 0.5*tanh(100*v), min(1.5 - 0.5*tanh(100*v), a))";
    assertThat(valueAtSpeedTwo(WALL.replace("v: a", clip))).isCloseTo(0.5, within(0.005));
    assertThat(valueAtSpeedTwo(WALL.replace("v: a", clip.replace("- 0.5*", "+ 0.5*"))))
        .isCloseTo(-0.5, within(0.005));
  }

  @Test
  void queryWarnsWhereAnObstacleHidesBetweenNodes() throws IOException {
    String post = "constraint: min(hypot(x, y) - r, hypot(x - 4.25, y - 0.25) - 0.1)";
    Path table = folder.resolve("post.npz");
    Fixtures.table(Fixtures.DISC.replace("constraint: hypot(x, y) - r", post), state -> 0.25)
        .save(table);
    Invocation query = Invocation.of("query", table, "--at", "x=-4,y=0", "--at", "x=4.25,y=0.25");
    assertThat(query.succeeded().out()).endsWith("4.25,0.25,0.25,ok\n");
    assertThat(query.err()).contains("1 of 2 points", "x=4.25,y=0.25", "h = -0.1", "not safe");
    assertThat(Invocation.of("query", table, "--at", "x=-4,y=0").err()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"LC_ALL", "LANG", "LC_TIME"})
  void theLauncherOpensAnyPathUnderALocaleThatIsMissing(String variable) throws Exception {
    Path launcher = Files.createDirectory(folder.resolve("bin")).resolve("foreguard");
    Files.copy(Fixtures.example("../java/distribution/src/main/bin/foreguard"), launcher);
    Path lib = Files.createDirectory(folder.resolve("lib"));
    var manifest = new Manifest();
    manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
    manifest
        .getMainAttributes()
        .putValue(
            "Class-Path",
            Stream.of(System.getProperty("java.class.path").split(":", -1))
                .map(entry -> Path.of(entry).toUri().toString())
                .collect(Collectors.joining(" ")));
    new JarOutputStream(Files.newOutputStream(lib.resolve("all.jar")), manifest).close();
    assertThat(queryAccentedPath(List.of("bash", launcher.toString()), variable))
        .contains("3.0,0.0,1.0,ok");
  }

  @Test
  void withoutTheLauncherAMissingLocaleIsNamed() throws Exception {
    assertThat(queryAccentedPath(Invocation.process(List.of()).command(), "LC_ALL"))
        .contains("locale", "C.UTF-8")
        .doesNotContain("Exception");
  }

  /** The shell spells the name, so that the test's own locale does not matter. */
  private String queryAccentedPath(List<String> program, String variable) throws Exception {
    Fixtures.discTable().save(folder.resolve("disc.npz"));
    String script =
        "name=$'\\xc3\\xa9.npz'; cp disc.npz $name; env %s=xx_XX.UTF-8 \"$@\" query $name"
            + " --at x=3,y=0; rm $name";
    var command = new ArrayList<>(List.of("bash", "-c", script.formatted(variable), "bash"));
    command.addAll(program);
    var builder = new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
    builder.environment().remove("LC_ALL");
    builder.environment().put("LANG", "C.UTF-8");
    Process process = builder.start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    process.waitFor();
    return printed;
  }

  private double valueAtSpeedTwo(String problem) throws IOException {
    Path file = Files.writeString(folder.resolve("clipped.yaml"), problem);
    return Invocation.number(
        Invocation.of("solve", file, "--at", "x=0,v=2").rows().get(0), "value");
  }

  /** A table as another program might write it: any names, and no system. */
  private Path tableWith(List<String> names) throws IOException {
    TableData disc = GridTable.dataOf(Fixtures.discTable());
    Grid grid = Grid.of(names, List.of(disc.grid().axis(0), disc.grid().axis(1)));
    Path file = folder.resolve("names.npz");
    new GridTable(new TableData(grid, disc.nodes(), "", Optional.empty(), Geometry.PLAIN))
        .save(file);
    return file;
  }
}
