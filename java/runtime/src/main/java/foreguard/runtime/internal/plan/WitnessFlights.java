package foreguard.runtime.internal.plan;

import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.search.InputSet;

/**
 * Flies policies as courses, which are plans only if they also reach F. A course's knots stay fixed
 * in time, so the held one gets shorter in each step, and its first knot with it.
 */
abstract class WitnessFlights extends PlanSource {
  final Witnesses solver;
  final PlanTiming pace;
  final InputSet inputSet;
  final int knots;
  final int span;
  private final boolean reachesAnyTime;

  /** The solver's latest suggestion, and the policies behind the best and the last course. */
  Policy offered;

  private Policy ofBest;
  Policy held;
  private boolean renewed;

  WitnessFlights(
      Flight flight,
      Witnesses solver,
      PlanTiming pace,
      InputSet inputSet,
      int knots,
      boolean anyTime) {
    super(flight, knots + 1, inputSet.space().dimension());
    this.solver = solver;
    this.pace = pace;
    this.inputSet = inputSet;
    this.knots = knots;
    reachesAnyTime = anyTime;
    span = pace.span();
    int inputs = inputSet.space().dimension();
    offered = new Policy(knots, start.length, inputs);
    ofBest = new Policy(knots, start.length, inputs);
    held = new Policy(knots, start.length, inputs);
  }

  /** Flies an input for one period, and then the whole of the offered policy. */
  final boolean flyOffered(double[] input, double floor, double bearable) {
    copy(input, trial.inputs[0]);
    trial.first = span;
    trial.size = knots + 1;
    return fly(offered, 1, floor, bearable);
  }

  /** Flies the offered policy from the present on. */
  final boolean flyOfferedAtOnce(double floor, double bearable) {
    offered.apply(0, start, inputSet, trial.inputs[0]);
    copy(trial.inputs[0], trial.inputs[1]);
    trial.first = Math.max(1, span - 1);
    trial.size = span == 1 ? knots : knots + 1;
    return fly(offered, span == 1 ? 1 : 2, floor, bearable);
  }

  /** Flies an input for one period, and then the rest of the last course. */
  final boolean flyHeld(double[] input, boolean feedback, double floor, double bearable) {
    if (last.size == 0) {
      return false;
    }
    for (int k = 0; k < last.size; k++) {
      copy(k == 0 ? input : last.inputs[k], trial.inputs[k]);
    }
    trial.first = last.first;
    trial.size = last.size;
    return fly(held, !feedback ? last.size : last.first == span ? 1 : 2, floor, bearable);
  }

  /**
   * Flies the trial, whose first inputs are set, and returns whether it is a plan. That becomes the
   * best, and so does a course of less harm, unless it is too short for its harm to say much.
   */
  private boolean fly(Policy policy, int set, double floor, double bearable) {
    flight.start(start, lead, floor, bearable);
    for (int k = 0; k < trial.size; k++) {
      mark(k);
      if (k >= set) {
        policy.apply(k + knots - trial.size, flight.state, inputSet, trial.inputs[k]);
      }
      if (!flight.hold(
          trial.inputs[k], pace.period() * (k == 0 ? 1 : k == 1 ? trial.first : span))) {
        return false;
      }
    }
    judge();
    boolean plan = trial.isPlan();
    if (plan || (bearable > 0 && 2 * trial.size > knots && trial.isBetterThan(best))) {
      keepTrial();
      renewed = policy != held;
      if (renewed) {
        offered = ofBest;
        ofBest = policy;
      }
    }
    return plan;
  }

  private void judge() {
    int size = trial.size;
    mark(size);
    copy(trial.inputs[size - 1], trial.inputs[size]);
    trial.showsEnd = true;
    trial.harm = flight.harm();
    trial.culprit = flight.culprit;
    trial.end = Double.NEGATIVE_INFINITY;
    for (int k = size; k >= (reachesAnyTime ? 0 : size) && trial.end < 0; k--) {
      double depth = solver.depthInTerminalSet(trial.states[k]);
      trial.end = depth > trial.end ? depth : trial.end;
    }
  }

  @Override
  void commit() {
    super.commit();
    if (renewed) {
      Policy spent = held;
      held = ofBest;
      ofBest = spent;
    }
    renewed = false;
  }
}
