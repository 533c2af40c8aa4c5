package foreguard.runtime.internal.constraint;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.tape.IntervalTape;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeBuilder;
import foreguard.runtime.internal.tape.TapeFunction;

/** An h that is an expression, bounded by interval arithmetic. */
public final class TapeConstraint implements Constraint {
  private final TapeFunction function;
  private final TapeFunction parts;
  private final int partCount;
  private final IntervalTape bounds;

  /** Wraps a tape from the states to h. */
  public TapeConstraint(Tape tape) {
    function = TapeFunction.compiled(tape);
    Tape terms = TapeBuilder.termsOfMinimum(tape);
    parts = TapeFunction.compiled(terms);
    partCount = terms.outputCount();
    bounds = IntervalTape.compiled(tape);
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

  @Override
  public int parts() {
    return partCount;
  }

  @Override
  public void parts(double[] state, double[] values) {
    copy(parts.values(state), values);
  }
}
