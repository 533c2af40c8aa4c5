package foreguard.internal.solver;

import static java.util.stream.Collectors.joining;

import foreguard.Problem;
import foreguard.internal.bindings.CallOptions;
import foreguard.internal.nativelib.NativeLibrary;
import foreguard.internal.problem.SolverOptions;
import foreguard.runtime.Grid;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Transcribes examples for native/tests/solver_test.cpp, which solves them under sanitizers without
 * a JVM. Its arguments are the folder of examples and the folder to write.
 */
final class ProgramFiles {
  private static final int POINTS = 2;
  private static final int PATCH_SIDE = 5;
  private static final double ALLOWED_SHORTFALL = 0.01;
  private static final double NO_REFERENCE = Double.POSITIVE_INFINITY;

  private final Path examples;
  private final Path folder;

  private ProgramFiles(Path examples, Path folder) {
    this.examples = examples;
    this.folder = folder;
  }

  public static void main(String[] args) throws IOException {
    var files = new ProgramFiles(Path.of(args[0]), Files.createDirectories(Path.of(args[1])));
    for (String example :
        List.of("bicycle-20", "double-integrator", "gate", "thrust-disc", "quadrotor")) {
      files.write(example, Map.of(), ALLOWED_SHORTFALL);
    }
    files.write("unicycle", Map.of("tolerance", "0"), ALLOWED_SHORTFALL);
    files.write("unicycle", Map.of("linear_solver", "mumps"), ALLOWED_SHORTFALL);
    files.write("unicycle", Map.of("objective", "p-norm"), NO_REFERENCE);
    // The terminal set is out of reach, which takes IPOPT into its restoration phase.
    files.write("bicycle-20", Map.of("steps", "5", "horizon", "4.5"), NO_REFERENCE);
  }

  private void write(String example, Map<String, String> overrides, double shortfall)
      throws IOException {
    Problem problem = Problem.load(examples.resolve(example + ".yaml"), overrides);
    CompiledProblem compiled = CompiledProblem.of(problem.definition());
    Units units = compiled.units;
    Grid grid = problem.model().grid();
    int dimension = grid.dimension();
    List<double[]> rows = referenceRows(example);
    double[] points = rows.stream().flatMapToDouble(r -> Arrays.stream(r, 0, dimension)).toArray();
    String name =
        example + overrides.keySet().stream().sorted().map("-"::concat).collect(joining());
    Files.write(
        folder.resolve(name),
        List.of(
            line(IntStream.of(compiled.words).asDoubleStream()),
            line(DoubleStream.of(compiled.numbers)),
            line(DoubleStream.of(units.toSolverStates(points))),
            line(rows.stream().mapToDouble(row -> (row[dimension] - shortfall) / units.score)),
            line(DoubleStream.of(units.toSolverStates(patch(grid, rows.get(1))))),
            line(IntStream.of(neighbours()).asDoubleStream()),
            line(options(compiled, problem.definition().options()))));
  }

  private static DoubleStream options(CompiledProblem compiled, SolverOptions options) {
    NativeLibrary.load();
    try (var call = new CallOptions()) {
      compiled.units.convert(options, call);
      return DoubleStream.of(
          call.tolerance(), call.effort(), call.useMumps() ? 1 : 0, call.solveAll() ? 1 : 0);
    }
  }

  private List<double[]> referenceRows(String example) throws IOException {
    return Files.readAllLines(examples.resolve("reference/" + example + ".csv")).stream()
        .skip(1)
        .limit(POINTS)
        .map(row -> Arrays.stream(row.split(",", -1)).mapToDouble(Double::parseDouble).toArray())
        .toList();
  }

  /** A square of nodes in the first two axes. */
  private static double[] patch(Grid grid, double[] corner) {
    int dimension = grid.dimension();
    double[] states = new double[PATCH_SIDE * PATCH_SIDE * dimension];
    for (int node = 0; node < PATCH_SIDE * PATCH_SIDE; node++) {
      int row = node / PATCH_SIDE;
      System.arraycopy(corner, 0, states, node * dimension, dimension);
      states[node * dimension] += row * grid.axis(0).spacing();
      states[node * dimension + 1] += (node % PATCH_SIDE) * grid.axis(1).spacing();
    }
    return states;
  }

  /** Four for each node, however many states there are. */
  private static int[] neighbours() {
    int[] neighbours = new int[PATCH_SIDE * PATCH_SIDE * 4];
    Arrays.fill(neighbours, -1);
    for (int node = 0; node < PATCH_SIDE * PATCH_SIDE; node++) {
      for (int axis = 0, stride = PATCH_SIDE; axis < 2; axis++, stride = 1) {
        if (node / stride % PATCH_SIDE > 0) {
          neighbours[(node * 2 + axis) * 2] = node - stride;
          neighbours[((node - stride) * 2 + axis) * 2 + 1] = node;
        }
      }
    }
    return neighbours;
  }

  private static String line(DoubleStream numbers) {
    return numbers.mapToObj(Double::toString).collect(joining(" "));
  }
}
