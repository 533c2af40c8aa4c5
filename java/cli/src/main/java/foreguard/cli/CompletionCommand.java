package foreguard.cli;

import java.io.IOException;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code foreguard completion}. */
@Command(
    description = "Prints a completion script for bash and zsh.",
    footer = "  source <(foreguard completion)")
final class CompletionCommand extends Subcommand {
  @Spec private CommandSpec spec;

  @Override
  void run() throws IOException {
    terminal.print(AutoComplete.bash(spec.root().name(), spec.root().commandLine()));
  }
}
