package foreguard.runtime.internal.verifier;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.constraint.TerminalSet;
import foreguard.runtime.internal.model.DisturbanceLineSearch;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.model.RungeKutta;

/**
 * Chooses the disturbances while a plan is simulated. The first input is the one that will act, so
 * it is simulated in every case of the disturbances, and in the worst that is found between them.
 * Each must end at least the <em>allowance</em> deep in the terminal set: from there on, the tables
 * promise an answer to any disturbance. Each later input meets the one case that ends least deep.
 *
 * <p>A first input that falls short is mostly judged by where it leads if it is held for a step of
 * the table's synthesis. The table promises an answer only over that time: within one period, the
 * slope of a cell may point the wrong way, and following it loses ever more.
 */
final class WorstCaseDisturbance {
  /** A step of a robust table's synthesis lasts so many knots. */
  private static final double SWEPT_KNOTS = 2;

  /** What an input falls short by after one period counts this much. */
  private static final double NEAR_WEIGHT = 0.0625;

  /** Cases are chosen along a mere prediction for at most so many knots. */
  private static final int MOST_JOINED = 12;

  private final Predictor predictor;
  private final Rollout rollout;
  private final TerminalSet terminalSet;
  private final RungeKutta integrator;
  private final double[] start;
  private final double[] scratch;
  private final DisturbanceLineSearch between;

  /** Where the worst case that was last chosen is predicted to lead. */
  private final double[] worstEnd;

  /** The least depth that counts as safe, since interpolation may overstate it. */
  private final double allowance;

  private boolean isFirstInput;

  /** The first input, with how long it is held, from when, and the weight of falling short. */
  private double[] first = {};

  private double held;
  private double began;
  private double weight;

  WorstCaseDisturbance(
      Predictor predictor, Rollout rollout, TerminalSet terminalSet, double allowance) {
    this.allowance = allowance;
    this.predictor = predictor;
    this.rollout = rollout;
    this.terminalSet = terminalSet;
    integrator = predictor.integrator();
    start = predictor.newState();
    scratch = predictor.newState();
    worstEnd = predictor.newState();
    between = integrator.lineSearch(this::depthUnder);
  }

  /** Starts a rollout. */
  void start() {
    isFirstInput = true;
  }

  /**
   * Holds an input for some time, and returns whether the harm is still within its limit.
   *
   * @param hasTube whether a tube will cover all cases, so that the path takes their middle
   */
  boolean hold(double[] input, double duration, boolean hasTube) {
    if (isFirstInput && !survivesEveryCase(input, duration)) {
      return false;
    }
    isFirstInput = false;
    if (hasTube) {
      integrator.selectMidpoints();
    } else {
      integrator.select(worstCase(rollout.state, rollout.ahead, input, duration));
    }
    return rollout.hold(input, duration);
  }

  /**
   * The same for some later knots of a plan, under one input. Each has its own worst case, and
   * those in a row that share it are traced together.
   */
  boolean hold(Plan plan, int first, int last) {
    boolean complete = true;
    for (int from = first, to; from < last && complete; from = to) {
      copy(rollout.state, plan.states[from]);
      int shared = worstCase(plan, from);
      for (to = from + 1; to < Math.min(last, from + MOST_JOINED); to++) {
        copy(worstEnd, plan.states[to]);
        if (!RungeKutta.isFinite(worstEnd) || worstCase(plan, to) != shared) {
          break;
        }
      }
      integrator.select(shared);
      complete = rollout.hold(plan, from, to);
    }
    return complete;
  }

  private boolean survivesEveryCase(double[] input, double duration) {
    double least = lowestEnd(input, duration, NEAR_WEIGHT);
    if (least < allowance) {
      least =
          lowestEnd(
              input, SWEPT_KNOTS * predictor.timing().span() * predictor.timing().period(), 1);
    }
    return !Double.isNaN(least);
  }

  /** Simulates an input in every case. Returns the least depth reached, or NaN to give up. */
  private double lowestEnd(double[] input, double duration, double weight) {
    first = input;
    held = duration;
    this.weight = weight;
    began = rollout.ahead;
    copy(rollout.state, start);

    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < between.values.length; k++) {
      between.values[k] = holdFirst(between.points[k]);
      if (Double.isNaN(between.values[k])) {
        return Double.NaN;
      }
      least = Math.min(least, between.values[k]);
    }
    return between.search() < least ? holdFirst(between.bottom) : least;
  }

  /** Simulates the first input and comes back. Returns the depth reached, or NaN to give up. */
  private double holdFirst(double[] disturbances) {
    integrator.select(disturbances);
    if (!rollout.hold(first, held)) {
      return Double.NaN;
    }
    double depth = terminalSet.depth(rollout.state, rollout.ahead);
    copy(start, rollout.state);
    rollout.ahead = began;
    return rollout.addHarm(weight * (allowance - depth)) ? depth : Double.NaN;
  }

  private double depthUnder(double[] disturbances) {
    integrator.select(disturbances);
    predictor.predictFinely(start, first, held, scratch);
    return terminalSet.depth(scratch, began + held);
  }

  private int worstCase(Plan plan, int knot) {
    double ahead = plan.times[knot];
    return worstCase(plan.states[knot], ahead, plan.inputs[knot], plan.times[knot + 1] - ahead);
  }

  private int worstCase(double[] state, double ahead, double[] input, double duration) {
    int steps = PlanTiming.count(duration, predictor.timing().coarseStep());
    int worst = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < integrator.cases() && least > Double.NEGATIVE_INFINITY; k++) {
      integrator.select(k);
      double depth =
          integrator.advance(state, input, duration, steps, scratch)
              ? terminalSet.depth(scratch, ahead + duration)
              : Double.NEGATIVE_INFINITY;
      if (depth < least || k == 0) {
        copy(scratch, worstEnd);
        worst = k;
      }
      least = depth < least ? depth : least;
    }
    return worst;
  }
}
