package foreguard.plot;

import foreguard.internal.chart.Contour;
import foreguard.internal.chart.Field;
import foreguard.internal.chart.Panel;
import foreguard.internal.chart.Pen;
import foreguard.internal.chart.Style;
import foreguard.simulation.Obstacle;
import foreguard.simulation.Run;
import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.jfree.data.Range;

/** One obstacle in the picture of a run: when the run comes closest, and what is shown of it. */
final class ObstacleView {
  private static final int SAMPLES = 260;
  private static final int FRAME_SAMPLES = 130;
  private static final int EXTENT_SAMPLES = 90;
  private static final int SPREAD_STEPS = 12;
  private static final int MOST_CUTS = 24;
  private static final Color TINT = new Color(0xFAECCC);

  /** The step of the closest approach. */
  final int closest;

  /** Against time there is no track, since the region itself shows the motion. */
  final boolean hasTrack;

  /**
   * If a path that kept clear would cross the obstacle as it was at the closest approach, because a
   * hidden state was different, the depth of the part that was forbidden throughout.
   */
  final Optional<DoubleBinaryOperator> core;

  private final RunPlane plane;
  private final Run run;
  private final int number;
  private final boolean mobile;
  private final boolean resizes;
  private final int largest;

  /** From the obstacle's origin to its middle, or to the pivot of one that turns. */
  private final AffineTransform toMiddle = new AffineTransform();

  /** The first step at which a figure was least. */
  private static final class Minimum {
    double value = Double.POSITIVE_INFINITY;
    int step;

    void offer(int at, double candidate) {
      if (candidate < value) {
        value = candidate;
        step = at;
      }
    }
  }

  /** What one pass over the run finds of an obstacle. */
  private static final class History {
    final Minimum constraint = new Minimum();
    final Minimum distance = new Minimum();
    final Minimum shift = new Minimum();
    boolean moves;
    boolean turns;
    boolean resizes;

    void observe(RunPlane plane, int step, Obstacle now, Obstacle first) {
      double time = plane.run.time(step);
      double[] state = plane.run.state(step);
      constraint.offer(
          step,
          plane.sensed.isEmpty() ? plane.constraint(now, time, state) : plane.run.clearance(step));
      distance.offer(step, plane.origin(now).distance(plane.project(0, state)));
      shift.offer(step, now.shift().applyAsDouble(time));
      moves |= !now.at().equals(first.at());
      turns |= now.turn() != first.turn();
      resizes |= now.shift().applyAsDouble(time) != first.shift().applyAsDouble(0);
    }
  }

  /** Returns one for each obstacle. */
  static List<ObstacleView> all(RunPlane plane, Run unfiltered) {
    List<Obstacle> first = plane.run.scenario().obstacles();
    List<History> histories = first.stream().map(obstacle -> new History()).toList();
    for (int step = 0; step < plane.run.size(); step++) {
      List<Obstacle> now = plane.run.scenario().obstacles(plane.run.time(step));
      for (int i = 0; i < now.size(); i++) {
        histories.get(i).observe(plane, step, now.get(i), first.get(i));
      }
    }
    return IntStream.range(0, first.size())
        .mapToObj(i -> new ObstacleView(plane, unfiltered, i, histories.get(i)))
        .toList();
  }

  private ObstacleView(RunPlane plane, Run unfiltered, int number, History history) {
    this.plane = plane;
    this.number = number;
    run = plane.run;
    hasTrack = !plane.overTime && history.moves;
    mobile = !plane.overTime && (history.moves || history.turns);
    resizes = !plane.overTime && history.resizes;
    // By h alone, so that a safe path does not enter the obstacle as large as it was then. Where
    // the least h is that of a hidden state, such as a speed limit, the distance decides.
    int tightest = history.constraint.step;
    closest = isFlat(tightest) && !at(0).at().isEmpty() ? history.distance.step : tightest;
    largest = history.resizes ? history.shift.step : closest;
    core = plane.overTime || mobile ? Optional.empty() : core(unfiltered);
    Point2D origin = plane.origin(at(run.time(closest)));
    extent(closest)
        .filter(box -> !history.turns)
        .ifPresent(
            box ->
                toMiddle.translate(
                    box.getCenterX() - origin.getX(), box.getCenterY() - origin.getY()));
  }

  private Obstacle at(double time) {
    return run.scenario().obstacles(time).get(number);
  }

  private boolean isFlat(int step) {
    Point2D at = plane.project(run.time(step), run.state(step));
    DoubleBinaryOperator depth = depth(run, step);
    double nudge = 1e-7 * (1 + at.distance(0, 0));
    double here = depth.applyAsDouble(at.getX(), at.getY());
    return depth.applyAsDouble(at.getX() + nudge, at.getY()) == here
        && depth.applyAsDouble(at.getX(), at.getY() + nudge) == here;
  }

  /** The obstacle at a step's time and hidden states; against time, at every time. */
  DoubleBinaryOperator depth(Run path, int step) {
    if (!plane.overTime) {
      return plane.depth(at(path.time(step)), path.time(step), path.state(step));
    }
    Map<Double, DoubleBinaryOperator> byTime = new HashMap<>();
    return (time, y) ->
        byTime.computeIfAbsent(time, t -> plane.depth(at(t), t, new double[1])).applyAsDouble(0, y);
  }

