package foreguard.internal.robust;

import foreguard.internal.grid.ModelCompiler;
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
public final class Shortfall {
  private final Game game;
  private final Start start;
  private final Mover stepper;
  private final RungeKutta integrator;
  private final Cell cell;
  private final double[] end;
  private final DisturbanceLineSearch lineSearch;

  /** Prepares to test a table against the disturbances of a problem. */
  public Shortfall(ProblemDefinition problem, BarrierTable table) {
    this(
        new Game(table.grid(), ModelCompiler.of(problem), problem.checksPerStep(), 1),
        Start.ofFinished(problem, ModelCompiler.complete(table, problem)));
  }

  Shortfall(Game game, Start start) {
    this.game = game;
    this.start = start;
    stepper = new Mover(game);
    integrator = game.newIntegrator();
    cell = new Cell(game.grid);
    end = new double[game.units.length];
    lineSearch = DisturbanceLineSearch.ofEnds(game.disturbances, this::worth, start.tolerance());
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
    return cell.value(start.values());
  }

  /** Returns by how much the most that can be kept at a state is below a bar, or 0. */
  double below(double bar, double[] state) {
    double best = start.floor();
    for (int input = 0; input < game.moves.length && best < bar; input++) {
      double worth = worstEnd(state, input, best);
      best = worth > best ? Math.max(best, Math.min(worth, stepper.score(state, input))) : best;
    }
    return Math.max(0, bar - best);
  }

  /** Returns what the worst end of an input's step is worth, or any number up to a bar. */
  private double worstEnd(double[] state, int input, double bar) {
    for (int k = 0; k < lineSearch.points.length; k++) {
      integrator.advance(state, game.moves[input][k], game.step, game.scores, end);
      lineSearch.values[k] = worth(inCells(end, lineSearch.points[k]));
      if (lineSearch.values[k] <= bar) {
        return bar;
      }
    }
    return lineSearch.search();
  }

  private double worth(double[] position) {
    return cell.moveTo(position)
        ? stepper.worth(cell.value(start.values()), Settling.leastLevel(start), start.level())
        : Double.POSITIVE_INFINITY;
  }

  private double[] inCells(double[] state, double[] position) {
    Arrays.setAll(position, i -> (state[i] - game.grid.axis(i).min()) / game.units[i]);
    return position;
  }
}
