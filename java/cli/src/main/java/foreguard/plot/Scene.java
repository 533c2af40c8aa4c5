package foreguard.plot;

import foreguard.internal.chart.Contour;
import foreguard.internal.chart.Field;
import foreguard.internal.chart.Panel;
import foreguard.runtime.Grid;
import foreguard.simulation.Obstacle;
import foreguard.simulation.Run;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.jfree.data.Range;

/**
 * The plane in which a run is seen: the first two states, with those that obstacles are placed
 * along taken first. A system of one state is seen against time.
 */
final class Scene {
  private static final int TIME = -1;
  private static final int SAMPLES = 90;

  private final Run run;
  private final Grid grid;
  private final int across;
  private final int up;

  Scene(Run run) {
    this.run = run;
    grid = run.table().grid();
    List<Integer> plane =
        IntStream.range(0, grid.dimension())
            .boxed()
            .sorted(Comparator.comparing(position -> !isPlaced(position)))
            .limit(2)
            .sorted()
            .toList();
    across = plane.size() == 2 ? plane.get(0) : TIME;
    up = plane.get(plane.size() - 1);
  }

  boolean isOverTime() {
    return across == TIME;
  }

  /** Two states that obstacles are placed along, or with like axes, are taken to share a unit. */
  boolean isToScale() {
    return !isOverTime()
        && ((isPlaced(across) && isPlaced(up)) || grid.axis(across).equals(grid.axis(up)));
  }

  Panel panel(Range xRange, Range yRange) {
    String xLabel = isOverTime() ? "time t (s)" : grid.names().get(across);
    return new Panel(xLabel, xRange, grid.names().get(up), yRange);
  }

  double[] xs(Run path) {
    return Signals.series(path, step -> isOverTime() ? path.time(step) : path.state(step)[across]);
  }

  double[] ys(Run path) {
    return Signals.series(path, step -> path.state(step)[up]);
  }

  /** What an obstacle forbids in a window, at a step's time and with the step's other states. */
  Contour forbidden(Obstacle obstacle, int step, Range xRange, Range yRange, int samples) {
    double[] relative = run.state(step);
    Arrays.setAll(relative, position -> relative[position] - offset(obstacle, position));
    double offsetAcross = isOverTime() ? 0 : offset(obstacle, across);
    double offsetUp = offset(obstacle, up);
    double shift = obstacle.shift().applyAsDouble(run.time(step));
    DoubleBinaryOperator depth =
        (x, y) -> {
          relative[up] = y - offsetUp;
          if (isOverTime()) {
            return -(run.table().constraint(relative) + obstacle.shift().applyAsDouble(x));
          }
          relative[across] = x - offsetAcross;
          return -(run.table().constraint(relative) + shift);
        };
    return new Contour(new Field(xRange, samples, yRange, samples, depth), 0);
  }

  /** Widens the extents by what an obstacle forbids within its table's reach. */
  void include(
      Obstacle obstacle, int step, DoubleSummaryStatistics xs, DoubleSummaryStatistics ys) {
    Range xRange = isOverTime() ? new Range(0, Signals.duration(run)) : reach(obstacle, across);
    Rectangle2D box =
        forbidden(obstacle, step, xRange, reach(obstacle, up), SAMPLES).edge().getBounds2D();
    if (box.getWidth() > 0 || box.getHeight() > 0) {
      xs.accept(box.getMinX());
      xs.accept(box.getMaxX());
      ys.accept(box.getMinY());
      ys.accept(box.getMaxY());
    }
  }

  private Range reach(Obstacle obstacle, int position) {
    double offset = offset(obstacle, position);
    return new Range(grid.axis(position).min() + offset, grid.axis(position).max() + offset);
  }

  private double offset(Obstacle obstacle, int position) {
    return obstacle.at().getOrDefault(grid.names().get(position), 0.0);
  }

  private boolean isPlaced(int position) {
    String name = grid.names().get(position);
    return run.scenario().obstacles().stream().anyMatch(o -> o.at().containsKey(name));
  }
}
