package foreguard.cli;

import foreguard.Synthesis;
import foreguard.cli.console.ProgressBar;
import foreguard.cli.input.Assignments;
import foreguard.cli.input.FileKinds;
import foreguard.internal.disk.InputFiles;
import foreguard.internal.disk.OutputFile;
import foreguard.plot.Figure;
import foreguard.plot.RunPlot;
import foreguard.plot.TablePlot;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import foreguard.simulation.Run;
import foreguard.simulation.Scenario;
import foreguard.simulation.Simulation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code foreguard plot}. */
@Command(
    description = "Draws a slice of a table, or a scenario's run.",
    footer = {
      "  foreguard plot bicycle.npz -o barrier.png --slice psi=0",
      "  foreguard plot bicycle.npz -o headings.svg --kind levels",
      "  foreguard plot examples/scenarios/bicycle-20-varying.yaml -o run.gif"
    })
final class PlotCommand extends Subcommand {
  @Parameters(paramLabel = "TABLE|SCENARIO", description = "A table, or a scenario file.")
  private Path file;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "FILE",
      description = "The picture to write: .png, .svg or .gif.")
  private Path output;

  @Option(
      names = "--kind",
      paramLabel = "KIND",
      description = {
        "For a table: heatmap (the default), surface, gap (h - H), levels, status or disturbance"
            + " (the safe set with and without).",
        "For a scenario: overview (the default), path or signals.",
        "For either: animation, the default for a .gif."
      })
  private @Nullable String kind;

  @Option(
      names = "--slice",
      paramLabel = "STATE=VALUE,...",
      description = "Fixes states of a table. The first two that are left span the picture.")
  private List<String> slices = new ArrayList<>();

  @Mixin private SetOption overrides;
  @Mixin private SolverOption solver;
  @Mixin private Threads threads;

  @Override
  void run() throws IOException {
    InputFiles.admit(file);
    OutputFile.requireWritable(output);
    if (!Set.of("png", "svg", "gif").contains(OutputFile.extension(output))) {
      throw new InvalidInputException(
          output + ": the name gives no format. End it in .png, .svg or .gif.");
    }
    boolean gif = OutputFile.extension(output).equals("gif");
    boolean isTable = FileKinds.isTable(file);
    String usual = gif ? "animation" : isTable ? "heatmap" : "overview";
    String chosen = kind == null ? usual : kind.toLowerCase(Locale.ROOT);
    if (chosen.equals("animation") && !gif) {
      throw new InvalidInputException(output + ": an animation needs a name that ends in .gif.");
    }
    (isTable ? drawTable(chosen) : drawRun(RunPlot.kind(chosen))).save(output);
    terminal.print("Wrote " + output + ".");
  }

  private Figure drawTable(String chosen) throws IOException {
    if (solver.isOff()) {
      throw new InvalidInputException(
          "--no-solver is for a scenario, and " + file + " is a table.");
    }
    BarrierTable table = overrides.table(file);
    TablePlot plot = TablePlot.of(table);
    for (var fixed :
        Assignments.parse("--slice", String.join(",", slices), table.grid().names()).entrySet()) {
      plot = plot.slice(fixed.getKey(), fixed.getValue());
    }
    return plot.draw(chosen, this::synthesize);
  }

  private BarrierTable synthesize(Synthesis undisturbed) {
    terminal.note("Synthesizing the table without disturbances.");
    var progress = new ProgressBar(terminal, "nodes");
    return undisturbed.threads(threads.count()).progress(progress).run().table();
  }

  private Figure drawRun(Function<RunPlot, Figure> draw) {
    Simulation simulation = simulation(Scenario.load(file, solver.after(overrides)), threads);
    if (!slices.isEmpty()) {
      throw new InvalidInputException("--slice is for a table, and " + file + " is a scenario.");
    }
    Run run = simulation.run();
    run.warnings().forEach(terminal::warn);
    if (!run.isSafe()) {
      terminal.warn("this run breaks the constraint.");
    }
    return draw.apply(RunPlot.of(run, simulation.runUnfiltered()));
  }
}
