package foreguard.cli;

import foreguard.simulation.Run;
import foreguard.simulation.RunSummary;
import foreguard.simulation.Scenario;
import foreguard.simulation.Simulation;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Runs a scenario, and shows the progress of the synthesis if it needs one. */
final class Simulations {
  private static final String ADVICE = "Run the same command again; any synthesis will resume.";

  private Simulations() {}

  static Run run(Scenario scenario, boolean filtered, Threads threads, Terminal terminal) {
    try (var interruption = new Interruption(terminal, ADVICE)) {
      return simulation(scenario, filtered, threads, terminal).cancelWhen(interruption).run();
    }
  }

  /** Keeps no step, and writes each to the file if there is one. */
  static RunSummary summarize(
      Scenario scenario, boolean filtered, @Nullable Path csv, Threads threads, Terminal terminal)
      throws IOException {
    try (var interruption = new Interruption(terminal, ADVICE)) {
      Simulation simulation =
          simulation(scenario, filtered, threads, terminal).cancelWhen(interruption);
      return csv == null ? simulation.summarize() : simulation.summarize(csv);
    }
  }

  private static Simulation simulation(
      Scenario scenario, boolean filtered, Threads threads, Terminal terminal) {
    Simulation simulation =
        Simulation.of(scenario)
            .onWarning(terminal::warn)
            .synthesis(
                synthesis -> {
                  terminal.note("Synthesizing the table, which later runs will reuse.");
                  return synthesis.threads(threads.count()).progress(new ProgressBar(terminal));
                });
    return filtered ? simulation : simulation.unfiltered();
  }
}
