package foreguard.cli;

import foreguard.Synthesis;
import foreguard.cli.console.Interruption;
import foreguard.cli.console.ProgressBar;
import foreguard.cli.console.Terminal;
import foreguard.internal.release.Release;
import foreguard.simulation.Scenario;
import foreguard.simulation.Simulation;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;

/** What the commands share: help, the version, the terminal, Ctrl-C and the exit status. */
@Command(
    mixinStandardHelpOptions = true,
    versionProvider = Subcommand.Version.class,
    sortOptions = false,
    sortSynopsis = false,
    parameterListHeading = "%n",
    footerHeading = "%nExamples:%n")
abstract class Subcommand implements Callable<Integer> {
  Terminal terminal;

  /** Set by a command whose check fails or whose closed loop is unsafe. */
  boolean unsafe;

  final Interruption interruption = new Interruption();

  /** Gives the release that the jar was built as. */
  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"foreguard " + Release.version()};
    }
  }

  abstract void run() throws IOException;

  Subcommand on(Terminal console) {
    terminal = console;
    return this;
  }

  @Override
  public final Integer call() throws IOException {
    try (interruption) {
      run();
    }
    return unsafe ? Failures.UNSAFE : 0;
  }

  /** A simulation that stops at Ctrl-C, and shows the progress of any synthesis. */
  Simulation simulation(Scenario scenario, Threads threads) {
    interruption.listen(terminal, "Run the same command again; any synthesis will resume.");
    return Simulation.of(scenario)
        .onWarning(terminal::warn)
        .synthesis(synthesis -> announced(synthesis).threads(threads.count()))
        .cancelWhen(interruption);
  }

  Synthesis announced(Synthesis cached) {
    terminal.note("Synthesizing the table, which later runs will reuse.");
    return cached.progress(new ProgressBar(terminal, "nodes"));
  }
}
