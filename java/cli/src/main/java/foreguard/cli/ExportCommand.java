package foreguard.cli;

import foreguard.Problem;
import foreguard.cli.input.FileKinds;
import foreguard.exchange.Exports;
import foreguard.exchange.Footprint;
import foreguard.internal.assumption.NoTerminalSet;
import foreguard.internal.disk.OutputFile;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code foreguard export}. */
@Command(
    description =
        "Writes the filter of a table or a problem as C, or a table for MATLAB or as CSV.",
    footer = {
      "  foreguard export bicycle.npz -o guard.c",
      "  foreguard export rover.yaml -o guard.c",
      "  foreguard export bicycle.npz -o bicycle.mat",
      "  foreguard export bicycle.npz -o bicycle.csv"
    })
final class ExportCommand extends Subcommand {
  @Parameters(paramLabel = "TABLE|PROBLEM", description = "A table, or for C also a problem file.")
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

  @Option(
      names = "--period",
      paramLabel = "T",
      description =
          "For a problem, the period that the filter will have. The C takes any other too.")
  private @Nullable Double period;

  @Mixin private SetOption overrides;

  @Override
  void run() throws IOException {
    Optional<Footprint> c = FileKinds.isTable(file) ? writeTable() : Optional.of(writeProblem());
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

  private Optional<Footprint> writeTable() throws IOException {
    if (period != null) {
      throw new InvalidInputException(
          file + ": --period is only for a problem. Give a table's period to guard_init.");
    }
    return Exports.write(overrides.table(file), output, floats, terminal::warn);
  }

  private Footprint writeProblem() throws IOException {
    if (floats || !OutputFile.extension(output).equals("c")) {
      throw new InvalidInputException(
          file
              + ": is not a table, so it has no values to write. Make a table with synthesize, or"
              + " export the problem's filter with -o guard.c and without --float.");
    }
    if (FileKinds.isScenario(file)) {
      throw new InvalidInputException(
          file + ": is a scenario. Export the problem or the table that it names.");
    }
    OutputFile.requireWritable(output);
    Problem problem = Problem.load(file, NoTerminalSet.after(overrides.asMap()));
    return period == null ? Exports.toC(problem, output) : Exports.toC(problem, output, period);
  }

  private static String kibibytes(long bytes) {
    return String.format(Locale.ROOT, "%,d KiB", (bytes + 1023) / 1024);
  }
}
