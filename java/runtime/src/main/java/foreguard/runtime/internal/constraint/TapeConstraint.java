package foreguard.runtime.internal.constraint;

import foreguard.runtime.internal.tape.IntervalTape;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;

/** An h that is an expression, bounded by interval arithmetic. */
public final class TapeConstraint implements Constraint {
  private final TapeFunction function;
  private final IntervalTape bounds;

  /** Wraps a tape from the states to h. */
  public TapeConstraint(Tape tape) {
    function = new TapeFunction(tape);
    bounds = new IntervalTape(tape);
  }

  @Override
  public double value(double[] state) {
    return function.applyAsDouble(state);
  }

  @Override
  public double lowerBound(double[] low, double[] high) {
    return bounds.lowerBound(low, high);
  }

  @Override
  public boolean mayBeUndefined() {
    return bounds.mayBeUndefined();
  }
}
