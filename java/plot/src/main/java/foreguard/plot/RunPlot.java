package foreguard.plot;

import foreguard.internal.chart.Canvas;
import foreguard.internal.chart.Panel;
import foreguard.runtime.InvalidInputException;
import foreguard.simulation.Run;
import java.util.List;
import java.util.Locale;

/**
 * Pictures of a simulated run, beside the same scenario without the filter.
 *
 * <pre>{@code
 * Simulation simulation = Simulation.of(Scenario.load(file));
 * RunPlot.of(simulation.run(), simulation.runUnfiltered()).overview().save(Path.of("run.png"));
 * }</pre>
 */
public final class RunPlot {
  private static final double LEFT = 74;
  private static final double TOP = 72;
  private static final double WIDTH = Window.WIDTH;
  private static final double PAGE_WIDTH = LEFT + WIDTH + 24;
  private static final double AXIS_HEIGHT = 50;
  private static final double SIGNAL_HEIGHT = 104;
  private static final double SIGNAL_GAP = 50;
  private static final int FRAMES = 100;
  private static final int HUNDREDTHS_PER_FRAME = 10;

  private final Run run;
  private final Run unfiltered;
  private final PathView view;

  private RunPlot(Run run, Run unfiltered) {
    this.run = run;
    this.unfiltered = unfiltered;
    view = new PathView(run, unfiltered);
  }

  /** Takes two runs of one scenario. */
  public static RunPlot of(Run filtered, Run unfiltered) {
    if (!filtered.scenario().equals(unfiltered.scenario())) {
      throw new InvalidInputException(
          "the runs are of two scenarios. Run one simulation both ways.");
    }
    return new RunPlot(filtered, unfiltered);
  }

  /**
   * Draws the path among the obstacles, with a marker every 2 s, and the filter's plan at the
   * closest approaches. An obstacle that changes or moves is filled as it was at the closest
   * approach, with its largest outline or its track. Of one that depends on a state outside the
   * picture, only what was forbidden throughout is filled if the path would seem to cross the rest.
   */
  public Figure path() {
    return still(pathPage(run.scenario().name(), view.whole(), 0));
  }

  /** Draws the barriers, the clearance and the input's correction over time. */
  public Figure signals() {
    List<Panel> panels = Signals.panels(run, unfiltered);
    var page = new Canvas(run.scenario().name(), PAGE_WIDTH, TOP + stackHeight(panels));
    return still(addStack(page, panels, TOP));
  }

  /** Draws the path above the signals. */
  public Figure overview() {
    List<Panel> panels = Signals.panels(run, unfiltered);
    double gap = 22;
    Canvas page = pathPage(run.scenario().name(), view.whole(), gap + stackHeight(panels));
    return still(addStack(page, panels, TOP + view.height() + AXIS_HEIGHT + gap));
  }

  /** Animates the path, the obstacles and the filter's plan. */
  public Figure animation() {
    int last = run.size() - 1;
    int frames = Math.min(FRAMES, last) + 1;
    return new Figure(
        frame -> {
          int step = (int) ((long) frame * last / Math.max(1, frames - 1));
          String time = String.format(Locale.ROOT, "%.2f", run.time(step));
          return pathPage(run.scenario().name() + ", t = " + time + " s", view.until(step), 0);
        },
        frames,
        HUNDREDTHS_PER_FRAME,
        run.scenario().files());
  }

  private Figure still(Canvas page) {
    return new Figure(frame -> page, 1, 0, run.scenario().files());
  }

  private Canvas pathPage(String title, Panel path, double roomBelow) {
    return new Canvas(title, PAGE_WIDTH, TOP + view.height() + AXIS_HEIGHT + roomBelow)
        .add(path, LEFT, TOP, WIDTH, view.height());
  }

  private static double stackHeight(List<Panel> panels) {
    return panels.size() * (SIGNAL_HEIGHT + SIGNAL_GAP);
  }

  private static Canvas addStack(Canvas page, List<Panel> panels, double top) {
    for (int i = 0; i < panels.size(); i++) {
      page.add(panels.get(i), LEFT, top + i * (SIGNAL_HEIGHT + SIGNAL_GAP), WIDTH, SIGNAL_HEIGHT);
    }
    return page;
  }
}
