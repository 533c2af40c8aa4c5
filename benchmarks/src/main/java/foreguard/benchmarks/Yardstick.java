package foreguard.benchmarks;

import foreguard.Problem;
import foreguard.internal.grid.BatchSample;
import foreguard.internal.grid.GridJob;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Prints the number and value of each node in a share of a problem's batches, as CSV. Its arguments
 * are a problem file, the share, and any overrides as KEY=VALUE.
 */
public final class Yardstick {
  private Yardstick() {}

  /** Solves the sample on all cores, with the problem's symmetries. */
  public static void main(String[] args) {
    Map<String, String> overrides = new LinkedHashMap<>();
    for (int i = 2; i < args.length; i++) {
      String[] parts = args[i].split("=", 2);
      overrides.put(parts[0], parts[1]);
    }
    GridJob plan =
        GridJob.of(
            Problem.load(Path.of(args[0]), overrides).definition(), true, System.err::println);
    BatchSample.solve(
        plan,
        Double.parseDouble(args[1]),
        Runtime.getRuntime().availableProcessors(),
        batch -> {
          for (int i = 0; i < batch.size(); i++) {
            System.out.println(batch.nodes()[i] + "," + batch.values()[i]);
          }
        });
  }
}
