package foreguard.runtime.internal.constraint;

import foreguard.runtime.internal.tape.IntervalTape;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.function.DoubleUnaryOperator;

/** A function of time that is an expression, and so has bounds. For one thread. */
public final class Formula implements DoubleUnaryOperator {
  private final TapeFunction function;
  private final IntervalTape bounds;
  private final double[] from = new double[1];
  private final double[] to = new double[1];

  /** Wraps a tape from the time to a value. */
  public Formula(Tape tape) {
    function = new TapeFunction(tape);
    bounds = new IntervalTape(tape);
  }

  @Override
  public double applyAsDouble(double time) {
    return function.applyAsDouble(time);
  }

  /** Bounds it over a span of time. The next call reuses the result. */
  public IntervalTape over(double start, double end) {
    from[0] = start;
    to[0] = end;
    bounds.bound(from, to);
    return bounds;
  }
}
