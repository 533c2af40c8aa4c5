package foreguard.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.ExampleFiles;
import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.SynthesisResult;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.NodeStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Cases that have hurt users of tools of this kind. */
class EdgeCasesTest {
  private static final String LINE =
      """
      states: {x: {min: -4, max: 4, points: 9}}
      inputs: {u: {min: -1, max: 1}}
      dynamics: {x: u}
      constraint: x
      terminal: {set: [x >= 5], reach: end}
      horizon: 10
      steps: 20
      gamma: 1.5
      """;

  private static Problem line(String... settings) {
    return Problem.parse(LINE, ExampleFiles.overrides(settings));
  }

  private static Problem smallUnicycle(String... settings) {
    Problem small =
        ExampleFiles.load(
            "unicycle", "states.x.points=5", "states.y.points=5", "states.psi.points=9");
    return Problem.parse(small.text(), ExampleFiles.overrides(settings));
  }

  @Test
  void theCentreOfADiscHasAFiniteValue() {
    Problem problem = smallUnicycle();

    assertThat(WitnessOracle.solve(problem, 0, 0, 0)).isCloseTo(-6, within(Tables.TOLERANCE));
    assertThat(Tables.of(problem).value(0, 0, 0)).isCloseTo(-6, within(Tables.TOLERANCE));
  }

  @Test
  void aDistanceWrittenWithASquareRootWorksAtTheCentreToo() {
    BarrierTable withHypot = Tables.of(smallUnicycle());

    Tables.assertSame(
        Tables.of(smallUnicycle("constraint=sqrt(x^2 + y^2) - r")), withHypot::nodeValue);
  }

  @Test
  void aHeadOnTieTakesABranchAndNotTheSaddle() {
    Problem problem = smallUnicycle("symmetries=null");
    double justAside = WitnessOracle.solve(problem, -10, 1e-3, 0);
    double straightOn =
        WitnessOracle.solve(smallUnicycle("inputs.omega={min: 0, max: 0}"), -10, 0, 0);

    assertThat(justAside).isGreaterThan(straightOn + 5);
    assertThat(WitnessOracle.solve(problem, -10, 0, 0))
        .isCloseTo(justAside, within(Tables.TOLERANCE));
    assertThat(Tables.of(problem).value(-10, 0, 0)).isCloseTo(justAside, within(Tables.TOLERANCE));
  }

