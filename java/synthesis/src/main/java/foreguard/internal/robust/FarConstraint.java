package foreguard.internal.robust;

import foreguard.runtime.Axis;
import foreguard.runtime.internal.tape.TapeFunction;

/**
 * What h does beyond the grid, straight out from each node of a face, as far as the system can go
 * in a horizon. A danger may begin there although h rises towards the face.
 */
final class FarConstraint {
  /** The way out is searched in pieces, each of which ends this many times as far as the last. */
  private static final double GROWTH = 1.125;

  private static final double MOST_CELLS = 1e4;

  private final Subgrid subgrid;

  /** By face, lower then upper for each axis, and then by kind; empty where all would be 0. */
  private final float[][] falls;

  /** Searches for h below a level. */
  FarConstraint(DiscreteGame game, double level) {
    subgrid = game.constraintKinds;
    falls = new float[2 * game.units.length][0];
    var constraint = new TapeFunction(game.model.constraint());
    DipSearch dips = game.newDipSearch();
    double horizon = game.model.horizon().orElseThrow().length();
    for (int kind = 0; kind < subgrid.kinds; kind++) {
      double[] state = subgrid.state(kind);
      for (int axis : subgrid.axes) {
        Axis along = game.grid.axis(axis);
        boolean upper = state[axis] == along.node(along.points() - 1);
        if (!along.isPeriodic() && (upper || state[axis] == along.node(0))) {
          double cell = upper ? along.spacing() : -along.spacing();
          double cells = Math.min(MOST_CELLS, game.speeds[axis] * horizon / along.spacing());
          double h = constraint.applyAsDouble(state);
          double below = Math.min(h, level) - game.tolerance;
          note(2 * axis + (upper ? 1 : 0), kind, fall(dips, state, axis, cell, cells, h, below));
        }
      }
    }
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
    float[] face = falls[2 * axis + (cell.beyond[axis] > 0 ? 1 : 0)];
    double steepest = 0;
    for (int k = 0; face.length > 0 && k < cell.cornerCount(); k++) {
      steepest = Math.max(steepest, face[subgrid.kind(cell.corner(k))]);
    }
    return steepest;
  }
}
