package foreguard.internal.online;

import foreguard.internal.solver.TrackingSolver;
import foreguard.runtime.internal.constraint.TerminalSet;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.verifier.Plan;

/**
 * Gives the solver the held plan as one more start. The solver may have lost that plan's branch, or
 * left it for one that jumps an obstacle between two of its nodes.
 */
final class WarmStart {
  private final TrackingSolver solver;
  private final TerminalSet terminalSet;
  private final PlanTiming timing;
  private final double[][] inputs;
  private final double[][] states;

  WarmStart(TrackingSolver solver, TerminalSet terminalSet, PlanTiming timing, int inputCount) {
    this.solver = solver;
    this.terminalSet = terminalSet;
    this.timing = timing;
    inputs = new double[timing.knots()][inputCount];
    states = new double[timing.knots()][];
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
        states[k] = plan.state(Math.min(knotAt(plan, k + 1.5), end));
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
