package foreguard.plot;

import foreguard.internal.chart.Panel;
import foreguard.internal.chart.Panel.Scale;
import foreguard.internal.chart.Pen;
import foreguard.internal.chart.Style;
import foreguard.simulation.FitResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jfree.data.Range;

/** The picture of a model that was fitted to a log. */
public final class FitPlot {
  private static final double WIDTH = 440;
  private static final double HEIGHT = 84;

  private FitPlot() {}

  /**
   * Draws a row for each state. On the left is the log, under the fitted model. On the right are
   * the errors of the stated and the fitted model, and the bound of the noise.
   */
  public static Figure of(FitResult fit) {
    List<String> states = fit.statedProblem().model().stateNames();
    double[] times = fit.times();
    double[][] measured = fit.measurements();
    double[][] errors = fit.errors();
    double[][] before = fit.statedErrors();
    var span = new Range(0, times[times.length - 1]);
    List<Panel> motions = new ArrayList<>();
    List<Panel> misfits = new ArrayList<>();
    for (int i = 0; i < states.size(); i++) {
      var time = new Scale(i == states.size() - 1 ? "time t (s)" : "", span, WIDTH);
      double[] log = measured[i];
      double[] error = errors[i];
      double[] fitted = new double[times.length];
      Arrays.setAll(fitted, row -> log[row] - error[row]);
      var motion =
          new Panel(time, new Scale(states.get(i), Panel.around(Arrays.stream(log), 0.08), HEIGHT));
      graph(motion, times, log, Pen.solid(Style.PALE, 3), i == 0 ? "log" : "");
      graph(motion, times, fitted, Pen.thin(Style.BLUE), i == 0 ? "fitted model" : "");
      motions.add(motion);

      double bound = fit.noise().getOrDefault(states.get(i), 0.0);
      // The stated model may be far off, and must not flatten the fitted one.
      double reach =
          Arrays.stream(before[i]).map(Math::abs).filter(Double::isFinite).max().orElse(0);
      double height = 1.1 * Math.max(bound, Math.min(3 * bound, reach));
      var misfit = new Panel(time, new Scale("error", new Range(-height, height), HEIGHT));
      graph(misfit, times, before[i], Pen.thin(Style.ORANGE), i == 0 ? "stated model" : "");
      graph(misfit, times, error, Pen.thin(Style.BLUE), i == 0 ? "fitted model" : "");
      for (double level : new double[] {-bound, bound}) {
        misfit.graph(
            new double[] {0, span.getUpperBound()},
            new double[] {level, level},
            Pen.dashed(Style.INK),
            i == 0 ? "noise bound" : "");
      }
      misfits.add(misfit);
    }
    String verdict =
        fit.explainsLog() ? ", fitted to a log" : ": the model does not explain the log";
    return new Figure(
        Panel.columns(fit.statedProblem().name() + verdict, List.of(motions, misfits)));
  }

  /** Joins the points across empty cells. */
  private static void graph(Panel panel, double[] times, double[] values, Pen pen, String label) {
    int[] rows =
        IntStream.range(0, times.length).filter(row -> Double.isFinite(values[row])).toArray();
    panel.graph(
        IntStream.of(rows).mapToDouble(row -> times[row]).toArray(),
        IntStream.of(rows).mapToDouble(row -> values[row]).toArray(),
        pen,
        label);
  }
}
