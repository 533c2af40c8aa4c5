package foreguard.internal.robust;

import foreguard.runtime.internal.model.DisturbanceLineSearch;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.tape.TapeFunction;
import org.jspecify.annotations.Nullable;

/** Plays single steps of a game, on one thread. Results are floats, as they are when stored. */
final class GameStepper {
  private final DiscreteGame game;
  private final RungeKutta integrator;
  private final TapeFunction constraint;
  private final @Nullable TapeFunction alpha;
  private final double gamma;
  private final double slope;
  private final double[] node;
  private final double[] end;
  private final float[] traced;
  private final DisturbanceLineSearch lineSearch;

  GameStepper(DiscreteGame game) {
    this.game = game;
    integrator = game.newIntegrator();
    constraint = new TapeFunction(game.model.constraint());
    alpha = game.model.alpha().map(TapeFunction::new).orElse(null);
    gamma = game.model.gamma();
    // The filter's default slope: 1, for a horizon of 2 to 100.
    double horizon = game.model.horizon().orElseThrow().length();
    slope = Math.max(2, Math.min(100, horizon)) / horizon;
    node = new double[game.units.length];
    end = new double[node.length];
    traced = new float[game.moves[0].length * game.scores * node.length];
    lineSearch = DisturbanceLineSearch.ofEnds(game.disturbances, this::constraintAfter, 0);
  }

  /** Returns the rate at which the problem wants a value to rise: gamma, or -alpha below zero. */
  private double rise(double value) {
    return alpha == null ? gamma : value < 0 ? -alpha.applyAsDouble(value) : 0;
  }

  /**
   * Returns the value from which a step may start, if it ends at this one. Only so much of its
   * excess over the level counts, or a high node could hold out beside a lost one that it drifts
   * towards.
   */
  double backedUp(double end, double level, double mostExcess) {
    double rise = rise(end);
    double allowed = slope * (end - level < mostExcess ? level - end : -mostExcess);
    return end - game.step * (rise < allowed ? rise : allowed);
  }

  /** Writes by how many cells a move changes each state. */
  void displace(double[] state, double[] move, float[] cells, int at) {
    integrator.advance(state, move, game.step, game.substeps, end);
    for (int i = 0; i < end.length; i++) {
      cells[at + i] = (float) ((end[i] - state[i]) / game.units[i]);
    }
  }

  /** Writes the same for each time at which h counts, one after the other. */
  void trace(double[] state, double[] move, float[] cells, int at) {
    System.arraycopy(state, 0, end, 0, end.length);
    for (int k = 0; k < game.scores; k++) {
      integrator.step(end, move, game.step / game.scores);
      for (int i = 0; i < end.length; i++) {
        cells[at++] = (float) ((end[i] - state[i]) / game.units[i]);
      }
    }
  }

  /** As {@link #score(double[], int)}, from the traces of an input's cases. */
  float score(double[] state, float[] traces, int at) {
    System.arraycopy(state, 0, node, 0, node.length);
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < game.scores; k++) {
      for (int answer = 0; answer < lineSearch.points.length; answer++) {
        double[] cells = lineSearch.points[answer];
        for (int i = 0; i < cells.length; i++) {
          cells[i] = traces[at + (answer * game.scores + k) * cells.length + i];
        }
        lineSearch.values[answer] = constraintAfter(cells);
      }
      double h = lineSearch.search();
      least = Math.min(least, h - (k + 1) * (game.step / game.scores) * rise(h));
    }
    return Double.isNaN(least) ? Float.NEGATIVE_INFINITY : (float) least;
  }

  /** Returns the least score along the step of an input, in any case; -infinity if undefined. */
  float score(double[] state, int input) {
    for (int answer = 0; answer < lineSearch.points.length; answer++) {
      trace(state, game.moves[input][answer], traced, answer * game.scores * end.length);
    }
    return score(state, traced, 0);
  }

  private double constraintAfter(double[] cells) {
    for (int i = 0; i < end.length; i++) {
      end[i] = node[i] + cells[i] * game.units[i];
    }
    return constraint.applyAsDouble(end);
  }
}
