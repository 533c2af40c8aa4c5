package foreguard.cli;

import foreguard.internal.output.Caveats;
import foreguard.runtime.BarrierTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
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

  @Option(names = "--json", description = "Prints one JSON object instead of CSV.")
  private boolean json;

  QueryCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  public Integer call() throws IOException {
    BarrierTable table = Inputs.table(file);
    List<String> states = table.grid().names();
    List<double[]> points = pointOptions.read(states, false, terminal);
    Caveats.imported(table).ifPresent(terminal::warn);
    Caveats.aboveConstraint(table, points).ifPresent(terminal::warn);
    var report = new PointReport(terminal, states, json, pointOptions.gradient());
    for (double[] point : points) {
      report.add(
          point, table.value(point), table.status(point).label(), () -> gradient(table, point));
    }
    report.finish();
    return ExitStatus.DONE;
  }

  private static double[] gradient(BarrierTable table, double[] point) {
    double[] slopes = new double[point.length];
    table.gradient(point, slopes);
    return slopes;
  }
}
