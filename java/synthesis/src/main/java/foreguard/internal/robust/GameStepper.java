package foreguard.internal.robust;

import foreguard.runtime.internal.model.DisturbanceLineSearch;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Plays single steps of a game, on one thread. An input's <em>paths</em> hold, by case and then by
 * RK4 step, how many cells each state has moved. Results are floats, as they are when stored.
 */
final class GameStepper {
  /** Between RK4 steps, h may dip unseen by this share of its least value at them. */
  private static final double UNSEEN = 0.25;

  private final DiscreteGame game;
  private final GameFlow flow;
  private final TapeFunction constraint;
  private final DipSearch dips;
  private final @Nullable TapeFunction alpha;
  private final double gamma;
  private final double slope;
  private final double[] start;
  private final double[] from;
  private final double[] to;
  private final double[] scores;
  private final DisturbanceLineSearch lineSearch;

  GameStepper(DiscreteGame game) {
    this.game = game;
    flow = new GameFlow(game);
    constraint = new TapeFunction(game.model.constraint());
    dips = game.newDipSearch();
    alpha = game.model.alpha().map(TapeFunction::new).orElse(null);
    gamma = game.model.gamma();
    // The filter's default slope: 1, for a horizon of 2 to 100.
    double horizon = game.model.horizon().orElseThrow().length();
    slope = Math.max(2, Math.min(100, horizon)) / horizon;
    start = new double[game.units.length];
    from = new double[start.length];
    to = new double[start.length];
    scores = new double[game.substeps + 1];
    lineSearch = game.newLineSearch(this::constraintAfter, 0);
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
  double backedUp(double end, double step, double level, double mostExcess) {
    double rise = rise(end);
    double allowed = slope * (end - level < mostExcess ? level - end : -mostExcess);
    return end - step * (rise < allowed ? rise : allowed);
  }

  float[] newPaths() {
    return new float[game.moves[0].length * game.substeps * start.length];
  }

  /** Writes the paths of an input from a state. */
  void trace(double[] state, int input, double step, float[] paths) {
    int at = 0;
    for (double[] move : game.moves[input]) {
      System.arraycopy(state, 0, to, 0, to.length);
      for (int k = 0; k < game.substeps; k++) {
        flow.step(to, move, step / game.substeps, k == 0);
        for (int i = 0; i < to.length; i++) {
          paths[at++] = (float) ((to[i] - state[i]) / game.units[i]);
        }
      }
    }
  }

  /** Returns the least score along some paths from a state; -infinity if it is undefined. */
  float score(double[] state, double step, float[] paths) {
    System.arraycopy(state, 0, start, 0, start.length);
    double lowest = constraint.applyAsDouble(state);
    scores[0] = lowest;
    for (int k = 0; k < game.substeps; k++) {
      for (int answer = 0; answer < lineSearch.points.length; answer++) {
        double[] cells = lineSearch.points[answer];
        for (int i = 0; i < cells.length; i++) {
          cells[i] = paths[(answer * game.substeps + k) * cells.length + i];
        }
        lineSearch.values[answer] = constraintAfter(cells);
      }
      double h = lineSearch.search();
      lowest = Math.min(lowest, h);
      scores[k + 1] = h - (k + 1) * (step / game.substeps) * rise(h);
    }
    double least = Math.min(game.thinObstacles.ceiling(state), leastScore());
    double dip = dip(paths, lowest - Math.max(UNSEEN * Math.abs(lowest), game.tolerance));
    least = Math.min(least, dip < lowest ? dip - step * rise(dip) : dip);
    return Double.isNaN(least) ? Float.NEGATIVE_INFINITY : (float) least;
  }

  /** Returns the least of the scores after the start, and of the parabolas between them. */
  private double leastScore() {
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < game.substeps; k++) {
      // The gentler of two second differences, so that a kink is not taken for a curve.
      int at = Math.max(1, Math.min(game.substeps - 2, k));
      double curve =
          Math.min(
              scores[at - 1] - 2 * scores[at] + scores[at + 1],
              scores[at] - 2 * scores[at + 1] + scores[at + 2]);
      double change = scores[k + 1] - scores[k];
      least = Math.min(least, scores[k + 1]);
      if (Math.abs(change) < curve / 2) {
        least = Math.min(least, scores[k] + change / 2 - curve / 8 - change * change / (2 * curve));
      }
    }
    return least;
  }

  /** Returns the least h between the RK4 steps if it is below a value, or else +infinity. */
  private double dip(float[] paths, double below) {
    System.arraycopy(start, 0, from, 0, start.length);
    System.arraycopy(start, 0, to, 0, start.length);
    for (int at = 0; at < paths.length; at += start.length) {
      for (int i = 0; i < start.length; i++) {
        double value = start[i] + paths[at + i] * game.units[i];
        from[i] = value < from[i] ? value : from[i];
        to[i] = value > to[i] ? value : to[i];
      }
    }
    double least = Double.POSITIVE_INFINITY;
    if (!(dips.bound(from, to) < below)) {
      return least;
    }
    for (int piece = 0; piece * start.length < paths.length; piece++) {
      System.arraycopy(piece % game.substeps == 0 ? start : to, 0, from, 0, start.length);
      int at = piece * start.length;
      Arrays.setAll(to, i -> start[i] + paths[at + i] * game.units[i]);
      least = Math.min(least, dips.onLine(from, to, Math.min(below, least)));
    }
    return least;
  }

  private double constraintAfter(double[] cells) {
    for (int i = 0; i < to.length; i++) {
      to[i] = start[i] + cells[i] * game.units[i];
    }
    return Math.min(constraint.applyAsDouble(to), game.thinObstacles.ceiling(to));
  }
}