  private Optional<DoubleBinaryOperator> core(Run unfiltered) {
    List<DoubleBinaryOperator> cuts = new ArrayList<>(List.of(depth(run, closest)));
    DoubleBinaryOperator least =
        (x, y) -> cuts.stream().mapToDouble(cut -> cut.applyAsDouble(x, y)).min().orElseThrow();
    for (int round = 0; round < MOST_CUTS; round++) {
      int before = cuts.size();
      for (Run path : resizes ? List.of(run) : List.of(run, unfiltered)) {
        deepestCrossing(path, least).ifPresent(cuts::add);
      }
      if (cuts.size() == before) {
        break;
      }
      for (int i = 0; round == 0 && i <= SPREAD_STEPS; i++) {
        cuts.add(depth(run, (int) ((run.size() - 1L) * i / SPREAD_STEPS)));
      }
    }
    return cuts.size() > 1 ? Optional.of(least) : Optional.empty();
  }

  private Optional<DoubleBinaryOperator> deepestCrossing(Run path, DoubleBinaryOperator depth) {
    var deepest = new Minimum();
    for (int step = 0; step < path.size(); step++) {
      if (path.clearance(step) >= 0) {
        Point2D at = plane.project(path.time(step), path.state(step));
        deepest.offer(step, -depth.applyAsDouble(at.getX(), at.getY()));
      }
    }
    return deepest.value < -1e-9 ? Optional.of(depth(path, deepest.step)) : Optional.empty();
  }

  /** The box round the obstacle's edge, if it has one within its table's reach. */
  private Optional<Rectangle2D> extent(int step) {
    Rectangle2D reach = plane.reach(at(run.time(step)));
    return Optional.of(forbidden(depth(run, step), reach, EXTENT_SAMPLES).edge().getBounds2D())
        .filter(box -> box.getWidth() > 0 || box.getHeight() > 0);
  }

  /** The depth 0 is allowed. */
  private static Contour forbidden(DoubleBinaryOperator depth, Rectangle2D box, int samples) {
    double[] xs = Field.linspace(new Range(box.getMinX(), box.getMaxX()), samples);
    double[] ys = Field.linspace(new Range(box.getMinY(), box.getMaxY()), samples);
    return new Contour(new Field(xs, ys, depth), Double.MIN_VALUE);
  }

  Point2D middle(int step) {
    return toMiddle.transform(plane.origin(at(run.time(step))), null);
  }

  /** Whether the still picture shows the obstacle as it was at one time only. */
  boolean isTimed() {
    return mobile || resizes || core.isPresent();
  }

  /** What a picture must hold: the obstacle, and its track for some steps round the approach. */
  List<Rectangle2D> bounds(int steps) {
    var boxes = new ArrayList<>(extent(hasTrack ? closest : largest).stream().toList());
    if (hasTrack) {
      var track = new Rectangle2D.Double();
      track.setFrameFromDiagonal(
          middle(Math.max(0, closest - steps)), middle(Math.min(run.size() - 1, closest + steps)));
      boxes.add(track);
    }
    return boxes;
  }

  /** Draws the obstacle for a still picture. A path that kept clear crosses no grey. */
  void drawStill(Panel panel) {
    DoubleBinaryOperator whenClosest = depth(run, closest);
    String grey = resizes ? "obstacle when closest" : "obstacle";
    String label =
        mobile ? "moving obstacle when closest" : core.isPresent() ? "forbidden throughout" : grey;
    fill(panel, forbidden(core.orElse(whenClosest), panel.window(), SAMPLES), label);
    if (core.isPresent()) {
      Shape edge = forbidden(whenClosest, panel.window(), SAMPLES).edge();
      panel.stroke(edge, Pen.dotted(Style.PURPLE), "forbidden only at the closest approach");
    }
    if (resizes && !mobile) {
      Shape edge = forbidden(depth(run, largest), panel.window(), SAMPLES).edge();
      panel.stroke(edge, Pen.dotted(Style.GREY), "at its largest");
    }
  }

  /** Draws the obstacle as it is at a step. */
  void drawAt(Panel panel, int step) {
    String label = mobile ? "moving obstacle" : plane.overTime ? "obstacle" : "obstacle now";
    fill(panel, forbidden(depth(run, step), panel.window(), FRAME_SAMPLES), label);
  }

  private void fill(Panel panel, Contour forbidden, String label) {
    boolean isNamed = plane.sensed.isEmpty() || !forbidden.region().getBounds2D().isEmpty();
    panel.fill(forbidden.region(), mobile ? TINT : Style.PALE, isNamed ? label : "");
    panel.stroke(forbidden.edge(), Pen.thin(mobile ? Style.ORANGE : Style.GREY), "");
  }

  /** Draws its own maps and shapes, as they are at a step. */
  void drawShapes(Panel panel, int step) {
    Obstacle obstacle = at(run.time(step));
    AffineTransform toWorld = plane.toWorld(obstacle);
    plane.shapes.drawMaps(panel, toWorld);
    if (!plane.shapes.obstacle().isEmpty()) {
      Shape own = plane.shapes.obstacleAt(plane.toLocal(obstacle, run.state(step)));
      panel.fill(toWorld.createTransformedShape(own), Style.GREY, "obstacle's shape");
    }
  }
}
