package foreguard.runtime.internal.plan;

import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.search.InputSet;
import foreguard.runtime.internal.search.InputSpace;

/**
 * The policy of a plan: at each knot, the input that leads to the greatest height in the worst
 * case.
 */
final class GreedyPolicy {
  /** A careful choice ends with steps of a quarter of each range, halved this often. */
  private static final int REFINEMENTS = 3;

  private final Surroundings surroundings;
  private final RungeKutta integrator;
  private final PlanTiming pace;
  private final InputSet inputSet;
  private final InputSpace space;
  private final double[][] anchors;
  private final double[] candidate;
  private final double[] reached;

  /** The choice at hand. */
  private final double[] state;

  private final double[] best;
  private double bestHeight;
  private double duration;
  private double arrival;

  /** The case of the disturbances that was last the worst, and so is tried first. */
  private int worstCase;

  GreedyPolicy(
      Surroundings surroundings,
      RungeKutta integrator,
      PlanTiming pace,
      InputSet inputSet,
      int states) {
    this.surroundings = surroundings;
    this.integrator = integrator;
    this.pace = pace;
    this.inputSet = inputSet;
    space = inputSet.space();
    anchors = inputSet.anchors();
    candidate = new double[space.dimension()];
    best = new double[candidate.length];
    state = new double[states];
    reached = new double[states];
  }

  /**
   * Improves an input of U, judged by where it leads when it is held for some time. A quick choice
   * keeps an input under which a safe height hardly falls, and otherwise tries the ends and the
   * middle of each range in turn.
   */
  void choose(double[] from, double ahead, double time, boolean careful, double[] input) {
    System.arraycopy(from, 0, state, 0, state.length);
    System.arraycopy(input, 0, best, 0, best.length);
    duration = time;
    arrival = ahead + time;
    bestHeight = Double.NEGATIVE_INFINITY;
    double now = surroundings.focusOn(state, ahead);
    offer(input);
    if (!careful && now >= 0 && bestHeight >= now * (1 - time / pace.horizon())) {
      return;
    }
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
    System.arraycopy(best, 0, input, 0, best.length);
  }

  private void vary(int i, double value, double known) {
    if (value != known) {
      System.arraycopy(best, 0, candidate, 0, best.length);
      candidate[i] = value;
      inputSet.pullIn(candidate);
      offer(candidate);
    }
  }

  private void offer(double[] input) {
    int steps = PlanTiming.count(duration, pace.coarseStep());
    int cases = integrator.cases();
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0, first = worstCase; k < cases && least > bestHeight; k++) {
      int index = first + k < cases ? first + k : first + k - cases;
      integrator.select(index);
      boolean finite = integrator.advance(state, input, duration, steps, reached);
      double height =
          finite ? surroundings.heightInFocus(reached, arrival, bestHeight) : Double.NaN;
      worstCase = height >= least ? worstCase : index;
      least = Math.min(least, height);
    }
    if (least > bestHeight) {
      bestHeight = least;
      System.arraycopy(input, 0, best, 0, best.length);
    }
  }
}
