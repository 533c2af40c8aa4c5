package foreguard.internal.solver;

import foreguard.runtime.NodeStatus;

/**
 * What a plan achieves under the true dynamics, in the solver's units: a copy of the native
 * Verdict, which explains it.
 */
record Verdict(double value, double simulated, double checked, double estimate, double drift) {
  /** How many numbers the native solver writes for one. */
  static final int LENGTH = 5;

  /**
   * A gross loss, beyond the tolerance: a part of h's span of 10, and a share of the value. A state
   * that is unsafe in any case can bear several times as much.
   */
  private static final double GROSS = 0.04;

  private static final double GROSS_SHARE = 0.05;
  private static final double WHEN_UNSAFE = 5;

  private static final double RUNAWAY = -100;

  /** Returns the one at a position of the native solver's array. */
  static Verdict at(double[] numbers, int position) {
    int at = position * LENGTH;
    return new Verdict(
        numbers[at], numbers[at + 1], numbers[at + 2], numbers[at + 3], numbers[at + 4]);
  }

  /** Returns whether the solver took the plan for a witness. */
  boolean promised() {
    return simulated > Double.NEGATIVE_INFINITY;
  }

  /**
   * Returns whether the solver was wrong about the plan by more than the tolerance, or its sign.
   */
  boolean loses(double tolerance) {
    return value < simulated - tolerance || misleads(tolerance) || turnsUnsafe();
  }

  /** Returns whether a finer picture of the plan may be worth more than the tolerance. */
  boolean misleads(double tolerance) {
    return promised() && Math.max(simulated - estimate, error()) > tolerance;
  }

  /** Returns whether the solver does not even see what decides the plan's value. */
  boolean misleadsGrossly(double tolerance) {
    return isGrosslyAbove(estimate, tolerance) || misleads(gross(tolerance));
  }

  /**
   * Returns whether the simulated value is far above another, or is safe while that is clearly not.
   */
  boolean isGrosslyAbove(double other, double tolerance) {
    return simulated - other > (simulated >= 0 && other < 0 ? 4 * tolerance : gross(tolerance));
  }

  /** Returns whether the simulated value is clearly safe, and another is under half of it. */
  boolean isMostlyLost(double other, double tolerance) {
    return simulated > 4 * tolerance && other < simulated / 2;
  }

  /** Returns whether the solver's integration is grossly wrong. */
  boolean isFarOff(double tolerance) {
    return promised() && error() > gross(tolerance);
  }

  private double gross(double tolerance) {
    return tolerance
        + (GROSS + GROSS_SHARE * Math.abs(simulated)) * (simulated < 0 ? WHEN_UNSAFE : 1);
  }

  /** Returns whether the score falls so far, in both pictures, that no one minds by how much. */
  boolean runsAway() {
    return promised() && Math.max(simulated, checked) < RUNAWAY;
  }

  boolean turnsUnsafe() {
    return simulated >= 0 && value < 0;
  }

  /** Returns whether the gaps between the rows are a notable part of the fault. */
  boolean needsChecks() {
    return dip() > error() / 4;
  }

  /** Returns whether the integration is. */
  boolean needsSubsteps() {
    return error() > dip() / 4;
  }

  private double error() {
    return Math.abs(simulated - checked);
  }

  private double dip() {
    double atChecks = Math.min(checked, simulated);
    return atChecks == estimate ? 0 : atChecks - estimate;
  }

  /** Returns the node's status, given what the search made of the plan. */
  NodeStatus status(NodeStatus searched, double tolerance) {
    if (value == Double.NEGATIVE_INFINITY) {
      return searched.hasValue() ? NodeStatus.NOT_CONVERGED : searched;
    }
    if (!searched.hasValue() || searched == NodeStatus.FEASIBLE || value < simulated - tolerance) {
      return NodeStatus.FEASIBLE;
    }
    return value < simulated ? NodeStatus.WITHIN_TOLERANCE : searched;
  }
}
