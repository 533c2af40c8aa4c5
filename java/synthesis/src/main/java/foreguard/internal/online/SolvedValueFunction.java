package foreguard.internal.online;

import foreguard.execution.Estimate;
import foreguard.internal.solver.TrackingSolver;
import foreguard.runtime.internal.constraint.Constraint;
import foreguard.runtime.internal.value.ValueFunction;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * H as a step sees it, predicted from what the solver has found near by. Around the step's state it
 * is its tangent plane or h, whichever is less. While the solver has no witness, h stands for it.
 */
final class SolvedValueFunction implements ValueFunction {
  /** At most this share of H is made up for. */
  private static final double MOST_OWED = 0.1;

  private final TrackingSolver solver;
  private final Constraint constraint;

  /** From H to the least H that the barrier condition allows a period later. */
  private final DoubleUnaryOperator decay;

  private final double tolerance;
  private final Estimate estimate = new Estimate();
  private final double[] origin;
  private final double[] gradient;
  private double value = Double.NEGATIVE_INFINITY;
  private boolean isAsleep;

  /** H, and what it has lost beyond the barrier condition while a correction was growing. */
  private double reference = Double.NaN;

  SolvedValueFunction(
      TrackingSolver solver, Constraint constraint, DoubleUnaryOperator decay, int states) {
    this.solver = solver;
    this.constraint = constraint;
    this.decay = decay;
    tolerance = solver.tolerance();
    origin = new double[states];
    gradient = new double[states];
  }

  /** Forgets H, and what it has lost. */
  void forget() {
    isAsleep = true;
    value = Double.NEGATIVE_INFINITY;
    reference = Double.NaN;
    Arrays.fill(gradient, 0);
  }

  /** Predicts H and its gradient at the step's state, from what is already solved. */
  void predictAt(double[] state) {
    System.arraycopy(state, 0, origin, 0, origin.length);
    isAsleep = false;
    value = solver.arrive(state, gradient);
    double owed = decay.applyAsDouble(reference) - value;
    reference = value > 0 && owed > 0 ? value + Math.min(owed, MOST_OWED * value) : value;
  }

  /** Returns whether the solver has a witness. */
  boolean isKnown() {
    return Double.isFinite(value);
  }

  /** Returns how far H at the next sample's state is below what the barrier condition asks. */
  double shortfall(double[] next) {
    if (!isKnown()) {
      return 0;
    }
    double needed = decay.applyAsDouble(reference) - tolerance();
    return Math.max(needed, Math.min(value, 0)) - solver.predict(next);
  }

  /**
   * Returns the H at the next sample above which the barrier condition is far from binding, or
   * infinity if there is none.
   */
  double ample() {
    double needed = decay.applyAsDouble(reference);
    return needed > 0 && needed < value ? (value + needed) / 2 : Double.POSITIVE_INFINITY;
  }

  /**
   * Returns by how much two values of H may differ for want of accuracy alone. Below 0 nothing is
   * given away, or H could creep down by that much in every step.
   */
  double tolerance() {
    return value < 0 ? 0 : tolerance;
  }

  @Override
  public double value(double[] state) {
    double plane = isKnown() ? value : Double.POSITIVE_INFINITY;
    for (int i = 0; i < origin.length; i++) {
      plane += gradient[i] * (state[i] - origin[i]);
    }
    return Math.min(plane, constraint.value(state));
  }

  @Override
  public Estimate estimate(double[] state, boolean[] open) {
    estimate.value = value(state);
    estimate.atEdge = estimate.value;
    return estimate;
  }

  /** While the solver sleeps, H sets no condition. */
  @Override
  public boolean isFar(double[] state, boolean[] open) {
    return isAsleep;
  }

  @Override
  public boolean isLocallyLinear() {
    return true;
  }
}
