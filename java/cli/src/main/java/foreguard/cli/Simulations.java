package foreguard.cli;

import foreguard.simulation.Run;
import foreguard.simulation.Scenario;
import foreguard.simulation.Simulation;

/** Runs a scenario, and shows the progress of the synthesis if it needs one. */
final class Simulations {
  private static final String ADVICE = "Run the same command again; any synthesis will resume.";

  private Simulations() {}

  static Run run(Scenario scenario, boolean filtered, Threads threads, Terminal terminal) {
    try (var interruption = new Interruption(terminal, ADVICE)) {
      Simulation simulation =
          Simulation.of(scenario)
              .onWarning(terminal::warn)
              .synthesis(
                  synthesis -> {
                    terminal.note("Synthesizing the table, which later runs will reuse.");
                    return synthesis
                        .threads(threads.count())
                        .progress(new ProgressBar(terminal))
                        .cancelWhen(interruption);
                  });
      return filtered ? simulation.run() : simulation.runUnfiltered();
    }
  }
}
