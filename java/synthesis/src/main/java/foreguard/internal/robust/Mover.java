package foreguard.internal.robust;

import foreguard.runtime.internal.RungeKutta;
import foreguard.runtime.internal.TapeFunction;
import org.jspecify.annotations.Nullable;

/** Plays single steps of a game, on one thread. Results are floats, as they are when stored. */
final class Mover {
  private final Game game;
  private final RungeKutta integrator;
  private final TapeFunction constraint;
  private final @Nullable TapeFunction alpha;
  private final double gamma;
  private final double slope;
  private final double[] end;

  Mover(Game game) {
    this.game = game;
    integrator = game.newIntegrator();
    constraint = new TapeFunction(game.plant.constraint());
    alpha = game.plant.alpha().map(TapeFunction::new).orElse(null);
    gamma = game.plant.gamma();
    // The filter's default slope: 1, for a horizon of 2 to 100.
    double horizon = game.plant.horizon().orElseThrow().length();
    slope = Math.max(2, Math.min(100, horizon)) / horizon;
    end = new double[game.units.length];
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
  double worth(double end, double level, double mostExcess) {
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
    double least = Double.POSITIVE_INFINITY;
    double substep = game.step / game.scores;
    for (int answer = 0; answer < game.moves[0].length; answer++) {
      for (int k = 1; k <= game.scores; k++) {
        for (int i = 0; i < end.length; i++) {
          end[i] = state[i] + traces[at++] * game.units[i];
        }
        double h = constraint.applyAsDouble(end);
        least = Math.min(least, h - k * substep * rise(h));
      }
    }
    return Double.isNaN(least) ? Float.NEGATIVE_INFINITY : (float) least;
  }

  /** Returns the least score along the step of an input, in any case; -infinity if undefined. */
  float score(double[] state, int input) {
    double least = Double.POSITIVE_INFINITY;
    double substep = game.step / game.scores;
    for (double[] move : game.moves[input]) {
      System.arraycopy(state, 0, end, 0, end.length);
      for (int k = 1; k <= game.scores; k++) {
        integrator.step(end, move, substep);
        double h = constraint.applyAsDouble(end);
        least = Math.min(least, h - k * substep * rise(h));
      }
    }
    return Double.isNaN(least) ? Float.NEGATIVE_INFINITY : (float) least;
  }
}
