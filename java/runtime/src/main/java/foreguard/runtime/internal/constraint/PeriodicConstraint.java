package foreguard.runtime.internal.constraint;

import foreguard.runtime.Axis;
import foreguard.runtime.internal.tape.Tape;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An h that is read within the range of one periodic axis, as the table's values are. Its formula
 * need not be periodic itself. A box that lies across the end of the range is bounded in two
 * pieces.
 */
public final class PeriodicConstraint implements Constraint {
  private final Constraint inner;
  private final int axis;
  private final double min;
  private final double max;
  private final double[] from;
  private final double[] to;
  private boolean mayBeUndefined;

  private PeriodicConstraint(Constraint inner, List<Axis> axes, int axis) {
    this.inner = inner;
    this.axis = axis;
    min = axes.get(axis).min();
    max = axes.get(axis).max();
    from = new double[axes.size()];
    to = new double[axes.size()];
  }

  /** Returns the constraint of a tape from the states to h, wrapped on every periodic axis. */
  public static Constraint of(Tape tape, List<Axis> axes) {
    Constraint constraint = new TapeConstraint(tape);
    for (int axis : wrappedAxes(tape, axes)) {
      constraint = new PeriodicConstraint(constraint, axes, axis);
    }
    return constraint;
  }

  /** Returns the periodic axes on which a tape depends. */
  public static int[] wrappedAxes(Tape tape, List<Axis> axes) {
    return IntStream.range(0, axes.size())
        .filter(i -> axes.get(i).isPeriodic() && tape.dependsOn(i))
        .toArray();
  }

  @Override
  public double value(double[] state) {
    return inner.value(wrapped(state));
  }

  @Override
  public int parts() {
    return inner.parts();
  }

  @Override
  public void parts(double[] state, double[] values) {
    inner.parts(wrapped(state), values);
  }

  private double[] wrapped(double[] state) {
    System.arraycopy(state, 0, from, 0, from.length);
    from[axis] -= wholeTurns(state[axis]);
    return from;
  }

  @Override
  public double lowerBound(double[] low, double[] high) {
    System.arraycopy(low, 0, from, 0, from.length);
    System.arraycopy(high, 0, to, 0, to.length);
    double turns = wholeTurns(low[axis]);
    double end = high[axis] - turns;
    mayBeUndefined = false;
    double least = piece(low[axis] - turns, Math.min(end, max));
    return end > max ? Math.min(least, piece(min, Math.min(end - (max - min), max))) : least;
  }

  @Override
  public boolean mayBeUndefined() {
    return mayBeUndefined;
  }

  private double piece(double start, double end) {
    from[axis] = start;
    to[axis] = Math.max(start, end);
    double bound = inner.lowerBound(from, to);
    mayBeUndefined |= inner.mayBeUndefined();
    return bound;
  }

  private double wholeTurns(double angle) {
    return angle >= min && angle <= max ? 0 : (max - min) * Math.floor((angle - min) / (max - min));
  }
}
