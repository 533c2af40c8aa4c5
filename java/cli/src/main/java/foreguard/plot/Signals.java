package foreguard.plot;

import foreguard.internal.chart.Panel;
import foreguard.internal.chart.Style;
import foreguard.simulation.Run;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jfree.data.Range;

/** The panels that show a run over time. */
final class Signals {
  private static final int MOST_BARRIERS_APART = 6;

  private static final double NO_CEILING = Double.POSITIVE_INFINITY;

  private Signals() {}

  static List<Panel> panels(Run run, Run unfiltered) {
    Map<String, double[]> clearance = new LinkedHashMap<>();
    clearance.put("with the filter", series(run, run::clearance));
    clearance.put(
        "without",
        series(run, step -> step < unfiltered.size() ? unfiltered.clearance(step) : Double.NaN));
    return List.of(
        panel(run, "", "barrier", barriers(run), NO_CEILING),
        panel(run, "", "clearance", clearance, ceiling(run, unfiltered)),
        panel(run, "time t (s)", "correction", corrections(run), NO_CEILING));
  }

  /** Is positive even for a run that ended at its first step. */
  static double duration(Run run) {
    return run.size() > 1 ? run.time(run.size() - 1) : 1;
  }

  static double[] series(Run run, IntToDoubleFunction valueAtStep) {
    return IntStream.range(0, run.size()).mapToDouble(valueAtStep).toArray();
  }

  /** The clearance far from every obstacle would flatten the part near zero, which matters. */
  private static double ceiling(Run run, Run unfiltered) {
    double[] sorted = Arrays.stream(series(run, run::clearance)).sorted().toArray();
    double ceiling = Math.max(2 * sorted[sorted.length / 2], -3 * unfiltered.minClearance());
    return ceiling > 0 ? ceiling : NO_CEILING;
  }

  private static Map<String, double[]> barriers(Run run) {
    int count = run.scenario().obstacles().size();
    if (count > MOST_BARRIERS_APART) {
      return Map.of("least of " + count + " obstacles", series(run, step -> least(run, step)));
    }
    Map<String, double[]> barriers = new LinkedHashMap<>();
    IntStream.range(0, count)
        .forEach(i -> barriers.put("obstacle " + i, series(run, step -> run.barriers(step)[i])));
    return barriers;
  }

  private static double least(Run run, int step) {
    return Arrays.stream(run.barriers(step)).filter(b -> !Double.isNaN(b)).min().orElse(Double.NaN);
  }

  private static Map<String, double[]> corrections(Run run) {
    List<String> names = run.table().inputNames();
    Map<String, double[]> corrections = new LinkedHashMap<>();
    IntStream.range(0, names.size())
        .forEach(
            i ->
                corrections.put(
                    names.get(i) + " − baseline",
                    series(run, step -> run.input(step)[i] - run.baseline(step)[i])));
    return corrections;
  }

  private static Panel panel(
      Run run, String timeLabel, String label, Map<String, double[]> lines, double ceiling) {
    var extent =
        lines.values().stream()
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .map(value -> Math.min(value, ceiling))
            .summaryStatistics();
    extent.accept(0);
    var span = new Range(0, duration(run));
    var panel = new Panel(timeLabel, span, label, Panel.around(extent, 0.08));
    panel.zeroLine();
    double[] times = series(run, run::time);
    int i = 0;
    for (Map.Entry<String, double[]> line : lines.entrySet()) {
      panel.line(times, line.getValue(), Style.colour(i), Style.pattern(i));
      panel.keyLine(line.getKey(), Style.colour(i), Style.pattern(i));
      i++;
    }
    return panel;
  }
}