  @ParameterizedTest
  @CsvSource({"any", "end"})
  void nodesThatCannotReachTheTerminalSetSaySo(String reach) {
    SynthesisResult result = Synthesis.of(line("horizon=5.5", "terminal.reach=" + reach)).run();
    BarrierTable table = result.table();

    Tables.assertSame(table, node -> node < 4 ? Double.NEGATIVE_INFINITY : node - 4 - 0.5 * 5.5);
    assertThat(result.count(NodeStatus.UNREACHABLE)).isEqualTo(4);
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("horizon"));
  }

  @ParameterizedTest
  @CsvSource({
    "dynamics.x=u + 0.001*sqrt(x + 2.5), sqrt",
    "constraint=x + 0.001*log(x + 2.5), log",
    "constraint=x - exp(-600*(x + 1.6)), exp"
  })
  void notANumberOnPartOfTheGridLeavesTheRestSolved(String setting, String function) {
    SynthesisResult result = Synthesis.of(line(setting)).run();
    BarrierTable table = result.table();

    assertThat(List.of(table.nodeStatus(0), table.nodeStatus(1))).containsOnly(NodeStatus.INVALID);
    for (int node = 3; node < 9; node++) {
      assertThat(table.nodeValue(node)).isCloseTo(node - 4 - 5, within(0.05));
    }
    assertThat(result.warnings())
        .anySatisfy(
            warning -> assertThat(warning).contains(function).containsPattern("x ?= ?-[34]"));
  }

  @ParameterizedTest
  @CsvSource({"1000, 1e4, 1e-3", "1e-3, 1e-4, 1e5"})
  void unitsDoNotChangeTheValues(String length, String speed, String turn) {
    Problem rescaled =
        Problem.parse(
            """
            constants: {a: %s, b: %s, c: %s}
            states:
              x: {min: -10*a, max: 10*a, points: 5}
              y: {min: -10, max: 10, points: 5}
              psi: {min: -pi, max: pi, points: 9, periodic: true}
            inputs: {v: {min: b, max: 2*b}, omega: {min: -0.9*c, max: 0.9*c}}
            dynamics: {x: a*v/b*cos(psi), y: v/b*sin(psi), psi: omega/c}
            constraint: hypot(x/a, y) - 6
            terminal:
              set: ["hypot(x/a, y) >= 10", x/a*cos(psi) + y*sin(psi) >= 0]
              reach: end
            horizon: 10
            steps: 30
            gamma: 2
            """
                .formatted(length, speed, turn));

    Tables.assertSame(Tables.of(rescaled), Tables.of(smallUnicycle())::nodeValue);
  }

  @ParameterizedTest
  @CsvSource({"steps=20", "steps=1", "inputs.u.min=1", "tolerance=0"})
  void oneStateAndOneInputWork(String setting) {
    Tables.assertSame(Tables.of(line(setting)), node -> node - 4 - 5);
  }

  @Test
  void anInputWithEqualBoundsActsAsAConstant() {
    Problem fixed = smallUnicycle("inputs.v.min=2");
    Problem constant =
        Problem.parse(fixed.text().replace("v*", "2*"), ExampleFiles.overrides("inputs.v=null"));

    assertThat(constant.model().inputNames()).containsExactly("omega");
    Tables.assertSame(Tables.of(fixed), Tables.of(constant)::nodeValue);
  }

  @Test
  void anAxisWithOnePointIsASliceOfTheFullTable() {
    BarrierTable full = Tables.of(smallUnicycle());
    BarrierTable slice = Tables.of(smallUnicycle("states.y={min: 5, max: 5, points: 1}"));

    Tables.assertSame(slice, node -> full.value(slice.grid().state(node)));
  }

  /** The wall at 0.5 is 0.3 thick, and the time nodes fall on whole numbers. */
  @Test
  void aThinObstacleCountsUnlessTheChecksAreGiven() {
    Problem.Builder wall =
        line("constraint=abs(x - 0.5) - 0.15", "inputs.u.min=1", "steps=10", "gamma=0").toBuilder();

    assertThat(WitnessOracle.solve(wall.build(), -2)).isCloseTo(-0.15, within(1e-9));
    assertThat(WitnessOracle.solve(wall.checksPerStep(1).build(), -2))
        .isCloseTo(0.35, within(1e-9));
    assertThat(WitnessOracle.solve(wall.checksPerStep(4).build(), -2))
        .isCloseTo(-0.15, within(1e-9));
    assertThat(Tables.of(wall.build()).value(-2)).isCloseTo(-0.15, within(1e-9));
  }

  @Test
  void anIpoptOptionsFileInTheWorkingDirectoryHasNoEffect(@TempDir Path folder)
      throws IOException, InterruptedException {
    Files.writeString(folder.resolve("ipopt.opt"), "max_iter 0\nprint_level 5\noutput_file log\n");
    Path output = folder.resolve("output");
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                "-Dforeguard.root=" + ExampleFiles.ROOT,
                SolveOnce.class.getName())
            .directory(folder.toFile())
            .redirectOutput(output.toFile())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();

    assertThat(child.waitFor()).isZero();
    assertThat(Files.readString(output)).isEqualTo(SolveOnce.values());
    assertThat(folder.resolve("log")).doesNotExist();
  }

  /** Prints a value from each linear solver. */
  public static final class SolveOnce {
    private SolveOnce() {}

    public static void main(String[] args) {
      System.out.print(values());
    }

    static String values() {
      return Synthesis.of(smallUnicycle("tolerance=0")).solve(-10, 1, 0).value()
          + " "
          + Synthesis.of(smallUnicycle("linear_solver=mumps")).solve(-10, 1, 0).value();
    }
  }
}
