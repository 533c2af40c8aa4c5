package foreguard.cli;

import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.cli.input.FileKinds;
import foreguard.internal.disk.OutputFile;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code foreguard explain}. */
@Command(
    description = "Tells what was derived for a problem or a table, and why.",
    footer = {
      "  foreguard explain robot.yaml",
      "  foreguard explain robot.yaml --seconds 10 -o full.yaml",
      "  foreguard explain robot.npz"
    })
final class ExplainCommand extends Subcommand {
  @Parameters(paramLabel = "PROBLEM|TABLE", description = "A problem file, or a table.")
  private Path file;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FULL.yaml",
      description = "Writes the problem with all that was derived.")
  private @Nullable Path output;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "Also chooses any missing points, as synthesize does with this time.")
  private @Nullable Double seconds;

  @Mixin private SetOption overrides;

  @Override
  void run() throws IOException {
    Problem problem =
        FileKinds.isTable(file)
            ? Problem.parse(overrides.table(file).problem())
            : overrides.load(file);
    if (output != null) {
      FileKinds.requireProblemOutput(output);
    }
    Problem full = seconds == null ? problem : Synthesis.of(problem).seconds(seconds).withGrid();
    for (String line : full.explanation()) {
      terminal.print(line);
    }
    if (full.explanation().isEmpty()) {
      terminal.print("The problem states all its settings.");
    }
    if (!full.model().hasGrid()
        && !full.dependsOnTime()
        && full.definition().model().robot().isEmpty()) {
      terminal.print("points: synthesize chooses those that are missing. Online, none are needed.");
    }
    if (output != null) {
      OutputFile.writeText(output, out -> out.write(full.text()));
      terminal.print("Wrote " + output + ".");
    }
  }
}
