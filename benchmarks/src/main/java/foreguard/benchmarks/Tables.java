package foreguard.benchmarks;

import foreguard.Problem;
import foreguard.internal.cache.TableCache;
import foreguard.runtime.Axis;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.Grid;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.function.UnaryOperator;

/** The tables that the filter is measured on. */
public final class Tables {
  private static final Path CACHE = Path.of("benchmarks", "target", "tables");

  private Tables() {}

  /** Returns a problem's table, synthesized once for all of JMH's forks. */
  public static BarrierTable of(Path problemFile) {
    return new TableCache(CACHE, System.err::println)
        .tableOf(Problem.load(problemFile), UnaryOperator.identity());
  }

  /** Returns a table's sorted errors at the rows of a CSV file, each a state and its true value. */
  static double[] errors(BarrierTable table, Path reference) throws IOException {
    return Files.readAllLines(reference).stream()
        .skip(1)
        .map(line -> Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
        .mapToDouble(row -> table.value(Arrays.copyOf(row, row.length - 1)) - row[row.length - 1])
        .sorted()
        .toArray();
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
