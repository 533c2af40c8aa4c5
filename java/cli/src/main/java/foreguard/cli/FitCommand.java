package foreguard.cli;

import foreguard.Problem;
import foreguard.cli.input.FileKinds;
import foreguard.internal.disk.InputFiles;
import foreguard.internal.disk.OutputFile;
import foreguard.internal.output.Json;
import foreguard.plot.FitPlot;
import foreguard.runtime.InvalidInputException;
import foreguard.simulation.Fit;
import foreguard.simulation.FitResult;
import foreguard.simulation.FitResult.Bounded;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code foreguard fit}. */
@Command(
    description = {
      "Fits the constants and the delay to a log, and bounds them and the noise.",
      "The exit status is 1 if the model cannot explain the log."
    },
    footer = {
      "  foreguard fit drone.yaml flight.csv -o fitted.yaml",
      "  foreguard fit car.yaml drive.csv --hold a,b --plot fit.png"
    })
final class FitCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "PROBLEM", description = "The problem file.")
  private Path file;

  @Parameters(
      index = "1",
      paramLabel = "LOG.csv",
      description = "A row a control period: t, the measured states, and the inputs sent.")
  private Path log;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FITTED.yaml",
      description = "Writes the fitted problem, and its picture as FITTED.png.")
  private @Nullable Path output;

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description = "Writes the picture here, as .png or .svg.")
  private @Nullable Path plot;

  @Option(
      names = "--hold",
      split = ",",
      paramLabel = "NAME",
      description = "Keeps these constants as they are stated.")
  private List<String> held = new ArrayList<>();

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "NAME",
      description = "Fits only these. By default: all of the dynamics, except gravity.")
  private List<String> picked = new ArrayList<>();

  @Mixin private SetOption overrides;

  @Option(names = "--json", description = "Prints the result as one JSON object.")
  private boolean json;

  @Override
  void run() throws IOException {
    if (OutputFile.extension(file).equals("csv")) {
      throw new InvalidInputException(
          file + ": is a log. Give the problem first, and then the log.");
    }
    Problem problem = overrides.load(file);
    InputFiles.admit(log);
    Path picture = plot;
    if (output != null) {
      FileKinds.requireProblemOutput(output);
      String name = String.valueOf(output.getFileName()).replaceFirst("[^.]*$", "png");
      picture = plot == null ? output.resolveSibling(name) : plot;
    }
    if (picture != null) {
      if (!Set.of("png", "svg").contains(OutputFile.extension(picture))) {
        throw new InvalidInputException(
            picture + ": is not a picture's name. End it in .png or .svg.");
      }
      OutputFile.requireWritable(picture);
    }
    interruption.listen(terminal, "Nothing was written.");
    FitResult fit =
        Fit.of(problem)
            .only(picked.toArray(String[]::new))
            .hold(held.toArray(String[]::new))
            .onWarning(terminal::warn)
            .cancelWhen(interruption)
            .run(log);
    for (String line : (json ? summary(fit).text() : fit.toString()).split("\n", -1)) {
      terminal.print(line);
    }
    if (output != null) {
      fit.save(output);
      terminal.note("Wrote " + output + ".");
      try {
        fit.problem();
      } catch (InvalidInputException e) {
        terminal.warn(output + " needs another change, since " + e.getMessage());
      }
    }
    if (picture != null) {
      FitPlot.of(fit).save(picture);
      terminal.note("Wrote " + picture + ".");
    }
    unsafe = !fit.explainsLog();
  }

  private static Json summary(FitResult fit) {
    var constants = new Json();
    fit.constants().forEach((name, number) -> constants.put(name, bounded(number)));
    return new Json()
        .put("explains_log", fit.explainsLog())
        .put("constants", constants)
        .put("held", fit.held())
        .put("delay", bounded(fit.delay()))
        .put("noise", fit.noise())
        .put("indistinguishable", fit.indistinguishable())
        .put("notes", fit.notes());
  }

  private static Json bounded(Bounded number) {
    return new Json()
        .put("value", number.value())
        .put("min", number.min())
        .put("max", number.max());
  }
}
