package foreguard.cli;

import foreguard.Model;
import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.SynthesisResult;
import foreguard.cli.console.ProgressBar;
import foreguard.cli.console.Quantities;
import foreguard.cli.input.FileKinds;
import foreguard.execution.Estimate;
import foreguard.internal.output.Json;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.NodeStatus;
import foreguard.spark.SparkCluster;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code foreguard synthesize}. */
@Command(
    description = {
      "Computes a problem's barrier table.",
      "Finished work is kept in TABLE.npz.checkpoint. After an interruption, the same command"
          + " resumes from it."
    },
    footer = {
      "  foreguard synthesize examples/bicycle-20.yaml -o bicycle.npz",
      "  foreguard synthesize robot.yaml -o coarse.npz --set states.x.points=21",
      "  foreguard synthesize robot.yaml --dry-run"
    })
final class SynthesizeCommand extends Subcommand {
  @Parameters(paramLabel = "PROBLEM", description = "The problem file.")
  private Path problem;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "TABLE.npz",
      description = "The table to write.")
  private @Nullable Path output;

  @Mixin private SetOption overrides;
  @Mixin private Threads threads;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description =
          "The time of one core that a grid may take if its points are chosen. Default: 10.")
  private @Nullable Double seconds;

  @Option(names = "--no-symmetry", description = "Ignores the problem's symmetries.")
  private boolean noSymmetry;

  @Option(
      names = "--spark",
      paramLabel = "MASTER",
      description = "Runs on Spark, such as 'local[2]' or spark://HOST:7077.")
  private @Nullable String master;

  @Option(
      names = "--dry-run",
      description = "Samples some nodes and estimates time, memory and file size. Writes nothing.")
  private boolean dryRun;

  @Option(names = "--json", description = "Prints the summary as one JSON object.")
  private boolean json;

  @Override
  void run() throws IOException {
    if (output == null && !dryRun) {
      throw new InvalidInputException("name the table to write, with -o TABLE.npz.");
    }
    Problem loaded = overrides.load(problem);
    Synthesis synthesis =
        Synthesis.of(loaded)
            .threads(threads.count())
            .symmetry(!noSymmetry)
            .onWarning(terminal::warn);
    synthesis = seconds == null ? synthesis : synthesis.seconds(seconds);
    if (output != null) {
      FileKinds.requireTableOutput(output);
    }
    if (output == null || dryRun) {
      if (master != null) {
        terminal.warn("the estimate is for this machine, not for the Spark cluster.");
      }
      report(synthesis.estimate(), loaded.model());
    } else {
      Path checkpoint = Synthesis.checkpointFor(output);
      interruption.listen(
          terminal, "Run the same command again to resume from " + checkpoint + ".");
      Synthesis job =
          synthesis.progress(new ProgressBar(terminal, "nodes")).cancelWhen(interruption);
      SynthesisResult result =
          master == null ? job.runAndSave(output) : OnSpark.run(job, master, output);
      report(result, output, loaded.model());
    }
  }

  private void report(SynthesisResult result, Path table, Model model) throws IOException {
    if (json) {
      var summary = new Json();
      summary.put("nodes", result.nodes());
      summary.put("solves", result.solves());
      summary.put("seconds", result.seconds());
      for (NodeStatus status : NodeStatus.values()) {
        summary.put(status.label(), result.count(status));
      }
      printJson(summary, model);
      return;
    }
    terminal.print(
        "Wrote %s: %s, %s, %s."
            .formatted(
                table,
                Quantities.count(result.nodes(), "node"),
                Quantities.count(result.solves(), "solve"),
                Quantities.seconds(result.seconds())));
    for (NodeStatus status : NodeStatus.values()) {
      if (result.count(status) > 0) {
        terminal.print(
            "  %-17s %13s".formatted(status.label(), Quantities.count(result.count(status))));
      }
    }
    printOrder(model);
  }

  private void report(Estimate estimate, Model model) throws IOException {
    if (json) {
      var summary = new Json();
      summary.put("nodes", estimate.nodes());
      summary.put("sampled_nodes", estimate.sampledNodes());
      summary.put("threads", estimate.threads());
      summary.put("seconds", estimate.seconds());
      summary.put("memory_bytes", estimate.memoryBytes());
      summary.put("file_bytes", estimate.fileBytes());
      summary.put("checkpoint_bytes", estimate.checkpointBytes());
      printJson(summary, model);
      return;
    }
    terminal.print(
        "Estimate for %s nodes, from a sample of %s:"
            .formatted(
                Quantities.count(estimate.nodes()), Quantities.count(estimate.sampledNodes())));
    terminal.print("  threads     " + estimate.threads());
    terminal.print("  time        " + Quantities.seconds(estimate.seconds()));
    terminal.print("  memory      " + Quantities.bytes(estimate.memoryBytes()));
    terminal.print("  file size   " + Quantities.bytes(estimate.fileBytes()));
    terminal.print("  checkpoint  " + Quantities.bytes(estimate.checkpointBytes()));
    printOrder(model);
  }

  private void printJson(Json summary, Model model) throws IOException {
    summary.put("state_names", model.stateNames());
    summary.put("input_names", model.inputNames());
    terminal.print(summary.text());
  }

  /** A tool that sorts a file's keys changes this order, on which positional calls rely. */
  private void printOrder(Model model) throws IOException {
    terminal.print("States, in order: " + String.join(", ", model.stateNames()));
    terminal.print("Inputs, in order: " + String.join(", ", model.inputNames()));
  }

  /** A class of its own, so that no Spark class is loaded without {@code --spark}. */
  private static final class OnSpark {
    static SynthesisResult run(Synthesis synthesis, String master, Path table) {
      try (SparkCluster cluster = SparkCluster.connect(master)) {
        return synthesis.on(cluster).runAndSave(table);
      } catch (NoClassDefFoundError e) {
        throw new InvalidInputException(
            "--spark: the class path lacks %s. Set SPARK_HOME to a whole installation of Spark 4."
                .formatted(e.getMessage()),
            e);
      }
    }
  }
}
