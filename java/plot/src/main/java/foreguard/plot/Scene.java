package foreguard.plot;

import foreguard.internal.chart.Contour;
import foreguard.internal.chart.Field;
import foreguard.internal.chart.Panel;
import foreguard.internal.online.OnlineSystem;
import foreguard.runtime.Axis;
import foreguard.runtime.internal.geometry.Extent;
import foreguard.runtime.internal.geometry.ObstacleFrame;
import foreguard.runtime.internal.table.GridTable;
import foreguard.runtime.internal.tape.TapeFunction;
import foreguard.simulation.Obstacle;
import foreguard.simulation.Run;
import java.awt.geom.AffineTransform;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.jfree.data.Range;

/**
 * The plane in which a run is seen: the first two states, with those that obstacles are placed
 * along taken first. The others are hidden. A system of one state is seen against time.
 */
final class Scene {
  private static final int TIME = -1;
  private static final int SAMPLES = 90;

  private final Run run;
  private final Extent grid;
  private final ToDoubleBiFunction<Double, double[]> function;
  private final List<Obstacle> atStart;
  private final int across;
  private final int up;
  final MapView map;

  Scene(Run run) {
    this.run = run;
    if (run.scenario().isOnline()) {
      grid = OnlineSystem.extentOf(run.scenario().problem().definition().model());
      function = run.scenario().newConstraint();
    } else {
      grid = GridTable.dataOf(run.table()).extent();
      var stored =
          new TapeFunction(GridTable.dataOf(run.table()).plant().orElseThrow().constraint());
      function = (time, state) -> stored.applyAsDouble(state);
    }
    atStart = run.scenario().obstacles();
    List<Integer> plane =
        IntStream.range(0, grid.dimension())
            .boxed()
            .sorted(Comparator.comparing(position -> !isPlaced(position)))
            .limit(2)
            .sorted()
            .toList();
    across = plane.size() == 2 ? plane.get(0) : TIME;
    up = plane.get(plane.size() - 1);
    map = MapView.of(run.scenario().problem(), plane());
  }

  boolean isOverTime() {
    return across == TIME;
  }

  /** Two states that obstacles are placed along, or with like axes, are taken to share a unit. */
  boolean isToScale() {
    return !isOverTime()
        && (!map.isEmpty()
            || (isPlaced(across) && isPlaced(up))
            || grid.axis(across).equals(grid.axis(up)));
  }

  Panel panel(Range xRange, Range yRange) {
    String xLabel = isOverTime() ? "time t (s)" : grid.names().get(across);
    return new Panel(xLabel, xRange, grid.names().get(up), yRange);
  }

  Point2D project(double time, double[] state) {
    return new Point2D.Double(isOverTime() ? time : state[across], state[up]);
  }

  /** Where an obstacle's own states are 0. Against time, its place at the time 0. */
  Point2D origin(Obstacle obstacle) {
    return project(
        0, grid.names().stream().mapToDouble(n -> obstacle.at().getOrDefault(n, 0.0)).toArray());
  }

  /** Returns h(x - at), without the shift. */
  double constraint(Obstacle obstacle, double time, double[] state) {
    return function.applyAsDouble(time, frame(obstacle).toLocal(state, 0));
  }

  /** How deep each point of the plane is in an obstacle, at a time and a state's hidden part. */
  DoubleBinaryOperator depth(Obstacle obstacle, double time, double[] hidden) {
    double[] state = hidden.clone();
    ObstacleFrame frame = frame(obstacle);
    double shift = obstacle.shift().applyAsDouble(time);
    return (x, y) -> {
      state[up] = y;
      if (!isOverTime()) {
        state[across] = x;
      }
      return -(function.applyAsDouble(time, frame.toLocal(state, 0)) + shift);
    };
  }

  /** How deep each time and value of the only state is in the obstacle of this number. */
  DoubleBinaryOperator depthOverTime(int number) {
    Map<Double, DoubleBinaryOperator> byTime = new HashMap<>();
    return (time, y) ->
        byTime
            .computeIfAbsent(
                time, t -> depth(run.scenario().obstacles(t).get(number), t, new double[1]))
            .applyAsDouble(time, y);
  }

  /** The depth 0 is allowed. */
  static Contour forbidden(DoubleBinaryOperator depth, Range xRange, Range yRange, int samples) {
    return new Contour(new Field(xRange, samples, yRange, samples, depth), Double.MIN_VALUE);
  }

  /** The box round an obstacle's edge, if it has one within its table's reach. */
  Optional<Rectangle2D> extent(Obstacle obstacle, DoubleBinaryOperator depth) {
    Rectangle2D reach = reach(obstacle);
    Range xRange =
        isOverTime()
            ? new Range(0, Signals.duration(run))
            : new Range(reach.getMinX(), reach.getMaxX());
    Range yRange = new Range(reach.getMinY(), reach.getMaxY());
    Rectangle2D box = forbidden(depth, xRange, yRange, SAMPLES).edge().getBounds2D();
    return box.getWidth() > 0 || box.getHeight() > 0 ? Optional.of(box) : Optional.empty();
  }

  private Rectangle2D reach(Obstacle obstacle) {
    Axis xs = grid.axis(isOverTime() ? up : across);
    Axis ys = grid.axis(up);
    var box = new Rectangle2D.Double(xs.min(), ys.min(), xs.max() - xs.min(), ys.max() - ys.min());
    return toWorld(obstacle).createTransformedShape(box).getBounds2D();
  }

  /** Takes the plane of an obstacle's own states to the picture's. */
  AffineTransform toWorld(Obstacle obstacle) {
    ObstacleFrame frame = frame(obstacle);
    Point2D origin = origin(obstacle);
    double[] columns = {1, 0, 0, 1, origin.getX(), origin.getY()};
    for (int side = 0; side < 2 && obstacle.turn() != 0; side++) {
      double[] unit = new double[grid.dimension()];
      unit[side == 0 ? across : up] = 1;
      Point2D image = project(0, frame.toWorld(unit));
      columns[2 * side] = image.getX() - origin.getX();
      columns[2 * side + 1] = image.getY() - origin.getY();
    }
    return new AffineTransform(columns);
  }

  /** The names of the states along the picture's x and y; none against time. */
  List<String> plane() {
    return isOverTime() ? List.of() : List.of(grid.names().get(across), grid.names().get(up));
  }

  ObstacleFrame frame(Obstacle obstacle) {
    return run.scenario().isOnline()
        ? new ObstacleFrame(grid.names(), grid.names())
        : GridTable.dataOf(run.table()).frameAt(obstacle.at(), obstacle.turn());
  }

  private boolean isPlaced(int position) {
    String name = grid.names().get(position);
    return atStart.stream().anyMatch(obstacle -> obstacle.at().containsKey(name));
  }
}
