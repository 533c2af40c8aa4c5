package foreguard.plot;

import foreguard.internal.chart.Panel;
import foreguard.internal.chart.Panel.Scale;
import foreguard.internal.chart.Pen;
import foreguard.internal.output.Numbers;
import foreguard.simulation.Run;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jfree.data.Range;

/** The panels that show a run over time. */
final class Signals {
  static final double WIDTH = 760;
  private static final double HEIGHT = 104;
  private static final int MOST_BARRIERS_APART = 6;
  private static final double ROOM = 0.08;

  private Signals() {}

  /** A quantity at each step. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Line(String label, double[] values) {}

  static List<Panel> panels(Run run, Run unfiltered) {
    Panel corrections = panel(run, "time t (s)", "correction", corrections(run));
    new FallbackMarks(run).shade(corrections);
    return List.of(
        panel(run, "", "barrier", barriers(run)), clearance(run, unfiltered), corrections);
  }

  /** Is positive even for a run that ended at its first step. */
  static double duration(Run run) {
    return run.size() > 1 ? run.time(run.size() - 1) : 1;
  }

  private static double[] series(Run run, IntToDoubleFunction valueAtStep) {
    return IntStream.range(0, run.size()).mapToDouble(valueAtStep).toArray();
  }

  private static Panel clearance(Run run, Run unfiltered) {
    double[] with = series(run, run::clearance);
    double[] without =
        series(run, step -> step < unfiltered.size() ? unfiltered.clearance(step) : Double.NaN);
    double least = unfiltered.minClearance();
    Range range = clearanceRange(with, least);
    String label =
        least < range.getLowerBound() ? "without, down to " + Numbers.brief(least) : "without";
    var lines = List.of(new Line("with the filter", with), new Line(label, without));
    return panel(run, "", "clearance", lines, range);
  }

  /**
   * The filtered run near zero is what matters. Its clearance far from every obstacle would flatten
   * that, and so would an unfiltered run that goes far astray, so both may leave the panel.
   */
  static Range clearanceRange(double[] filtered, double leastUnfiltered) {
    double[] sorted =
        DoubleStream.concat(Arrays.stream(filtered), DoubleStream.of(0))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    double low = sorted[0];
    double ceiling =
        Math.max(2 * sorted[sorted.length / 2], Math.max(sorted[sorted.length * 3 / 4], -3 * low));
    double high = Math.min(sorted[sorted.length - 1], ceiling > 0 ? ceiling : Double.MAX_VALUE);
    if (leastUnfiltered < low) {
      low = Math.max(leastUnfiltered, low - (high - low) / 2);
    }
    return Panel.around(DoubleStream.of(low, high), ROOM);
  }

  private static List<Line> barriers(Run run) {
    int count = run.scenario().obstacles().size();
    if (count > MOST_BARRIERS_APART) {
      return List.of(new Line("least of " + count + " obstacles", series(run, k -> least(run, k))));
    }
    IntFunction<String> label = i -> run.scenario().isOnline() ? "H" : "obstacle " + i;
    return IntStream.range(0, count)
        .mapToObj(i -> new Line(label.apply(i), series(run, k -> run.barriers(k)[i])))
        .toList();
  }

  private static double least(Run run, int step) {
    return Arrays.stream(run.barriers(step)).filter(b -> !Double.isNaN(b)).min().orElse(Double.NaN);
  }

  private static List<Line> corrections(Run run) {
    List<String> names = run.scenario().problem().model().inputNames();
    IntFunction<double[]> change = i -> series(run, k -> run.input(k)[i] - run.baseline(k)[i]);
    return IntStream.range(0, names.size())
        .mapToObj(i -> new Line(names.get(i) + " − baseline", change.apply(i)))
        .toList();
  }

  private static Panel panel(Run run, String timeLabel, String label, List<Line> lines) {
    DoubleStream values = lines.stream().flatMapToDouble(line -> Arrays.stream(line.values));
    Range range = Panel.around(DoubleStream.concat(values, DoubleStream.of(0)), ROOM);
    return panel(run, timeLabel, label, lines, range);
  }

  private static Panel panel(
      Run run, String timeLabel, String label, List<Line> lines, Range range) {
    var panel =
        new Panel(
            new Scale(timeLabel, new Range(0, duration(run)), WIDTH),
            new Scale(label, range, HEIGHT));
    panel.zeroLine();
    double[] times = series(run, run::time);
    for (int i = 0; i < lines.size(); i++) {
      panel.graph(times, lines.get(i).values, Pen.series(i), lines.get(i).label);
    }
    return panel;
  }
}
