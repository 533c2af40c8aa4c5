package foreguard.internal.solver;

import foreguard.internal.problem.SolverOptions;

/** Runs IPOPT and its parts one at a time, with no search around them, for benchmarks and tests. */
public final class SolverProbe implements AutoCloseable {
  private final NativeSolver solver;
  private final Units units;
  private final SolverOptions options;
  private final double[] guess;
  private final double[] plan;

  SolverProbe(NativeSolver solver, Units units, SolverOptions options) {
    this.options = options;
    this.solver = solver;
    this.units = units;
    double[] lower = units.lowerBounds();
    double[] upper = units.upperBounds();
    plan = units.newSolverPlans(1);
    guess = new double[plan.length];
    for (int i = 0; i < guess.length; i++) {
      int j = i % lower.length;
      guess[i] = lower[j] + 0.51 * (upper[j] - lower[j]);
    }
  }

  /**
   * Runs IPOPT once, from inputs just off the middle of U. Returns the witness's value, or -inf.
   */
  public double coldSolve(double... state) {
    System.arraycopy(guess, 0, plan, 0, plan.length);
    return solver.get().solveOnce(solver.convert(options), scaled(state), plan) * units.score;
  }

  /** Runs IPOPT once, from the primal-dual solution of the solve before. */
  public double warmSolve(double... state) {
    return solver.get().solveNext(scaled(state), plan) * units.score;
  }

  /** Evaluates the Jacobian and the Hessian over all stages, at the last solution. */
  public void derivatives() {
    solver.get().repeatDerivatives();
  }

  /** Factors and solves the last KKT system again, with the Riccati solver. */
  public void kktSolve() {
    solver.get().repeatKktSolve();
  }

  private double[] scaled(double[] state) {
    if (units.count(state) != 1) {
      throw new IllegalArgumentException("A probe solves at one state.");
    }
    return units.toSolverStates(state);
  }

  @Override
  public void close() {
    solver.close();
  }
}
