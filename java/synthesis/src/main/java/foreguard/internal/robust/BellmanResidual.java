package foreguard.internal.robust;

import foreguard.internal.modeltapes.ModelCompiler;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.internal.model.DisturbanceLineSearch;
import java.util.Arrays;

/**
 * Measures by how much a table misses the robust condition at any state, for one thread: some input
 * must keep R from falling faster than the filter's default slope allows, and raise it at gamma
 * below zero, in every case. A step that leaves the grid is judged by h alone.
 */
public final class BellmanResidual {
  private final DiscreteGame game;
  private final InitialValues initial;
  private final GameStepper stepper;
  private final CellInterpolator cell;
  private final float[] paths;
  private final double[] position;
  private final DisturbanceLineSearch lineSearch;
  private double step;

  /** The input that was best at the last state, which is tried first. */
  private int bestInput;

  /** Prepares to test a table against the disturbances of a problem. */
  public static BellmanResidual of(ProblemDefinition problem, BarrierTable table) {
    var values = InitialValues.ofFinished(problem, ModelCompiler.complete(table, problem));
    var pool = new BlockPool(1, () -> false);
    return new BellmanResidual(
        new DiscreteGame(table.grid(), ModelCompiler.of(problem), values.tolerance(), 1, pool),
        values);
  }

  BellmanResidual(DiscreteGame game, InitialValues initial) {
    this.game = game;
    this.initial = initial;
    stepper = new GameStepper(game);
    cell = new CellInterpolator(game.grid);
    paths = stepper.newPaths();
    position = new double[game.units.length];
    lineSearch = game.newLineSearch(this::backedUp, initial.tolerance());
  }

  /** Returns the longest time over which the condition is tested. */
  public double step() {
    return game.longestStep;
  }

  /** Returns by how much the value at a state of the grid is above what can be kept, or 0. */
  public double at(double[] state) {
    return below(value(state), state);
  }

  /** Returns the interpolated value, at the nearest state of the grid. */
  double value(double[] state) {
    cell.moveTo(game.inCells(state, position));
    return cell.value(initial.values());
  }

  /** Returns by how much the most that can be kept at a state is below a bound, or 0. */
  double below(double bound, double[] state) {
    step = game.stepAt(state);
    game.inCells(state, position);
    double best = initial.floor();
    int first = bestInput;
    for (int k = 0; k < game.moves.length && best < bound && step > 0; k++) {
      int input = (first + k) % game.moves.length;
      stepper.trace(state, input, step, paths);
      double backedUp = worstEnd(best);
      double kept = backedUp > best ? Math.min(backedUp, stepper.score(state, step, paths)) : best;
      if (kept > best) {
        best = kept;
        bestInput = input;
      }
    }
    return Math.max(0, bound - best);
  }

  /** Returns what the worst end of the paths is worth, or any number up to a bound. */
  private double worstEnd(double bound) {
    for (int k = 0; k < lineSearch.points.length; k++) {
      int at = ((k + 1) * game.substeps - 1) * position.length;
      Arrays.setAll(lineSearch.points[k], i -> position[i] + paths[at + i]);
      lineSearch.values[k] = backedUp(lineSearch.points[k]);
      if (!(lineSearch.values[k] > bound)) {
        return bound;
      }
    }
    return lineSearch.search();
  }

  private double backedUp(double[] end) {
    return cell.moveTo(end)
        ? stepper.backedUp(
            cell.value(initial.values()), step, ValueIteration.leastLevel(initial), initial.level())
        : Double.POSITIVE_INFINITY;
  }
}
