package foreguard.cli;

import foreguard.exchange.Exports;
import foreguard.exchange.Footprint;
import foreguard.internal.disk.InputFiles;
import foreguard.internal.disk.OutputFile;
import foreguard.internal.output.Caveats;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code foreguard export}. */
@Command(
    description = "Writes a table with its filter as C, or its values for MATLAB or as CSV.",
    footer = {
      "  foreguard export bicycle.npz -o guard.c",
      "  foreguard export bicycle.npz -o bicycle.mat",
      "  foreguard export bicycle.npz -o bicycle.csv"
    })
final class ExportCommand extends Subcommand {
  @Parameters(paramLabel = "TABLE", description = "The table, a .npz file.")
  private Path file;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "FILE.c|.mat|.csv",
      description = "The file to write. Its ending chooses the format. C also gets a header.")
  private Path output;

  @Option(
      names = "--float",
      description = "In C, stores the values in half the space, rounded down.")
  private boolean floats;

  ExportCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  public Integer call() throws IOException {
    InputFiles.admit(file);
    OutputFile.requireWritable(output);
    String format = OutputFile.extension(output);
    if (floats && !format.equals("c")) {
      throw new InvalidInputException(
          output + ": --float is only for C. End the name in .c, or leave it out.");
    }
    switch (format) {
      case "c" -> {
        writeC();
        return ExitStatus.DONE;
      }
      case "mat" -> Exports.toMat(nodes(), output);
      case "csv" -> Exports.toCsv(nodes(), output);
      default ->
          throw new InvalidInputException(
              output + ": the name gives no format. End it in .c, .mat or .csv.");
    }
    terminal.print("Wrote " + output + ".");
    return ExitStatus.DONE;
  }

  private void writeC() throws IOException {
    BarrierTable table = Inputs.table(file);
    Caveats.imported(table).ifPresent(terminal::warn);
    Footprint needs = Exports.toC(table, output, floats);
    terminal.print("Wrote %s and %s.".formatted(output, output.toString().replaceFirst(".$", "h")));
    terminal.print(
        "It needs at most %s of flash besides libm, %s of RAM a filter, and %s of stack."
            .formatted(kibibytes(needs.flash()), kibibytes(needs.ram()), kibibytes(needs.stack())));
  }

  private static String kibibytes(long bytes) {
    return String.format(Locale.ROOT, "%,d KiB", (bytes + 1023) / 1024);
  }

  private BarrierTable nodes() throws IOException {
    BarrierTable table = Inputs.table(file);
    Caveats.reduced(table).ifPresent(terminal::warn);
    return table;
  }
}
