package foreguard.benchmarks;

import foreguard.OnlineFilter;
import foreguard.simulation.Run;
import foreguard.simulation.Scenario;
import foreguard.simulation.Simulation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * Runs an online scenario, which warms the JVM up, and then times the same steps in a new filter.
 * It prints the least clearance, and then the seconds of each step.
 *
 * <p>Arguments: the scenario, a file for the run's CSV, and its slope, margin and weights.
 */
public final class OnlineSteps {
  private static final int WARM_UPS = 2;

  private OnlineSteps() {}

  /** See the class. */
  public static void main(String[] args) throws IOException {
    Scenario scenario = Scenario.load(Path.of(args[0]));
    Run run = Simulation.of(scenario).run();
    run.saveCsv(Path.of(args[1]));
    double[] numbers = Arrays.stream(args).skip(2).mapToDouble(Double::parseDouble).toArray();
    double[] input = Arrays.copyOfRange(numbers, 2, numbers.length);
    double[] seconds = new double[run.size()];
    var builder = OnlineFilter.builder(scenario.problem()).period(run.time(1));
    try (var filter = builder.slope(numbers[0]).margin(numbers[1]).weights(input).build()) {
      for (int pass = 0; pass <= WARM_UPS; pass++) {
        filter.reset();
        for (int k = 0; k < run.size(); k++) {
          long began = System.nanoTime();
          filter.step(run.time(k), run.state(k), run.baseline(k), input);
          seconds[k] = (System.nanoTime() - began) / 1e9;
          if (!Arrays.equals(input, run.input(k))) {
            throw new IllegalStateException("step " + k + " is not the scenario's");
          }
        }
      }
    }
    System.out.println(run.minClearance());
    Arrays.stream(seconds).forEach(System.out::println);
  }
}
