package foreguard.internal.online;

import foreguard.execution.Estimate;
import foreguard.internal.solver.TrackingSolver;
import foreguard.runtime.internal.constraint.Constraint;
import foreguard.runtime.internal.value.ValueFunction;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * H from the solver, within a budget of iterations a step. Around a step's state, H is its tangent
 * plane or h, whichever is less.
 */
public final class SolvedValueFunction implements ValueFunction {
  /** With a good plan in hand, a step spends this share of its budget, and leaves the rest. */
  private static final double PATIENT_SHARE = 0.4;

  /** A step without a plan spends all that it may, so even a boundless budget must end. */
  private static final int MOST_ITERATIONS = 1000;

  /** At most this share of H is made up for. */
  private static final double MOST_OWED = 0.1;

  private final TrackingSolver solver;
  private final Constraint constraint;

  /** From H to the least H that the barrier condition allows a period later. */
  private final DoubleUnaryOperator decay;

  private final double tolerance;
  private final int budget;
  private final Estimate estimate = new Estimate();
  private final double[] origin;
  private final double[] gradient;
  private double value = Double.NaN;

  /** H, and what it has lost beyond the barrier condition while a correction was growing. */
  private double reference = Double.NaN;

  private boolean launched;
  private boolean solved;
  private int allowed;
  private int iterations;

  /** How many targets {@link #finish} is to solve; 0 if nothing is left to it. */
  private int deferred;

  SolvedValueFunction(
      TrackingSolver solver,
      Constraint constraint,
      DoubleUnaryOperator decay,
      int states,
      int budget) {
    this.solver = solver;
    this.constraint = constraint;
    this.decay = decay;
    this.budget = Math.min(budget, MOST_ITERATIONS);
    tolerance = solver.tolerance();
    origin = new double[states];
    gradient = new double[states];
  }

  /** Starts a step, and forgets the results of the last. */
  void begin() {
    value = Double.NaN;
    Arrays.fill(gradient, 0);
    iterations = 0;
    deferred = 0;
    launched = false;
    solved = false;
  }

  /** Forgets what H has lost. */
  void forget() {
    reference = Double.NaN;
  }

  /** Predicts H and its gradient at the step's state, from what is already solved. */
  void predictAt(double[] state) {
    System.arraycopy(state, 0, origin, 0, origin.length);
    value = solver.arrive(state, gradient);
    double owed = decay.applyAsDouble(reference) - value;
    reference = value > 0 && owed > 0 ? value + Math.min(owed, MOST_OWED * value) : value;
  }

  /** Starts solving at some states. A step that {@code canWait} gets only part of the budget. */
  void launch(double[][] targets, int count, boolean canWait) {
    solver.launch(targets, count);
    allowed = canWait ? (int) Math.ceil(PATIENT_SHARE * budget) : budget;
    launched = true;
    deferred = 0;
  }

  /**
   * Iterates until the first {@code awaited} targets are solved, or the budget is spent. For more
   * than were launched, it spends the budget. Returns whether it did any work.
   */
  boolean iterate(int awaited) {
    int taken = solver.iterate(allowed - iterations, awaited);
    iterations += taken;
    return taken > 0;
  }

  /**
   * The same, but only once. That keeps the witnesses near, and leaves the rest until asked for.
   */
  void defer(int awaited) {
    iterations += solver.iterate(1, awaited);
    deferred = awaited;
  }

  /** Makes the iterations that the last step deferred, and returns whether there were any. */
  boolean finish() {
    boolean isDeferred = deferred > 0;
    if (isDeferred) {
      iterate(deferred);
      deferred = 0;
    }
    return isDeferred;
  }

  /** Ends a step: what was solved at its state replaces the prediction. */
  void conclude() {
    if (launched) {
      double found = solver.solved(gradient);
      solved = !Double.isNaN(found);
      value = Math.min(solved ? found : value, constraint.value(origin));
    }
  }

  /** Takes the prediction of another branch, if the leading one has lost its way to F. */
  void predictIfLost() {
    if (value == Double.NEGATIVE_INFINITY) {
      value = Math.min(solver.predict(origin), constraint.value(origin));
      solved &= value == Double.NEGATIVE_INFINITY;
    }
  }

  /** Returns how far H at the next sample's state is below what the barrier condition asks. */
  double shortfall(double[] next) {
    if (!Double.isFinite(value)) {
      return 0;
    }
    double needed = decay.applyAsDouble(reference) - tolerance();
    return Math.max(needed, Math.min(value, 0)) - solver.predict(next);
  }

  /**
   * Returns by how much two values of H may differ for want of accuracy alone. Below 0 nothing is
   * given away, or H could creep down by that much in every step.
   */
  double tolerance() {
    return value < 0 ? 0 : tolerance;
  }

  /** Returns H at the last step's state. */
  public double lastValue() {
    return value;
  }

  /** Returns that state. Do not change it. */
  double[] origin() {
    return origin;
  }

  /** Returns its gradient, with the time's part last if there is one. Do not change it. */
  public double[] gradient() {
    return gradient;
  }

  /** Returns whether that value was solved for, and not predicted. */
  public boolean isSolved() {
    return solved;
  }

  /** Returns how much of the last step's budget has been spent. */
  public int iterations() {
    return iterations;
  }

  @Override
  public double value(double[] state) {
    double plane = value;
    for (int i = 0; i < origin.length; i++) {
      plane += gradient[i] * (state[i] - origin[i]);
    }
    return Math.min(plane, constraint.value(state));
  }

  @Override
  public Estimate estimate(double[] state, boolean[] open) {
    estimate.value = Double.isFinite(value) ? value(state) : constraint.value(state);
    estimate.atEdge = estimate.value;
    return estimate;
  }

  @Override
  public boolean isLocallyLinear() {
    return true;
  }
}
