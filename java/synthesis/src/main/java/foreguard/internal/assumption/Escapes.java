package foreguard.internal.assumption;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Operator;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.tape.IntervalTape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.ArrayList;
import java.util.List;

/**
 * Tries constant inputs from states of F, with no solver. An input saves a state if it keeps h >= 0
 * until the path is back in the terminal region, or until no part of h is on its way to 0.
 */
final class Escapes {
  /** No loss is sought beyond this many horizons. */
  static final int MOST_HORIZONS = 64;

  private static final int BISECTIONS = 6;
  private static final long MOST_WORK = 2_000_000;

  /**
   * The best that a constant input does from a state.
   *
   * @param merit the share of h that it keeps, or else -1 / (1 + the steps until h is lost)
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Escape(double[] state, double merit) {
    boolean fails() {
      return merit < 0;
    }

    /** Returns the steps after which an escape that fails has lost h. */
    double steps() {
      return -1 / merit - 1;
    }
  }

  private final ProblemDefinition problem;
  private final TerminalRegion region;
  private final double tolerance;
  private final List<double[]> inputs;
  private final ProblemFunctions motion;
  private final TapeFunction parts;
  private final IntervalTape bounds;

  /** Takes a dip of h below 0 by less than the tolerance for rounding. */
  Escapes(ProblemDefinition problem, TerminalRegion region, double tolerance) {
    this.problem = problem;
    this.region = region;
    this.tolerance = tolerance;
    inputs = new ArrayList<>(ConstantInputs.of(problem.model()));
    motion = new ProblemFunctions(problem);
    Node h = problem.constraint();
    List<Node> states = problem.model().states();
    parts = Tapes.function(states, h.operator() == Operator.MIN ? h.operands() : List.of(h));
    bounds = new IntervalTape(Tapes.compile(states, List.of(h)));
  }

  /** Returns whether so much has been simulated that no new state should be tried. */
  boolean isSpent() {
    return motion.work() > MOST_WORK;
  }

  /** Returns the best escape, or the first whose merit is enough. That is tried first next time. */
  Escape from(double[] state, double enough) {
    double best = -1;
    for (int i = 0; i < inputs.size(); i++) {
      best = Math.max(best, merit(state, inputs.get(i), best));
      if (best >= enough) {
        inputs.add(0, inputs.remove(i));
        break;
      }
    }
    return new Escape(state, best);
  }

  /** Gives up on a path that can no longer beat a rival's merit. */
  private double merit(double[] start, double[] input, double rival) {
    double height = parts.least(start) + tolerance;
    double[] earlier = parts.apply(start);
    double[] lows = earlier.clone();
    double[] state = start;
    double kept = 1;
    int review = problem.steps();
    for (int k = 1; k <= MOST_HORIZONS * problem.steps() && kept > rival; k++) {
      double[] next = advance(state, input);
      double[] levels = parts.values(next);
      for (int i = 0; i < lows.length; i++) {
        lows[i] = Math.min(lows[i], levels[i]);
        kept = Math.min(kept, (levels[i] + tolerance) / height);
      }
      if (!(kept >= 0) || !isClear(state, next)) {
        double before = parts.least(state) + tolerance;
        double share = before / (before - parts.least(next) - tolerance);
        return -1 / (k + (share >= 0 && share < 1 ? share : 1));
      }
      if (region.contains(next)
          || (k == review && k > problem.steps() && lasts(earlier, lows, k))) {
        break;
      }
      if (k == review) {
        earlier = lows.clone();
        review *= 2;
      }
      state = next;
    }
    return kept;
  }

  /** Returns whether each part would stay above 0, if its lows went on falling ever faster. */
  private boolean lasts(double[] earlier, double[] lows, int steps) {
    // A fall with the square of the time has made three quarters of its way since half time.
    double growth = Math.pow(MOST_HORIZONS * problem.steps() / (double) steps, 2) / 0.75;
    for (int i = 0; i < lows.length; i++) {
      if (lows[i] + tolerance < growth * (earlier[i] - lows[i])) {
        return false;
      }
    }
    return true;
  }

  /** Returns the state one of the problem's steps later. */
  double[] advance(double[] state, double[] input) {
    return motion.advance(state, input, problem.horizon() / problem.steps(), 2);
  }

  /** Bounds h along the line between two states, so that no step jumps a thin wall. */
  boolean isClear(double[] from, double[] to) {
    return isClear(from, to, BISECTIONS);
  }

  private boolean isClear(double[] from, double[] to, int bisections) {
    double[] low = new double[from.length];
    double[] high = new double[from.length];
    for (int i = 0; i < low.length; i++) {
      low[i] = Math.min(from[i], to[i]);
      high[i] = Math.max(from[i], to[i]);
    }
    if (bounds.lowerBound(low, high) >= -tolerance) {
      return true;
    }
    double[] middle = Domain.middle(from, to);
    return bisections > 0
        && isClear(from, middle, bisections - 1)
        && isClear(middle, to, bisections - 1);
  }
}
