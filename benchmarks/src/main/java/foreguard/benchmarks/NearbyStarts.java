package foreguard.benchmarks;

import foreguard.simulation.Run;
import foreguard.simulation.Scenario;
import foreguard.simulation.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Runs a scenario from starts near its own, which shows whether its progress is luck. It prints a
 * CSV row for each.
 *
 * <p>Arguments: the scenario, whose start begins with x and y; the number of runs; and the most by
 * which each of the two is moved.
 */
public final class NearbyStarts {
  private NearbyStarts() {}

  /** See the class. */
  public static void main(String[] args) throws IOException {
    Path file = Path.of(args[0]);
    String text = Files.readString(file);
    double most = Double.parseDouble(args[2]);
    var random = new SplittableRandom(1);
    System.out.println("start_x,start_y,min_clearance,unsafe_steps,farthest_x,final_x,final_y");
    for (int number = 0; number < Integer.parseInt(args[1]); number++) {
      String moved =
          "start: {x: %s + $1, y: %s + "
              .formatted(random.nextDouble(-most, most), random.nextDouble(-most, most));
      String changed = text.replaceFirst("start: \\{x: ([^,]*), y: ", moved);
      Run run = Simulation.of(Scenario.parse(changed, file.resolveSibling(""))).run();
      double[] end = run.state(run.size() - 1);
      System.out.printf(
          Locale.ROOT,
          "%.3f,%.3f,%.4f,%d,%.2f,%.2f,%.2f%n",
          run.state(0)[0],
          run.state(0)[1],
          run.minClearance(),
          IntStream.range(0, run.size()).filter(step -> !run.status(step).isSafe()).count(),
          IntStream.range(0, run.size()).mapToDouble(step -> run.state(step)[0]).max().orElse(0),
          end[0],
          end[1]);
    }
  }
}
