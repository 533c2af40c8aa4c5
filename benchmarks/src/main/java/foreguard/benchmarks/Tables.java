package foreguard.benchmarks;

import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.runtime.Axis;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.Grid;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;

/** The tables that the filter is measured on. */
public final class Tables {
  private static final Path CACHE = Path.of("benchmarks", "target", "tables");

  private Tables() {}

  /** Returns a problem's table, synthesized once for all of JMH's forks. */
  public static BarrierTable of(Path problemFile) throws IOException {
    Problem problem = Problem.load(problemFile);
    Path file =
        Files.createDirectories(CACHE).resolve(problemFile.toString().replace('/', '-') + ".npz");
    if (Files.exists(file)) {
      BarrierTable cached = BarrierTable.load(file);
      if (cached.problem().equals(problem.text())) {
        return cached;
      }
    }
    return Synthesis.of(problem).runAndSave(file).table();
  }

  static double[] randomState(Grid grid, Random random) {
    double[] state = new double[grid.dimension()];
    for (int i = 0; i < state.length; i++) {
      Axis axis = grid.axis(i);
      state[i] = random.nextDouble(axis.min(), axis.max());
    }
    return state;
  }

  static double[] randomInput(BarrierTable table, Random random) {
    double[] input = new double[table.inputNames().size()];
    for (int i = 0; i < input.length; i++) {
      input[i] = random.nextDouble(table.inputMin(i), table.inputMax(i));
    }
    return input;
  }
}
