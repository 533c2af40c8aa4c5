package foreguard.plot;

import foreguard.internal.chart.Contour;
import foreguard.internal.chart.Panel;
import foreguard.internal.chart.Style;
import foreguard.simulation.Run;
import java.awt.Color;
import java.awt.geom.Point2D;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntFunction;

/** One obstacle in the picture of a path. */
final class ObstacleView {
  private static final int SAMPLES = 260;
  private static final int FRAME_SAMPLES = 130;
  private static final int TRACK_POINTS = 400;
  private static final Color TINT = new Color(0xFAECCC);

  private final Run run;
  private final Encounter encounter;
  private final boolean inPlane;
  private final int closest;
  private final IntFunction<Point2D> middle;
  private final Optional<DoubleBinaryOperator> core;

  ObstacleView(Run run, Run unfiltered, Scene scene, Encounter encounter) {
    this.run = run;
    this.encounter = encounter;
    inPlane = !scene.isOverTime();
    closest = encounter.closest();
    middle = encounter.middle();
    core = inPlane && !isMobile() ? encounter.core(unfiltered) : Optional.empty();
  }

  /** Against time, the region itself shows the motion. */
  boolean hasTrack() {
    return inPlane && encounter.moves();
  }

  private boolean isMobile() {
    return inPlane && (encounter.moves() || encounter.turns());
  }

  /** Draws its own shapes as they are at a step. */
  void addShapes(Panel panel, BodyView bodies, int step) {
    bodies.addObstacle(panel, encounter.obstacle(step), step);
  }

  /** Whether the still picture shows the obstacle as it was at one time only. */
  boolean isTimed() {
    return isMobile() || core.isPresent() || (inPlane && encounter.changesSize());
  }

  int closest() {
    return closest;
  }

  /** Widens the extents by the obstacle, and by its track for some steps round the encounter. */
  void include(int steps, DoubleSummaryStatistics xs, DoubleSummaryStatistics ys) {
    var corners = new ArrayList<Point2D>();
    encounter
        .extent(hasTrack() ? closest : encounter.largest())
        .ifPresent(
            box -> {
              corners.add(new Point2D.Double(box.getMinX(), box.getMinY()));
              corners.add(new Point2D.Double(box.getMaxX(), box.getMaxY()));
            });
    if (hasTrack()) {
      corners.add(middle.apply(Math.max(0, closest - steps)));
      corners.add(middle.apply(Math.min(run.size() - 1, closest + steps)));
    }
    corners.forEach(corner -> xs.accept(corner.getX()));
    corners.forEach(corner -> ys.accept(corner.getY()));
  }

  /**
   * Fills the obstacle for a still picture, and returns the outlines to draw over all fills. A path
   * that kept clear crosses no grey.
   */
  Runnable fillStill(Panel panel, Window window) {
    Contour whenClosest = window.forbidden(encounter.depth(closest), SAMPLES);
    if (isMobile()) {
      panel.fill(whenClosest.region(), TINT);
      panel.keyRegion("moving obstacle when closest", TINT);
      return () -> panel.stroke(whenClosest.edge(), Style.ORANGE, Style.THIN);
    }
    Contour filled = core.map(depth -> window.forbidden(depth, SAMPLES)).orElse(whenClosest);
    boolean changes = inPlane && encounter.changesSize();
    panel.fill(filled.region(), Style.PALE);
    panel.keyRegion(
        core.isPresent() ? "forbidden throughout" : changes ? "obstacle when closest" : "obstacle",
        Style.PALE);
    return () -> {
      panel.stroke(filled.edge(), Style.GREY, Style.THIN);
      if (core.isPresent()) {
        panel.stroke(whenClosest.edge(), Style.PURPLE, Style.DOTTED);
        panel.keyLine("forbidden only at the closest approach", Style.PURPLE, Style.DOTTED);
      }
      if (changes) {
        Contour largest = window.forbidden(encounter.depth(encounter.largest()), SAMPLES);
        panel.stroke(largest.edge(), Style.GREY, Style.DOTTED);
        panel.keyLine("at its largest", Style.GREY, Style.DOTTED);
      }
    };
  }

  /** As {@link #fillStill}, but as the obstacle is at one step. */
  Runnable fillAt(Panel panel, Window window, int step) {
    Contour now = window.forbidden(encounter.depth(step), FRAME_SAMPLES);
    panel.fill(now.region(), isMobile() ? TINT : Style.PALE);
    panel.keyRegion(
        isMobile() ? "moving obstacle" : inPlane ? "obstacle now" : "obstacle",
        isMobile() ? TINT : Style.PALE);
    return () -> panel.stroke(now.edge(), isMobile() ? Style.ORANGE : Style.GREY, Style.THIN);
  }

  /** Draws the track up to a step, with a dot at each of the marked steps. */
  void addTrack(Panel panel, int last, List<Integer> marked) {
    int points = Math.min(TRACK_POINTS, last + 1);
    new Trace(points + 1, i -> middle.apply((int) ((long) last * i / points)))
        .line(panel, points, Style.ORANGE, Style.SOLID);
    marked.stream()
        .map(this::middle)
        .forEach(at -> panel.dot(at.getX(), at.getY(), 7.5, Style.ORANGE));
    panel.keyLine("obstacle's track", Style.ORANGE, Style.SOLID);
  }

  Point2D middle(int step) {
    return middle.apply(step);
  }
}
