package foreguard.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

/** What the commands share: help, the version and the terminal. */
@Command(
    mixinStandardHelpOptions = true,
    versionProvider = Version.class,
    sortOptions = false,
    sortSynopsis = false,
    parameterListHeading = "%n",
    footerHeading = "%nExamples:%n")
abstract class Subcommand implements Callable<Integer> {
  final Terminal terminal;

  Subcommand(Terminal terminal) {
    this.terminal = terminal;
  }

  /** Returns the exit status. */
  @Override
  public abstract Integer call() throws IOException;
}
