package foreguard.cli;

import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.internal.disk.InputFiles;
import foreguard.internal.disk.OutputFile;
import foreguard.internal.expr.Names;
import foreguard.plot.Figure;
import foreguard.plot.RunPlot;
import foreguard.plot.TablePlot;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import foreguard.simulation.Run;
import foreguard.simulation.Scenario;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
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
  private static final Map<String, Function<TablePlot, Figure>> TABLE_KINDS =
      Map.of(
          "heatmap", TablePlot::heatMap,
          "surface", TablePlot::surface,
          "gap", TablePlot::gap,
          "levels", TablePlot::zeroLevels,
          "status", TablePlot::statusMap,
          "animation", TablePlot::sweep);
  private static final Map<String, Function<RunPlot, Figure>> RUN_KINDS =
      Map.of(
          "overview", RunPlot::overview,
          "path", RunPlot::path,
          "signals", RunPlot::signals,
          "animation", RunPlot::animation);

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
  @Mixin private Threads threads;

  PlotCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  public Integer call() throws IOException {
    InputFiles.admit(file);
    OutputFile.requireWritable(output);
    if (!Set.of("png", "svg", "gif").contains(OutputFile.extension(output))) {
      throw new InvalidInputException(
          output + ": the name gives no format. End it in .png, .svg or .gif.");
    }
    (Inputs.isTable(file) ? drawTable() : drawRun()).save(output);
    terminal.print("Wrote " + output + ".");
    return ExitStatus.DONE;
  }

  private Figure drawTable() throws IOException {
    overrides.requireNone(file);
    Map<String, Function<TablePlot, Figure>> kinds = new HashMap<>(TABLE_KINDS);
    BarrierTable table = Inputs.table(file);
    kinds.put("disturbance", plot -> plot.safeSets(plain(table)));
    Function<TablePlot, Figure> draw = choose(kinds, "heatmap");
    TablePlot plot = TablePlot.of(table);
    for (var fixed :
        Assignments.parse("--slice", String.join(",", slices), table.grid().names()).entrySet()) {
      plot = plot.slice(fixed.getKey(), fixed.getValue());
    }
    return draw.apply(plot);
  }

  private BarrierTable plain(BarrierTable table) {
    Problem problem = Problem.parse(table.problem());
    if (!problem.model().isDisturbed()) {
      throw new InvalidInputException(
          file + ": its problem has no disturbances. Choose another --kind.");
    }
    terminal.note("Synthesizing the table without disturbances.");
    return Synthesis.of(problem.withoutDisturbances())
        .threads(threads.count())
        .progress(new ProgressBar(terminal))
        .run()
        .table();
  }

  private Figure drawRun() throws IOException {
    Scenario scenario = Scenario.load(file, overrides.asMap());
    if (!slices.isEmpty()) {
      throw new InvalidInputException("--slice is for a table, and " + file + " is a scenario.");
    }
    Function<RunPlot, Figure> draw = choose(RUN_KINDS, "overview");

    Run run = Simulations.run(scenario, true, threads, terminal);
    run.warnings().forEach(terminal::warn);
    if (!run.isSafe()) {
      terminal.warn("this run breaks the constraint.");
    }
    return draw.apply(RunPlot.of(run, Simulations.run(scenario, false, threads, terminal)));
  }

  private <P> Function<P, Figure> choose(Map<String, Function<P, Figure>> kinds, String usual) {
    boolean gif = OutputFile.extension(output).equals("gif");
    String chosen = kind != null ? kind.toLowerCase(Locale.ROOT) : gif ? "animation" : usual;
    Function<P, Figure> draw = kinds.get(chosen);
    if (draw == null) {
      throw new InvalidInputException(
          "--kind for "
              + file
              + ": "
              + Names.unknown("kind", chosen, new TreeSet<>(kinds.keySet())));
    }
    if (chosen.equals("animation") && !gif) {
      throw new InvalidInputException(output + ": an animation needs a name that ends in .gif.");
    }
    return draw;
  }
}
