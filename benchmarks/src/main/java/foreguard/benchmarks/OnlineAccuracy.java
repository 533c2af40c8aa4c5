package foreguard.benchmarks;

import foreguard.Synthesis;
import foreguard.simulation.Run;
import foreguard.simulation.Scenario;
import foreguard.simulation.Simulation;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;

/** Sets the online H beside a full solve at every step of a scenario, whose file it takes. */
public final class OnlineAccuracy {
  private OnlineAccuracy() {}

  /** See the class. */
  public static void main(String[] args) {
    Scenario scenario = Scenario.load(Path.of(args[0]));
    Run run = Simulation.of(scenario).run();
    Synthesis synthesis = Synthesis.of(scenario.problem());
    double[] errors =
        IntStream.range(0, run.size())
            .mapToDouble(k -> run.barriers(k)[0] - synthesis.solve(run.state(k)).value())
            .sorted()
            .toArray();
    System.out.println("scenario,steps,within_0.01,least_difference,greatest_difference");
    System.out.printf(
        Locale.ROOT,
        "%s,%d,%d,%.4f,%.4f%n",
        scenario.name(),
        errors.length,
        Arrays.stream(errors).filter(error -> Math.abs(error) <= 0.01).count(),
        errors[0],
        errors[errors.length - 1]);
  }
}
