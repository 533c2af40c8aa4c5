package foreguard.runtime.internal.backup;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.search.InputSpace;
import foreguard.runtime.internal.value.BarrierSet;
import foreguard.runtime.internal.value.LowestBarriers;

/**
 * Chooses the input that leads to the greatest value of the least barrier, in the worst case of the
 * disturbances.
 */
final class GreedyPolicy {
  /** A careful choice ends with steps of a quarter of each range, halved this often. */
  private static final int REFINEMENTS = 3;

  private final Predictor predictor;
  private final LowestBarriers lowest;
  private final InputSpace space;

  private final double[] candidate;
  private final double[] reached;

  /** The choice at hand. */
  private final double[] state;

  private final double[] best;
  private double bestValue;
  private double duration;
  private int steps;
  private double arrival;

  /** The case of the disturbances that was last the worst, and so is tried first. */
  private int worstCase;

  GreedyPolicy(Predictor predictor, BarrierSet barriers) {
    this.predictor = predictor;
    lowest = new LowestBarriers(barriers);
    space = predictor.inputSet().space();
    candidate = predictor.newInput();
    best = predictor.newInput();
    state = predictor.newState();
    reached = predictor.newState();
  }

  /**
   * Improves an input of U, judged by where it leads when it is held for some knots. A quick choice
   * keeps an input under which a barrier that is at least 0 hardly falls, and otherwise tries the
   * ends and the middle of each range in turn.
   */
  void choose(double[] from, double ahead, int knots, boolean careful, double[] input) {
    double time = knots * predictor.timing().period() * predictor.timing().span();
    copy(from, state);
    copy(input, best);
    duration = time;
    // A quick choice for several knots need not be as accurate.
    steps =
        PlanTiming.count(time, (careful || knots == 1 ? 1 : 2) * predictor.timing().coarseStep());
    arrival = ahead + time;
    bestValue = Double.NEGATIVE_INFINITY;
    double now = lowest.select(state, ahead);
    offer(input);
    if (!careful && now >= 0 && bestValue >= now * (1 - time / predictor.timing().horizon())) {
      return;
    }
    double[][] anchors = predictor.inputSet().anchors();
    for (int k = 0; careful && k < anchors.length; k++) {
      offer(anchors[k]);
    }
    for (int i = 0; i < best.length; i++) {
      double held = best[i];
      for (int level = 0; level <= 2; level++) {
        double value = level == 2 ? space.max(i) : space.min(i) + level * space.width(i) / 2;
        vary(i, value, held);
      }
    }
    for (int k = 0; careful && k < REFINEMENTS; k++) {
      for (int i = 0; i < best.length; i++) {
        double held = best[i];
        double step = space.width(i) / (4 << k);
        vary(i, space.clamp(i, held - step), held);
        vary(i, space.clamp(i, held + step), held);
      }
    }
    copy(best, input);
  }

  private void vary(int i, double value, double known) {
    if (value != known) {
      copy(best, candidate);
      candidate[i] = value;
      predictor.inputSet().pullIn(candidate);
      offer(candidate);
    }
  }

  private void offer(double[] input) {

    int cases = predictor.integrator().cases();
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0, first = worstCase; k < cases && least > bestValue; k++) {
      int index = first + k < cases ? first + k : first + k - cases;
      predictor.integrator().select(index);
      boolean finite = predictor.integrator().advance(state, input, duration, steps, reached);
      double value = finite ? lowest.least(reached, arrival, bestValue) : Double.NaN;
      worstCase = value >= least ? worstCase : index;
      least = Math.min(least, value);
    }
    if (least > bestValue) {
      bestValue = least;
      copy(input, best);
    }
  }
}
