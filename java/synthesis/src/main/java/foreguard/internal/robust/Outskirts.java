package foreguard.internal.robust;

import foreguard.internal.domain.Domain;
import foreguard.internal.modeltapes.ChordBounds;
import foreguard.runtime.Axis;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.stream.IntStream;

/**
 * What h and f do beyond the grid, straight out from each face, as far as the system can go in a
 * horizon. A danger may begin there although h rises towards the face.
 */
final class Outskirts {
  /** The way out is searched in pieces, each of which ends this many times as far as the last. */
  private static final double GROWTH = 1.125;

  private static final double MOST_CELLS = 1e4;

  /** A change in a rate does not count if it moves a state by less than this share of a cell. */
  private static final double NEGLIGIBLE = 1e-3;

  private final Subgrid subgrid;

  /** By face, lower then upper for each axis, and then by kind; empty where all would be 0. */
  private final float[][] falls;

  /** By face, whether f stays as it is there. */
  private final boolean[] steady;

  /** Searches for h below a level. */
  Outskirts(DiscreteGame game, double level) {
    subgrid = game.constraintKinds;
    falls = new float[2 * game.units.length][0];
    var constraint = new TapeFunction(game.model.constraint());
    DipSearch dips = game.newDipSearch();
    steady = new boolean[falls.length];
    for (int face = 0; face < steady.length; face++) {
      steady[face] = isSteady(game, face / 2, face % 2 == 1);
    }
    for (int kind = 0; kind < subgrid.kinds; kind++) {
      double[] state = subgrid.state(kind);
      for (int axis : subgrid.axes) {
        Axis along = game.grid.axis(axis);
        boolean upper = state[axis] == along.node(along.points() - 1);
        if (!along.isPeriodic() && (upper || state[axis] == along.node(0))) {
          double cell = upper ? along.spacing() : -along.spacing();
          double cells = reach(game, axis);
          double h = constraint.applyAsDouble(state);
          double below = Math.min(h, level) - game.tolerance;
          note(2 * axis + (upper ? 1 : 0), kind, fall(dips, state, axis, cell, cells, h, below));
        }
      }
    }
  }

  private static double horizon(DiscreteGame game) {
    return game.model.horizon().orElseThrow().length();
  }

  /** Returns how many cells the system can cross in a horizon. */
  private static double reach(DiscreteGame game, int axis) {
    return Math.min(MOST_CELLS, game.speeds[axis] * horizon(game) / game.units[axis]);
  }

  private static boolean isSteady(DiscreteGame game, int axis, boolean upper) {
    Domain.Range range = game.domain.range(axis);
    double length = reach(game, axis) * game.units[axis];
    double from = upper ? range.max() : range.min() - length;
    var bounds = new ChordBounds(game.f);
    bounds.moveTo(game.domain.with(axis, from, from + length));
    bounds.follow(axis, length);
    return IntStream.range(0, game.units.length)
        .allMatch(i -> bounds.change(i) * horizon(game) <= NEGLIGIBLE * game.units[i]);
  }

  /** Returns whether f stays the same beyond the face of an axis that a cell has crossed. */
  boolean isSteady(CellInterpolator cell, int axis) {
    return steady[face(cell, axis)];
  }

  private static int face(CellInterpolator cell, int axis) {
    return 2 * axis + (cell.beyond[axis] > 0 ? 1 : 0);
  }

  private static double fall(
      DipSearch dips, double[] face, int axis, double cell, double cells, double h, double below) {
    double[] from = face.clone();
    double[] to = face.clone();
    to[axis] += cell * cells;
    if (dips.bound(from, to) >= below) {
      return 0;
    }
    double steepest = 0;
    for (double far = 1; far < Math.max(2, cells * GROWTH); far *= GROWTH) {
      to[axis] = face[axis] + cell * far;
      steepest =
          Math.max(
              steepest, (h - dips.onLine(from, to, Math.min(below, h - steepest * far))) / far);
      from[axis] = to[axis];
    }
    return steepest;
  }

  private void note(int face, int kind, double fall) {
    if (fall > 0) {
      falls[face] = falls[face].length > 0 ? falls[face] : new float[subgrid.kinds];
      falls[face][kind] = (float) fall;
    }
  }

  /**
   * Returns by how much for each cell a line from h at the face must fall, to pass under every
   * danger beyond it; 0 if there is none.
   */
  double fall(CellInterpolator cell, int axis) {
    float[] face = falls[face(cell, axis)];
    double steepest = 0;
    for (int k = 0; face.length > 0 && k < cell.cornerCount(); k++) {
      steepest = Math.max(steepest, face[subgrid.kind(cell.corner(k))]);
    }
    return steepest;
  }
}
