package foreguard.cli;

import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.Witness;
import foreguard.cli.PointOptions.Result;
import foreguard.exchange.Exports;
import foreguard.internal.disk.OutputFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code foreguard solve}. */
@Command(
    description = {
      "Computes the barrier at some states, without a table.",
      "Prints CSV: the states, value and status. The states need not lie in the grid."
    },
    footer = {
      "  foreguard solve examples/bicycle-20.yaml --at x=-10,y=0,psi=0",
      "  foreguard solve robot.yaml --points states.csv --trajectory witnesses.csv"
    })
final class SolveCommand extends Subcommand {
  @Parameters(paramLabel = "PROBLEM", description = "The problem file.")
  private Path file;

  @Mixin private PointOptions pointOptions;

  @Option(
      names = "--trajectory",
      paramLabel = "OUT.csv",
      description = "Writes the inputs and states that achieve each value.")
  private @Nullable Path trajectory;

  @Mixin private SetOption overrides;
  @Mixin private Threads threads;

  @Override
  void run() throws IOException {
    Problem problem = overrides.load(file);
    List<String> states = problem.model().stateNames();
    List<double[]> points = pointOptions.read(states, true, terminal);
    if (trajectory != null) {
      OutputFile.requireWritable(trajectory);
    }
    List<Witness> witnesses =
        Synthesis.of(problem).threads(threads.count()).onWarning(terminal::warn).solve(points);
    if (trajectory != null) {
      Exports.trajectories(problem.model(), witnesses, trajectory);
      long missing = witnesses.stream().filter(witness -> !witness.exists()).count();
      if (missing > 0) {
        terminal.warn(
            "%s has no rows for the %s of %s points whose value is -inf."
                .formatted(trajectory, missing, points.size()));
      }
    }
    var results =
        IntStream.range(0, points.size()).mapToObj(i -> result(points.get(i), witnesses.get(i)));
    pointOptions.print(states, results, terminal);
  }

  private static Result result(double[] point, Witness witness) {
    return new Result(point, witness.value(), witness.status().label(), witness::gradient);
  }
}
