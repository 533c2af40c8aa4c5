package foreguard.internal.online;

import foreguard.internal.solver.TrackedProgram;
import foreguard.runtime.internal.constraint.TerminalSet;

/**
 * The problem's own F, as the end of a plan.
 *
 * @param anyTime whether a plan may meet F before its end
 */
record ProblemTerminalSet(ParametricTapes tapes, TrackedProgram program, boolean anyTime)
    implements TerminalSet {
  /** A plan may miss each relation of F by this much, as a table's witness may. */
  private static final double TOLERANCE = 1e-4;

  @Override
  public double depth(double[] state, double ahead) {
    double[] slacks = tapes.slacks(state);
    double least = Double.POSITIVE_INFINITY;
    for (int r = 0; r < slacks.length; r++) {
      least = Math.min(least, slacks[r] * program.weight(r));
    }
    return least + TOLERANCE;
  }

  @Override
  public int firstKnot(int end) {
    return anyTime ? 0 : end;
  }

  /** F is searched for a state that is lost only within the ranges. */
  @Override
  public boolean holdsBeyondRanges() {
    return false;
  }
}
