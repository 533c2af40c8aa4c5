package foreguard.internal.robust;

import foreguard.runtime.Axis;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.stream.IntStream;

/**
 * Continues the values beyond the grid, where nothing is known, on the safe side. They change by
 * the least of what h does there, what it does {@linkplain Outskirts farther out}, and what the
 * plain table does towards that face. If f changes beyond the face and h does not rise along it, as
 * with a speed, they also fall steeply. For one thread.
 */
final class BoundaryExtrapolation {
  /** To be beyond such an axis by its whole width costs this many times the table's magnitude. */
  private static final double COST_OF_A_WIDTH = 4;

  /** So many cells beyond a face count as on it. */
  private static final double ROUNDING = 1e-5;

  private final DiscreteGame game;
  private final InitialValues initial;
  private final Outskirts far;
  private final TapeFunction constraint;
  private final double[] costs;
  private final double[] state;

  BoundaryExtrapolation(DiscreteGame game, InitialValues initial, Outskirts far) {
    this.far = far;
    this.game = game;
    this.initial = initial;
    constraint = new TapeFunction(game.model.constraint());
    state = new double[game.units.length];
    costs = IntStream.range(0, state.length).mapToDouble(this::costOfACell).toArray();
  }

  private double costOfACell(int axis) {
    int cells = Math.max(1, game.grid.axis(axis).points() - 1);
    return COST_OF_A_WIDTH * initial.magnitude() / cells;
  }

  /**
   * Returns the value where a cell was last moved. A fall starts from a level at most, or any decay
   * that is allowed above it would hide a system that leaves for good. A lost corner gains nothing.
   */
  double value(CellInterpolator cell, double[] values, double level) {
    double atFace = cell.value(values);
    double change = change(cell);
    if (change >= 0) {
      return cell.leastCorner(values) > initial.floor() + initial.magnitude() / 2
          ? atFace + change
          : atFace;
    }
    return Math.min(atFace, level) + change;
  }

  private double change(CellInterpolator cell) {
    for (int i = 0; i < state.length; i++) {
      Axis axis = game.grid.axis(i);
      state[i] = axis.min() + cell.position(i) * game.units[i];
    }
    double atFace = constraint.applyAsDouble(state);
    double change = 0;
    for (int axis = 0; axis < state.length; axis++) {
      double distance = Math.abs(cell.beyond[axis]);
      if (!Double.isFinite(distance)) {
        return Double.NEGATIVE_INFINITY;
      }
      if (distance > ROUNDING) {
        double kept = state[axis];
        state[axis] += cell.beyond[axis] * game.units[axis];
        double ofConstraint = constraint.applyAsDouble(state) - atFace;
        state[axis] = kept;
        double fall = far.fall(cell, axis);
        ofConstraint = fall > 0 ? Math.min(ofConstraint, -fall * distance) : ofConstraint;
        double rise = cell.outwardRise(initial.values(), axis);
        rise = rise < 0 ? Math.min(0, rise + initial.noise()) : rise;
        change += Math.min(ofConstraint, rise * distance);
        change -= ofConstraint > 0 || far.isSteady(cell, axis) ? 0 : costs[axis] * distance;
      }
    }
    return change;
  }
}
