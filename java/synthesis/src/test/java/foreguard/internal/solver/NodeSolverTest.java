package foreguard.internal.solver;

import static foreguard.GridProblems.car;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import foreguard.internal.problem.SolverOptions;
import foreguard.runtime.InvalidInputException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class NodeSolverTest {
  private static final SolverOptions USUAL = new SolverOptions(0.002, 1, false);
  private static final CompiledProblem CAR = CompiledProblem.of(car().definition());

  /** A star of states that differ in every coordinate, and one that adjoins nothing. */
  private static final Mesh STAR =
      new Mesh(
          new double[] {-5, 0.5, 0, -4.9, 0.6, 0.05, -5.1, 0.4, 0.1, -4.8, 0.3, -0.05, 4, 1, 3},
          new int[] {0, 3, 4, 5, 7, 7},
          new int[] {1, 2, 3, 0, 0, 0, -1},
          1);

  @Test
  void theProgramHoldsNeitherOptionsNorTheNumberOfNodes() {
    CompiledProblem other =
        CompiledProblem.of(
            car("effort=3", "tolerance=0", "linear_solver=mumps", "states.x.points=101")
                .definition());

    assertThat(other.words).isEqualTo(CAR.words);
    assertThat(other.numbers).isEqualTo(CAR.numbers);
  }

  @Test
  void aKeptSolverAnswersEachCallAsANewOneWould() {
    var thorough = new SolverOptions(0.002, 4, false);
    var exact = new SolverOptions(0, 1, true);
    var fine = new SolverOptions(1e-4, 1, false);
    try (NodeSolver kept = new NodeSolver(CAR);
        var stop = new StopSignal()) {
      for (SolverOptions options : List.of(USUAL, thorough, exact, fine, USUAL)) {
        assertThat(kept.solvePatch(STAR, 1, options, Grading.NONE, stop, true))
            .usingRecursiveComparison()
            .isEqualTo(solve(STAR, options));
      }
    }
    SearchSummary usual = solve(STAR, USUAL).summary();
    assertThat(solve(STAR, thorough).summary().multiStart().count())
        .isGreaterThan(2 * usual.multiStart().count());
    assertThat(solve(STAR, exact).summary().ipoptSolves()).isGreaterThan(usual.ipoptSolves());
  }

  @Test
  void neighboursOffTheAxesGiveTheValuesOfSingleSolves() {
    NodeResults patch = solve(STAR, USUAL);
    try (NodeSolver solver = new NodeSolver(CAR);
        var stop = new StopSignal()) {
      assertThat(patch.values())
          .containsExactly(
              solver.solvePoints(STAR.states(), null, USUAL, stop).values(), within(0.005));
    }
    assertThat(patch.summary().continuation().finds()).isPositive();
  }

  @Test
  void aPlansVerdictDoesNotDependOnThePlansThatFlyBesideIt() {
    var random = new SplittableRandom(1);
    int count = 300;
    double[] states = random.doubles(3L * count, -3, 3).toArray();
    var mesh = new Mesh(states, new int[count + 1], new int[0], 0.1);
    try (NodeSolver solver = new NodeSolver(CAR);
        var stop = new StopSignal()) {
      NodeResults found = solver.solveSamples(mesh, null, USUAL, false, stop);
      double[] plans = found.inputs();
      double[] together =
          solver.verify(states, plans, found.resolutions(), USUAL, Grading.NONE, stop).values();

      assertThat(Arrays.stream(together).filter(Double::isFinite).count()).isGreaterThan(250);
      for (int i = 0; i < count; i += 7) {
        int[] row = {i};
        double[] state = Mesh.rows(states, 3, row);
        double[] plan = Mesh.rows(plans, plans.length / count, row);
        assertThat(
                solver.verify(state, plan, found.resolutions(), USUAL, Grading.NONE, stop).values())
            .containsExactly(together[i]);
      }
    }
  }

  @Test
  void refusesNeighboursThatDoNotFitTheNodes() {
    var cut = new Mesh(STAR.states(), STAR.first(), new int[] {1}, 1);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> solve(cut, USUAL))
        .withMessageContaining("for each node");
  }

  @Test
  void theInstructionSetIsNamedInAnyCaseAndAWrongOneIsBadInput() throws Exception {
    assertThat(openWithSimd("BaseLine")).isEqualTo("opened");
    assertThat(openWithSimd("neon"))
        .contains("bad input: FOREGUARD_SIMD is 'neon'", "Unset it", "baseline");
  }

  private static NodeResults solve(Mesh mesh, SolverOptions options) {
    try (NodeSolver solver = new NodeSolver(CAR);
        var stop = new StopSignal()) {
      return solver.solvePatch(mesh, 1, options, Grading.NONE, stop, true);
    }
  }

  private static String openWithSimd(String name) throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    var builder =
        new ProcessBuilder(
            java,
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Opener.class.getName());
    builder.environment().put("FOREGUARD_SIMD", name);
    Process process = builder.redirectError(ProcessBuilder.Redirect.DISCARD).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  static final class Opener {
    private Opener() {}

    public static void main(String[] args) {
      try {
        new NodeSolver(CompiledProblem.of(car().definition())).close();
        System.out.print("opened");
      } catch (InvalidInputException e) {
        System.out.print("bad input: " + e.getMessage());
      }
    }
  }
}
