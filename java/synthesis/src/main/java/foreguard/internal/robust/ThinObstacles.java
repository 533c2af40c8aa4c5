package foreguard.internal.robust;

import static foreguard.internal.domain.ReportText.sentence;

import foreguard.internal.domain.ReportText;
import foreguard.runtime.internal.tape.IntervalTape;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The obstacles that lie inside a cell, clear of its corners. The paths from the nodes could pass
 * on either side, and the values between them would hide it. So it counts as filling its cell: near
 * each corner, h has a <em>ceiling</em>, which is its least value in the cell.
 */
final class ThinObstacles {
  /** A dip is hidden if it is deeper than this share of what h changes between the corners. */
  private static final double HIDDEN = 0.25;

  private final Subgrid subgrid;

  /** By kind; empty if no obstacle is hidden. */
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
    var seen =
        Arrays.stream(corners).map(subgrid::state).mapToDouble(constraint).summaryStatistics();
    double below = Math.min(0, seen.getMin() - HIDDEN * (seen.getMax() - seen.getMin()));
    double least =
        seen.getMin() >= 0
            ? dips.inBox(
                subgrid.state(corners[0]), subgrid.state(corners[corners.length - 1]), below)
            : 0;
    if (least < 0) {
      if (ceilings.length == 0) {
        ceilings = new float[subgrid.kinds];
        Arrays.fill(ceilings, Float.POSITIVE_INFINITY);
      }
      for (int[] corner : corners) {
        int kind = subgrid.kind(corner);
        ceilings[kind] = Math.min(ceilings[kind], (float) least);
      }
    }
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
                    "an obstacle lies between the nodes, as near %s, so it counts as filling its"
                        + " cells; to come closer to it, use more points",
                    ReportText.state(ReportText.named(subgrid.grid.names(), subgrid.state(kind)))));
  }
}
