package foreguard.plot;

import foreguard.internal.chart.Canvas;
import foreguard.internal.chart.Panel;
import foreguard.runtime.InvalidInputException;
import foreguard.simulation.Run;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/**
 * Pictures of a simulated run, beside the same scenario without the filter.
 *
 * <pre>{@code
 * Simulation simulation = Simulation.of(Scenario.load(file));
 * RunPlot.of(simulation.run(), simulation.runUnfiltered()).overview().save(Path.of("run.png"));
 * }</pre>
 */
public final class RunPlot {
  private static final int FRAMES = 100;
  private static final int HUNDREDTHS_PER_FRAME = 10;

  private final Run run;
  private final Run unfiltered;

  private RunPlot(Run run, Run unfiltered) {
    this.run = run;
    this.unfiltered = unfiltered;
  }

  /** Takes two runs of one scenario. */
  public static RunPlot of(Run filtered, Run unfiltered) {
    if (!filtered.scenario().equals(unfiltered.scenario())) {
      throw new InvalidInputException(
          "the runs are of two scenarios. Run one simulation both ways.");
    }
    return new RunPlot(filtered, unfiltered);
  }

  /** Returns the method that draws a picture, by its name on the command line. */
  public static Function<RunPlot, Figure> kind(String name) {
    return Figure.choose(
        name,
        Map.of(
            "overview", RunPlot::overview,
            "path", RunPlot::path,
            "signals", RunPlot::signals,
            "animation", RunPlot::animation));
  }

  /**
   * Draws the path among the obstacles, with a marker every 2 s, and the filter's plan at the
   * closest approaches. The path has a broad band where the fallback acts. An obstacle that changes
   * or moves is filled as it was at the closest approach, with its largest outline or its track. Of
   * one that depends on a state outside the picture, only what was forbidden throughout is filled
   * if the path would seem to cross the rest. The world of any sensors is drawn with their points
   * at the closest approach.
   */
  public Figure path() {
    return still(List.of(view().whole()));
  }

  /**
   * Draws the barriers, the clearance and the input's correction over time, which is shaded while
   * the fallback acts.
   */
  public Figure signals() {
    return still(Signals.panels(run, unfiltered));
  }

  /** Draws the path above the signals. A robot from a URDF has only the signals. */
  public Figure overview() {
    List<Panel> panels = new ArrayList<>(Signals.panels(run, unfiltered));
    if (!hasRobot()) {
      panels.add(0, view().whole());
    }
    return still(panels);
  }

  /**
   * Animates the path, the obstacles, any sensors' points, the filter's plan and when the fallback
   * acts.
   */
  public Figure animation() {
    PathView view = view();
    int last = run.size() - 1;
    int frames = Math.min(FRAMES, last) + 1;
    return new Figure(
        frame -> {
          int step = (int) ((long) frame * last / Math.max(1, frames - 1));
          String time = String.format(Locale.ROOT, "%.2f", run.time(step));
          return Panel.page(
              run.scenario().name() + ", t = " + time + " s", List.of(view.until(step)));
        },
        frames,
        HUNDREDTHS_PER_FRAME,
        run.scenario().files());
  }

  private boolean hasRobot() {
    return run.scenario().problem().definition().model().robot().isPresent();
  }

  private PathView view() {
    if (hasRobot()) {
      throw new InvalidInputException(
          "a robot's joints have no path in a plane. Plot the run's signals, or its problem at a pose.");
    }
    return new PathView(run, unfiltered);
  }

  private Figure still(List<Panel> panels) {
    Canvas page = Panel.page(run.scenario().name(), panels);
    return new Figure(frame -> page, 1, 0, run.scenario().files());
  }
}
