package foreguard.cli;

import foreguard.cli.input.FileKinds;
import foreguard.exchange.Exports;
import foreguard.exchange.Footprint;
import foreguard.runtime.BarrierTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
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

  @Override
  void run() throws IOException {
    BarrierTable table = FileKinds.loadTable(file);
    Optional<Footprint> c = Exports.write(table, output, floats, terminal::warn);
    String header = c.isEmpty() ? "" : " and " + output.toString().replaceFirst(".$", "h");
    terminal.print("Wrote " + output + header + ".");
    if (c.isPresent()) {
      Footprint needs = c.get();
      terminal.print(
          "It needs at most %s of flash besides libm, %s of RAM a filter, and %s of stack."
              .formatted(
                  kibibytes(needs.flash()), kibibytes(needs.ram()), kibibytes(needs.stack())));
    }
  }

  private static String kibibytes(long bytes) {
    return String.format(Locale.ROOT, "%,d KiB", (bytes + 1023) / 1024);
  }
}
