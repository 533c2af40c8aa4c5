package foreguard.cli;

import foreguard.exchange.Exports;
import foreguard.internal.disk.OutputFile;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code foreguard export}. */
@Command(
    description = "Writes a table for MATLAB, or as CSV.",
    footer = {
      "  foreguard export bicycle.npz -o bicycle.mat",
      "  foreguard export bicycle.npz -o bicycle.csv"
    })
final class ExportCommand extends Subcommand {
  @Parameters(paramLabel = "TABLE", description = "The table, a .npz file.")
  private Path file;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "FILE.mat|.csv",
      description = "The file to write. Its ending chooses the format.")
  private Path output;

  ExportCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  public Integer call() throws IOException {
    OutputFile.requireWritable(output, file);
    switch (OutputFile.extension(output)) {
      case "mat" -> Exports.toMat(Inputs.table(file), output);
      case "csv" -> Exports.toCsv(Inputs.table(file), output);
      default ->
          throw new InvalidInputException(
              output + ": the name gives no format. End it in .mat or .csv.");
    }
    terminal.print("Wrote " + output + ".");
    return ExitStatus.DONE;
  }
}
