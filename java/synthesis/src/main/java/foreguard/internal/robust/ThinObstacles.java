package foreguard.internal.robust;

import static foreguard.internal.domain.ReportText.sentence;

import foreguard.internal.domain.ReportText;
import foreguard.runtime.internal.tape.IntervalTape;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The obstacles that are thinner than the grid's cells. The paths from the nodes could pass on
 * either side of a post, and interpolation would lift the shallow values behind a wall above 0. So
 * such an obstacle counts as filling its cell: near each corner, h has a <em>ceiling</em>, as deep
 * as in an obstacle of that size.
 */
final class ThinObstacles {
  /** A rise or a fall counts if it is this share of what h changes between a cell's corners. */
  private static final double CLEAR = 0.3;

  private final Subgrid subgrid;

  /** By kind; empty if no obstacle is thin. */
  private float[] ceilings = {};

  ThinObstacles(Subgrid subgrid, Tape h, DipSearch dips) {
    this.subgrid = subgrid;
    var bounds = new IntervalTape(h);
    var constraint = new TapeFunction(h);
    subgrid.visitCells(
        (low, high) -> bounds.lowerBound(low, high) < 0 && bounds.high(0) >= 0,
        cell -> inspect(subgrid.corners(cell), constraint, dips));
  }

  private void inspect(int[][] corners, TapeFunction constraint, DipSearch dips) {
    List<double[]> states = Arrays.stream(corners).map(subgrid::state).toList();
    var seen = states.stream().mapToDouble(constraint).summaryStatistics();
    double below = Math.min(0, seen.getMin());
    double least = dips.inBox(states.get(0), states.get(corners.length - 1), below);
    double[] point =
        least < 0
            ? dips.lowest.clone()
            : Collections.min(states, Comparator.comparingDouble(constraint));
    least = Math.min(least, seen.getMin());
    if (least < 0 && isThin(point, least, CLEAR * (seen.getMax() - least), constraint, dips)) {
      if (ceilings.length == 0) {
        ceilings = new float[subgrid.kinds];
        Arrays.fill(ceilings, Float.POSITIVE_INFINITY);
      }
      for (int[] corner : corners) {
        int kind = subgrid.kind(corner);
        ceilings[kind] = Math.min(ceilings[kind], (float) (least - Math.max(0, seen.getMax())));
      }
    }
  }

  /**
   * Returns whether h is clear again a cell to both sides of a point, along some axis, and nowhere
   * that near much deeper. So the edge or the corner of a thick obstacle is not thin.
   */
  private boolean isThin(
      double[] point, double h, double change, TapeFunction constraint, DipSearch dips) {
    double[] low = point.clone();
    double[] high = point.clone();
    boolean isValley = false;
    for (int axis : subgrid.axes) {
      low[axis] -= subgrid.grid.axis(axis).spacing();
      high[axis] += subgrid.grid.axis(axis).spacing();
      double[] side = point.clone();
      side[axis] = low[axis];
      double before = constraint.applyAsDouble(side);
      side[axis] = high[axis];
      isValley |= Math.min(before, constraint.applyAsDouble(side)) > Math.max(0, h + change);
    }
    return isValley && !(dips.inBox(low, high, h - change) < 0);
  }

  boolean isEmpty() {
    return ceilings.length == 0;
  }

  /** Returns the ceiling at a state, which is +infinity away from such obstacles. */
  double ceiling(double[] state) {
    return isEmpty() ? Double.POSITIVE_INFINITY : ceilings[subgrid.nearest(state)];
  }

  /** Says where the values are lower than they need be, and what to change. */
  Optional<String> warning() {
    return IntStream.range(0, ceilings.length)
        .filter(kind -> ceilings[kind] < 0)
        .boxed()
        .findFirst()
        .map(
            kind ->
                sentence(
                    "an obstacle is thinner than a cell, as near %s, so it counts as filling its"
                        + " cells; to come closer to it, use more points",
                    ReportText.state(ReportText.named(subgrid.grid.names(), subgrid.state(kind)))));
  }
}
