package foreguard.runtime.internal.value;

import foreguard.runtime.internal.constraint.Constraint;

/** Stands for H where none is known. It is h itself, which only ranks obstacles by nearness. */
public final class ConstraintValue implements ValueFunction {
  private final Constraint constraint;
  private final Estimate estimate = new Estimate();

  /** Wraps h. */
  public ConstraintValue(Constraint constraint) {
    this.constraint = constraint;
  }

  @Override
  public double value(double[] state) {
    return constraint.value(state);
  }

  @Override
  public Estimate estimate(double[] state, boolean[] open) {
    estimate.value = value(state);
    estimate.atEdge = estimate.value;
    return estimate;
  }
}
