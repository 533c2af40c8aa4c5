package foreguard.runtime.internal.constraint;

import foreguard.runtime.ShiftBreach;
import foreguard.runtime.ShiftBreach.Kind;
import foreguard.runtime.internal.tape.IntervalTape;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleUnaryOperator;

/** A shift lambda(t), checked against 0 <= lambda <= Lambda and lambda' >= alpha(-lambda). */
public final class Shift {
  private static final double TOLERANCE = 1e-6;

  private final DoubleUnaryOperator alpha;
  private final DoubleUnaryOperator constantFunction;
  private final Dips dips = new Dips();
  private DoubleUnaryOperator function;
  private double constant;
  private double limit = Double.POSITIVE_INFINITY;

  /** The first breach is kept in parts, since a step may not allocate. */
  private boolean breached;

  private Kind breachKind = Kind.NEGATIVE;
  private double breachTime;
  private double breachValue;
  private double breachBound;

  /** Makes a shift of 0, whose rate is held to this alpha. */
  public Shift(DoubleUnaryOperator alpha) {
    this.alpha = alpha;
    constantFunction = time -> constant;
    function = constantFunction;
  }

  /** Makes lambda a constant. */
  public void set(double value) {
    constant = value;
    function = constantFunction;
  }

  /** Makes lambda a function of time. */
  public void set(DoubleUnaryOperator lambda) {
    function = lambda;
    dips.clear();
  }

  /** Returns whether lambda is a constant. */
  public boolean isConstant() {
    return function.equals(constantFunction);
  }

  /** Sets Lambda. */
  public void setLimit(double largest) {
    limit = largest;
  }

  /** Returns lambda at a time. */
  public double at(double time) {
    return function.applyAsDouble(time);
  }

  /** Starts a step, whose plans reach over a span of time. */
  void moveTo(double now, double span) {
    if (!isConstant() && !(function instanceof Formula)) {
      dips.scan(function, now, span);
    }
  }

  /**
   * Returns lambda some time ahead. One that is defined only for the near future stays as it is.
   */
  double ahead(double now, double ahead) {
    double shift = at(now + ahead);
    return Double.isFinite(shift) ? shift : at(now);
  }

  /** Returns a number that this is not below within a span: for a formula, a proved one. */
  double least(double now, double from, double to) {
    if (isConstant()) {
      return constant;
    }
    double atEnds = Math.min(ahead(now, from), ahead(now, to));
    if (!(function instanceof Formula formula)) {
      return Math.min(atEnds, dips.least(now + from, now + to));
    }
    IntervalTape bounds = formula.over(now + from, now + to);
    boolean hasEnded = !Double.isFinite(at(now + from)) && !Double.isFinite(at(now + to));
    return hasEnded ? atEnds : Math.min(atEnds, bounds.low(0));
  }

  /** Checks lambda at a time, and its mean rate until {@code step} later. */
  public void watch(double time, double now, double later, double step) {
    if (breached) {
      return;
    }
    double rate = (later - now) / step;
    if (!Double.isFinite(now)) {
      record(Kind.NOT_FINITE, time, now, Double.NaN);
    } else if (now < -TOLERANCE) {
      record(Kind.NEGATIVE, time, now, 0);
    } else if (now > limit + TOLERANCE) {
      record(Kind.TOO_LARGE, time, now, limit);
    } else if (rate < 0 && rate < alpha.applyAsDouble(-now) - TOLERANCE) {
      record(Kind.TOO_FAST, time, rate, alpha.applyAsDouble(-now));
    }
  }

  private void record(Kind kind, double time, double value, double bound) {
    breached = true;
    breachKind = kind;
    breachTime = time;
    breachValue = value;
    breachBound = bound;
  }

  /** Returns the first breach that {@link #watch} saw. */
  public Optional<ShiftBreach> firstBreach() {
    return breached
        ? Optional.of(new ShiftBreach(breachKind, breachTime, breachValue, breachBound))
        : Optional.empty();
  }

  /** Returns the first breach in a span of time, sampled at most {@code step} apart. */
  public Optional<ShiftBreach> check(double from, double to, double step) {
    var probe = new Shift(alpha);
    probe.limit = limit;
    double now = at(from);
    double time = from;
    for (long k = 1; time < to && !probe.breached; k++) {
      if (Thread.currentThread().isInterrupted()) {
        throw new CancellationException("the check of the shift was interrupted");
      }
      // The last interval is between a half and one and a half steps, never a sliver of rounding.
      double next = from + (k + 0.5) * step > to ? to : from + k * step;
      double later = at(next);
      probe.watch(time, now, later, next - time);
      time = next;
      now = later;
    }
    probe.watch(time, now, now, step);
    return probe.firstBreach();
  }
}
