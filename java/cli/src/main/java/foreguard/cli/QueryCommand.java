package foreguard.cli;

import foreguard.cli.PointOptions.Result;
import foreguard.cli.input.FileKinds;
import foreguard.internal.output.Caveats;
import foreguard.runtime.BarrierTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code foreguard query}. */
@Command(
    description = {
      "Interpolates a table at some states.",
      "Prints CSV: the states, value and status. The status is ok, uncertified, outside or"
          + " invalid; the value is -inf unless it is ok."
    },
    footer = {
      "  foreguard query bicycle.npz --at x=-10,y=0,psi=0",
      "  foreguard query bicycle.npz --points states.csv > values.csv"
    })
final class QueryCommand extends Subcommand {
  @Parameters(paramLabel = "TABLE", description = "The table, a .npz file.")
  private Path file;

  @Mixin private PointOptions pointOptions;

  @Override
  void run() throws IOException {
    BarrierTable table = FileKinds.loadTable(file);
    List<String> states = table.grid().names();
    List<double[]> points = pointOptions.read(states, false, terminal);
    Caveats.imported(table).ifPresent(terminal::warn);
    Caveats.aboveConstraint(table, points).ifPresent(terminal::warn);
    pointOptions.print(states, points.stream().map(point -> query(table, point)), terminal);
  }

  private static Result query(BarrierTable table, double[] point) {
    return new Result(
        point, table.value(point), table.status(point).label(), () -> gradient(table, point));
  }

  private static double[] gradient(BarrierTable table, double[] point) {
    double[] slopes = new double[point.length];
    table.gradient(point, slopes);
    return slopes;
  }
}
