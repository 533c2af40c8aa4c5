package foreguard.internal.robust;

import foreguard.internal.modeltapes.ModelCompiler;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.internal.model.DisturbanceLineSearch;
import foreguard.runtime.internal.model.RungeKutta;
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
  private final RungeKutta integrator;
  private final CellInterpolator cell;
  private final double[] end;
  private final DisturbanceLineSearch lineSearch;

  /** Prepares to test a table against the disturbances of a problem. */
  public BellmanResidual(ProblemDefinition problem, BarrierTable table) {
    this(
        new DiscreteGame(table.grid(), ModelCompiler.of(problem), problem.checksPerStep(), 1),
        InitialValues.ofFinished(problem, ModelCompiler.complete(table, problem)));
  }

  BellmanResidual(DiscreteGame game, InitialValues initial) {
    this.game = game;
    this.initial = initial;
    stepper = new GameStepper(game);
    integrator = game.newIntegrator();
    cell = new CellInterpolator(game.grid);
    end = new double[game.units.length];
    lineSearch =
        DisturbanceLineSearch.ofEnds(game.disturbances, this::backedUp, initial.tolerance());
  }

  /** Returns the time over which the condition is tested. */
  public double step() {
    return game.step;
  }

  /** Returns by how much the value at a state of the grid is above what can be kept, or 0. */
  public double at(double[] state) {
    return below(value(state), state);
  }

  /** Returns the interpolated value, at the nearest state of the grid. */
  double value(double[] state) {
    cell.moveTo(inCells(state, new double[state.length]));
    return cell.value(initial.values());
  }

  /** Returns by how much the most that can be kept at a state is below a bound, or 0. */
  double below(double bound, double[] state) {
    double best = initial.floor();
    for (int input = 0; input < game.moves.length && best < bound; input++) {
      double backedUp = worstEnd(state, input, best);
      best =
          backedUp > best ? Math.max(best, Math.min(backedUp, stepper.score(state, input))) : best;
    }
    return Math.max(0, bound - best);
  }

  /** Returns what the worst end of an input's step is worth, or any number up to a bound. */
  private double worstEnd(double[] state, int input, double bound) {
    for (int k = 0; k < lineSearch.points.length; k++) {
      integrator.advance(state, game.moves[input][k], game.step, game.scores, end);
      lineSearch.values[k] = backedUp(inCells(end, lineSearch.points[k]));
      if (lineSearch.values[k] <= bound) {
        return bound;
      }
    }
    return lineSearch.search();
  }

  private double backedUp(double[] position) {
    return cell.moveTo(position)
        ? stepper.backedUp(
            cell.value(initial.values()), ValueIteration.leastLevel(initial), initial.level())
        : Double.POSITIVE_INFINITY;
  }

  private double[] inCells(double[] state, double[] position) {
    Arrays.setAll(position, i -> (state[i] - game.grid.axis(i).min()) / game.units[i]);
    return position;
  }
}
