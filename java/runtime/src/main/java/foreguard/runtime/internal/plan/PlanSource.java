package foreguard.runtime.internal.plan;

/** Flies courses from one state, and keeps the best. A table suggests them, or a solver. */
public abstract class PlanSource {
  final Flight flight;
  final double[] start;
  double lead;
  Plan trial;

  /** The course that the last step chose, moved on to the present. */
  Plan last;

  /** The latest plan of this step; without one, the course of least harm. */
  Plan best;

  /** The barrier that most recently spoilt an attempt. */
  int culprit;

  PlanSource(Flight flight, int knots, int inputs) {
    this.flight = flight;
    start = new double[flight.state.length];
    last = new Plan(knots, start.length, inputs);
    best = new Plan(knots, start.length, inputs);
    trial = new Plan(knots, start.length, inputs);
  }

  /** Learns the state from which a step's input will act, before any barrier is read there. */
  void arrive(double[] state) {}

  /** Drops all that it knows from earlier steps, besides the last course. */
  void forget() {}

  /** Returns whether it has made a plan of its own the best, whatever is proposed. */
  boolean takesOver(double[] proposal, double floor) {
    return false;
  }

  /** Learns which barrier changed the baseline in the step just made, or -1. */
  void watch(int binding) {}

  /** Looks everywhere for a plan that starts with the proposed input, and stays above a floor. */
  abstract boolean findAfterProposal(double[] input, double floor);

  /** Looks for any plan, or else for less harm. */
  abstract boolean findBackup(double[] proposal, double floor);

  /** Looks briefly for a plan that starts with an input between the backup's and the proposal. */
  abstract boolean findAfterBlend(double[] input, double floor);

  /** Starts a step at the state from which its input will act, some time ahead. */
  void begin(double[] state, double ahead) {
    copy(state, start);
    lead = ahead;
    culprit = -1;
    best.size = 0;
    best.harm = Double.POSITIVE_INFINITY;
    best.end = Double.NEGATIVE_INFINITY;
  }

  /** Makes the best course the last one. */
  void commit() {
    Plan spent = last;
    last = best;
    best = spent;
  }

  final void keepTrial() {
    Plan spent = best;
    best = trial;
    trial = spent;
  }

  final void mark(int knot) {
    copy(flight.state, trial.states[knot]);
    trial.times[knot] = flight.ahead;
  }

  static void copy(double[] from, double[] to) {
    System.arraycopy(from, 0, to, 0, to.length);
  }
}
