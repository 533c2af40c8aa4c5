package foreguard.benchmarks;

import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.internal.grid.GridJob;
import foreguard.internal.grid.GridRun;
import foreguard.runtime.BarrierTable;
import foreguard.simulation.Run;
import foreguard.simulation.Scenario;
import foreguard.simulation.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Compares the bicycle's reduced table with its full one, on one thread and without symmetry. */
public final class ReducedTrials {
  private static final Path EXAMPLES = Path.of("examples");
  private static final int ROUNDS = 3;

  private ReducedTrials() {}

  /** Prints CSV. A time is the process's processor time, in the quickest of three rounds. */
  public static void main(String[] arguments) throws IOException {
    Path folder = Files.createDirectories(Path.of("benchmarks", "target"));
    System.out.println(
        "problem,nodes,solver_seconds,synthesis_seconds,median_error,largest_error,"
            + "fixed_clearance,fixed_final_x,"
            + "fixed_not_safe,varying_clearance,varying_final_x,varying_not_safe");
    for (String name : List.of("bicycle-20.yaml", "world/bicycle-reduced.yaml")) {
      Problem problem = Problem.load(EXAMPLES.resolve(name));
      Synthesis synthesis = Synthesis.of(problem).threads(1).symmetry(false);
      BarrierTable table = synthesis.run().table();
      GridJob plan = GridJob.of(problem.definition(), false, warning -> {});
      double whole = quickest(synthesis::run);
      double solver = quickest(() -> new GridRun(plan, progress -> {}, () -> false).solve(1));
      table.save(folder.resolve("bicycle.npz"));
      double[] errors =
          Arrays.stream(Tables.errors(table, EXAMPLES.resolve("reference/bicycle-20.csv")))
              .map(Math::abs)
              .sorted()
              .toArray();
      System.out.printf(
          Locale.ROOT,
          "%s,%s,%.2f,%.2f,%.4f,%.4f,%s,%s%n",
          problem.name(),
          table.grid().size(),
          solver,
          whole,
          errors[errors.length / 2],
          errors[errors.length - 1],
          drive("fixed", folder),
          drive("varying", folder));
    }
  }

  private static double quickest(Runnable work) {
    double seconds = Double.POSITIVE_INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
      double before = processorSeconds();
      work.run();
      seconds = Math.min(seconds, processorSeconds() - before);
    }
    return seconds;
  }

  private static double processorSeconds() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toMillis() / 1e3;
  }

  private static String drive(String scenario, Path folder) throws IOException {
    String text =
        Files.readString(EXAMPLES.resolve("scenarios/bicycle-20-" + scenario + ".yaml"))
            .replace("problem: ../bicycle-20.yaml", "table: bicycle.npz");
    Run run = Simulation.of(Scenario.parse(text, folder)).run();
    return String.format(
        Locale.ROOT,
        "%.4f,%.2f,%s",
        run.minClearance(),
        run.state(run.size() - 1)[0],
        IntStream.range(0, run.size()).filter(step -> !run.status(step).isSafe()).count());
  }
}
