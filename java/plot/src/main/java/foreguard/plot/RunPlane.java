package foreguard.plot;

import foreguard.Model;
import foreguard.internal.expr.Nodes;
import foreguard.internal.loop.OnlineSetup;
import foreguard.internal.online.OnlineSystem;
import foreguard.runtime.Axis;
import foreguard.runtime.internal.geometry.Extent;
import foreguard.runtime.internal.geometry.ObstacleFrame;
import foreguard.runtime.internal.geometry.PoseStates;
import foreguard.runtime.internal.storage.TableData;
import foreguard.runtime.internal.table.GridTable;
import foreguard.runtime.internal.tape.TapeFunction;
import foreguard.simulation.Obstacle;
import foreguard.simulation.Run;
import java.awt.geom.AffineTransform;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/**
 * The plane in which a run is seen: the first two states, with those that obstacles are placed
 * along taken first. The others are hidden. A system of one state is seen against time.
 */
final class RunPlane {
  final Run run;
  final boolean overTime;
  final String xLabel;
  final String yLabel;
  final ConstraintShapes shapes;

  /** It is drawn as it is, and is no part of the constraint that the picture shades. */
  final SensedWorld sensed;

  /** Two states that obstacles are placed along, or with like axes, are taken to share a unit. */
  final boolean toScale;

  /** The position of the pose's heading, or else of the only angle that steers both states. */
  final Optional<Integer> heading;

  private final Extent grid;
  private final ToDoubleBiFunction<Double, double[]> constraint;
  private final Function<Obstacle, ObstacleFrame> frames;
  private final int across;
  private final int up;

  RunPlane(Run run) {
    this.run = run;
    Model model = run.scenario().problem().model();
    List<String> names = model.stateNames();
    Optional<PoseStates> pose = Optional.empty();
    if (run.scenario().isOnline()) {
      grid = OnlineSystem.extentOf(model.definition());
      frames = obstacle -> new ObstacleFrame(names, names);
    } else {
      TableData table = GridTable.dataOf(run.table());
      grid = table.extent();
      frames = obstacle -> table.frameAt(obstacle.at(), obstacle.turn());
      pose = table.geometry().pose();
    }
    List<String> placed =
        run.scenario().obstacles().stream().flatMap(one -> one.at().keySet().stream()).toList();
    List<String> plane =
        names.stream()
            .sorted(Comparator.comparing(name -> !placed.contains(name)))
            .limit(2)
            .sorted(Comparator.comparing(names::indexOf))
            .toList();
    overTime = plane.size() == 1;
    xLabel = overTime ? "time t (s)" : plane.get(0);
    yLabel = plane.get(plane.size() - 1);
    across = names.indexOf(plane.get(0));
    up = names.indexOf(yLabel);
    shapes =
        overTime
            ? ConstraintShapes.NONE
            : ConstraintShapes.of(run.scenario().problem(), xLabel, yLabel);
    Optional<OnlineSetup> online = run.scenario().online();
    Optional<OnlineSetup> drawn = online.filter(setup -> !shapes.robot().isEmpty());
    sensed = new SensedWorld(run, drawn.map(OnlineSetup::sensors).orElse(List.of()));
    constraint =
        drawn
            .map(OnlineSetup::withoutSensors)
            .or(() -> online)
            .map(OnlineSetup::newClearance)
            .orElseGet(() -> storedConstraint(run));
    boolean alike = placed.containsAll(plane) || grid.axis(across).equals(grid.axis(up));
    toScale = !overTime && (alike || !shapes.maps().isEmpty() || !sensed.isEmpty());
    heading =
        pose.isEmpty()
            ? steeringAngle(model)
            : pose.filter(states -> states.pairs().subList(0, 2).equals(plane))
                .flatMap(PoseStates::heading)
                .map(names::indexOf);
  }

  private static ToDoubleBiFunction<Double, double[]> storedConstraint(Run run) {
    var stored = new TapeFunction(GridTable.dataOf(run.table()).plant().orElseThrow().constraint());
    return (time, state) -> stored.applyAsDouble(state);
  }

  private Optional<Integer> steeringAngle(Model model) {
    var rates = model.definition().rates();
    List<Integer> angles =
        Nodes.variables(List.of(rates.get(across))).stream()
            .filter(Nodes.variables(List.of(rates.get(up)))::contains)
            .map(grid.names()::indexOf)
            .filter(state -> state >= 0 && state != across && state != up)
            .filter(state -> isAngle(grid.axis(state)))
            .toList();
    return angles.size() == 1 ? Optional.of(angles.get(0)) : Optional.empty();
  }

  private static boolean isAngle(Axis axis) {
    return axis.isPeriodic() && Math.abs(axis.max() - axis.min() - 2 * Math.PI) < 1e-3;
  }

  Point2D project(double time, double[] state) {
    return new Point2D.Double(overTime ? time : state[across], state[up]);
  }

  /** A point for each step of this run or its unfiltered twin. */
  List<Point2D> path(Run of) {
    return IntStream.range(0, of.size()).mapToObj(k -> project(of.time(k), of.state(k))).toList();
  }

  /** Where an obstacle's own states are 0. Against time, its place at the time 0. */
  Point2D origin(Obstacle obstacle) {
    return project(
        0, grid.names().stream().mapToDouble(n -> obstacle.at().getOrDefault(n, 0.0)).toArray());
  }

  double[] toLocal(Obstacle obstacle, double[] state) {
    return frames.apply(obstacle).toLocal(state, 0);
  }

  /** Returns h(x - at), without the shift. */
  double constraint(Obstacle obstacle, double time, double[] state) {
    return constraint.applyAsDouble(time, toLocal(obstacle, state));
  }

  /** How deep each point of the plane is in an obstacle, at a time and a state's hidden part. */
  DoubleBinaryOperator depth(Obstacle obstacle, double time, double[] hidden) {
    double[] state = hidden.clone();
    ObstacleFrame frame = frames.apply(obstacle);
    double shift = obstacle.shift().applyAsDouble(time);
    return (x, y) -> {
      state[across] = x;
      state[up] = y; // Against time, this is the same state.
      return -(constraint.applyAsDouble(time, frame.toLocal(state, 0)) + shift);
    };
  }

  /** The box round an obstacle's table. */
  Rectangle2D reach(Obstacle obstacle) {
    Axis xs = overTime ? Axis.of(0, Signals.duration(run), 2) : grid.axis(across);
    Axis ys = grid.axis(up);
    var box = new Rectangle2D.Double(xs.min(), ys.min(), xs.max() - xs.min(), ys.max() - ys.min());
    return toWorld(obstacle).createTransformedShape(box).getBounds2D();
  }

  /** Takes the plane of an obstacle's own states to the picture's. */
  AffineTransform toWorld(Obstacle obstacle) {
    Point2D origin = origin(obstacle);
    double[] columns = {1, 0, 0, 1, origin.getX(), origin.getY()};
    for (int side = 0; side < 2 && obstacle.turn() != 0; side++) {
      double[] unit = new double[grid.dimension()];
      unit[side == 0 ? across : up] = 1;
      Point2D image = project(0, frames.apply(obstacle).toWorld(unit));
      columns[2 * side] = image.getX() - origin.getX();
      columns[2 * side + 1] = image.getY() - origin.getY();
    }
    return new AffineTransform(columns);
  }
}
