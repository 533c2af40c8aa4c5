package foreguard.cli;

import foreguard.cli.console.Quantities;
import foreguard.cli.input.FileKinds;
import foreguard.exchange.ToolboxImport;
import foreguard.internal.disk.InputFiles;
import foreguard.runtime.BarrierTable;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code foreguard import}. */
@Command(
    description = {
      "Converts a table of the Predictive CBF Synthesis Toolbox.",
      "Its values may lack the term -gamma t, and so exceed H. They are marked as imported."
    },
    footer = "  foreguard import old.json_CBF --problem robot.yaml -o robot.npz")
final class ImportCommand extends Subcommand {
  @Parameters(paramLabel = "FILE.json_CBF", description = "The toolbox's file.")
  private Path file;

  @Option(
      names = "--problem",
      required = true,
      paramLabel = "PROBLEM",
      description = "The same system and grid, as a problem file.")
  private Path problem;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "TABLE.npz",
      description = "The table to write.")
  private Path output;

  @Mixin private SetOption overrides;

  @Override
  void run() throws IOException {
    InputFiles.admit(file);
    InputFiles.admit(problem);
    FileKinds.requireTableOutput(output);
    BarrierTable table = ToolboxImport.read(file, overrides.load(problem), terminal::warn);
    table.save(output);
    terminal.print("Wrote " + output + ": " + Quantities.count(table.grid().size()) + " nodes.");
  }
}
