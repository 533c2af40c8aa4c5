package foreguard.cli;

import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.cli.console.ProgressBar;
import foreguard.cli.input.Assignments;
import foreguard.cli.input.FileKinds;
import foreguard.internal.disk.InputFiles;
import foreguard.internal.disk.OutputFile;
import foreguard.internal.file.Yaml;
import foreguard.plot.Figure;
import foreguard.plot.RobotPlot;
import foreguard.plot.RunPlot;
import foreguard.plot.TablePlot;
import foreguard.robot.Robot;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import foreguard.simulation.Run;
import foreguard.simulation.Scenario;
import foreguard.simulation.Simulation;
import java.io.IOException;
import java.nio.file.Files;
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
    description = "Draws a slice of a table, a scenario's run, or a robot's spheres.",
    footer = {
      "  foreguard plot bicycle.npz -o barrier.png --slice psi=0",
      "  foreguard plot bicycle.npz -o headings.svg --kind levels",
      "  foreguard plot examples/scenarios/bicycle-20-varying.yaml -o run.gif",
      "  foreguard plot examples/arm/bench.yaml -o arm.png --at elbow=1.2"
    })
final class PlotCommand extends Subcommand {
  @Parameters(
      paramLabel = "TABLE|SCENARIO|PROBLEM",
      description = "A table, a scenario file, or a problem that has a robot.")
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

  @Option(
      names = "--at",
      paramLabel = "JOINT=VALUE,...",
      description = "Places a robot's joints. The others are as near to 0 as their limits allow.")
  private List<String> pose = new ArrayList<>();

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
    boolean isTable = FileKinds.isTable(file);
    (!isTable && hasRobot() ? drawRobot() : drawByKind(isTable)).save(output);
    terminal.print("Wrote " + output + ".");
  }

  /** A pipe is not looked into, since that drains it. */
  private boolean hasRobot() {
    if (Set.of("urdf", "xacro").contains(OutputFile.extension(file))) {
      throw new InvalidInputException(
          "%s: is not a problem. Write one with the line robot: {urdf: FILE, control: velocity}, and plot that."
              .formatted(file));
    }
    return Files.isRegularFile(file) && Yaml.load(file).children().containsKey("robot");
  }

  private Figure drawRobot() throws IOException {
    if (kind != null || !slices.isEmpty()) {
      throw new InvalidInputException(
          file + ": a robot has one picture, without --kind or --slice. Place its joints by --at.");
    }
    Problem problem = overrides.load(file);
    double[] positions = Robot.of(problem).orElseThrow().neutral();
    List<String> joints = problem.model().stateNames().subList(0, positions.length);
    Assignments.parse("--at", String.join(",", pose), joints)
        .forEach((joint, position) -> positions[joints.indexOf(joint)] = position);
    problem.definition().robotWarning().ifPresent(terminal::warn);
    return RobotPlot.of(problem, positions);
  }

  private Figure drawByKind(boolean isTable) throws IOException {
    if (!pose.isEmpty()) {
      throw new InvalidInputException(
          "--at is for a problem that has a robot, and " + file + " is none.");
    }
    boolean gif = OutputFile.extension(output).equals("gif");
    String usual = gif ? "animation" : isTable ? "heatmap" : "overview";
    String chosen = kind == null ? usual : kind.toLowerCase(Locale.ROOT);
    if (chosen.equals("animation") && !gif) {
      throw new InvalidInputException(output + ": an animation needs a name that ends in .gif.");
    }
    return isTable ? drawTable(chosen) : drawRun(RunPlot.kind(chosen));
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
