package foreguard.internal.online;

import foreguard.runtime.internal.cbf.PartScales;
import foreguard.runtime.internal.cbf.Tuning;
import foreguard.runtime.internal.constraint.Constraint;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * The alpha of the solver's H. H is the least of all parts of h, whatever their units, so its slope
 * is that of the part which is least at the step's state.
 */
final class PartwiseAlpha implements DoubleUnaryOperator {
  private final Constraint constraint;
  private final DoubleUnaryOperator usual;
  private final double[] parts;
  private final double[] factors;
  private double factor = 1;

  PartwiseAlpha(Constraint constraint, DoubleUnaryOperator usual) {
    this.constraint = constraint;
    this.usual = usual;
    parts = new double[constraint.parts()];
    factors = new double[parts.length];
    Arrays.fill(factors, 1);
  }

  /**
   * Gives each part a slope of its own, for a machine that can stop. Over the look-ahead, none lets
   * H fall past 0.
   */
  void fit(PartScales scales, Tuning tuning) {
    double most = Math.max(tuning.slope(), 1 / tuning.lookahead());
    boolean varies = parts.length > 1 && tuning.alpha().isEmpty();
    Arrays.setAll(
        factors, i -> varies ? Math.min(most, scales.slope(i, 1, tuning)) / tuning.slope() : 1);
  }

  void moveTo(double[] state) {
    constraint.parts(state, parts);
    int least = 0;
    for (int i = 1; i < parts.length; i++) {
      least = parts[i] < parts[least] ? i : least;
    }
    factor = factors[least];
  }

  @Override
  public double applyAsDouble(double z) {
    return (z > 0 ? factor : 1) * usual.applyAsDouble(z);
  }
}
