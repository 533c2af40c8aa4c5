package foreguard.internal.online;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.internal.solver.TrackingSolver;
import foreguard.runtime.internal.constraint.TerminalSet;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.online.LiveProblem;
import foreguard.runtime.internal.verifier.Plan;

/**
 * Gives the solver the held plan as one more start. The solver may have lost that plan's branch, or
 * left it for one that jumps an obstacle between two of its nodes.
 */
final class WarmStart {
  private final TrackingSolver solver;
  private final TerminalSet terminalSet;
  private final LiveProblem live;
  private final PlanTiming timing;
  private final double[][] inputs;
  private final double[][] states;

  WarmStart(TrackingSolver solver, TerminalSet terminalSet, LiveProblem live) {
    this.solver = solver;
    this.terminalSet = terminalSet;
    this.live = live;
    timing = live.predictor.timing();
    inputs = new double[timing.knots()][live.predictor.newInput().length];
    states = new double[timing.knots()][live.predictor.newState().length];
  }

  /** Suggests what the fallback would do, if there is one. */
  void suggestFallback(double[] start) {
    if (live.fallback.isEmpty()) {
      return;
    }
    for (int k = 0; k < inputs.length; k++) {
      double[] from = k == 0 ? start : states[k - 1];
      live.fallback.get().choose(from, inputs[k]);
      if (!live.predictor.predict(from, inputs[k], timing.span() * timing.period(), states[k])) {
        return;
      }
    }
    solver.suggest(inputs);
  }

  void suggest(Plan plan) {
    if (plan.size() < 2 || !plan.passed()) {
      return;
    }
    for (int k = 0; k < inputs.length; k++) {
      plan.copyInput(Math.min(knotAt(plan, k + 0.5), plan.size() - 1), inputs[k]);
    }
    solver.suggest(inputs);

    // A plan that meets F within half the horizon has to be stretched so far that its inputs alone
    // would let an unstable system run away. So its states are given too, and rest in F at the end.
    int end = plan.size();
    while (end > 0 && !(terminalSet.depth(plan.state(end), plan.ahead(end)) >= 0)) {
      end--;
    }
    if (end > 0 && end < knotAt(plan, states.length / 2.0)) {
      for (int k = 0; k < states.length; k++) {
        copy(plan.state(Math.min(knotAt(plan, k + 1.5), end)), states[k]);
      }
      solver.suggestStates(states);
    }
  }

  /**
   * Returns the knot of a plan that is in force after its first period and some of a witness's
   * steps.
   */
  private int knotAt(Plan plan, double steps) {
    double periods = steps * timing.span() - plan.firstSpan();
    return periods < 0 ? 1 : 2 + (int) (periods / plan.span());
  }
}
