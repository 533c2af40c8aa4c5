package foreguard.runtime;

import foreguard.runtime.internal.filter.BarrierCondition;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * One constraint of a {@link SafetyFilter}: b(t, x) = H(x - at) + lambda(t), from a table H, a
 * placement and a shift. Change it between steps, on the filter's thread.
 */
public final class Barrier {
  private final BarrierTable table;
  private final BarrierCondition condition;
  private final int states;
  private final double period;

  /** Made once, so that a control loop can ask which barrier binds without allocating. */
  final Optional<Barrier> asOptional = Optional.of(this);

  Barrier(BarrierTable table, BarrierCondition condition, int states, double period) {
    this.table = table;
    this.condition = condition;
    this.states = states;
    this.period = period;
  }

  /**
   * Places the table at an offset along one state, or moves it there. The dynamics must not depend
   * on that state. The barrier is inactive while the system is beyond the table along it.
   */
  public Barrier at(String state, double offset) {
    return at(state, offset, 0);
  }

  /**
   * Places the table as {@link #at(String, double)} does, for an obstacle that moves. The velocity
   * serves to predict over the look-ahead: give the present offset before every step.
   */
  public Barrier at(String state, double offset, double velocity) {
    condition.placement().set(state, offset, velocity);
    return this;
  }

  /** Sets a constant shift. For a disc, it is the table's radius less the obstacle's. */
  public Barrier shift(double lambda) {
    condition.shift().setLimit(table.largestShift());
    condition.shift().set(lambda);
    return this;
  }

  /** Sets a shift that varies. A step evaluates it at its own time and up to the look-ahead. */
  public Barrier shift(DoubleUnaryOperator lambda) {
    condition.shift().setLimit(table.largestShift());
    condition.shift().set(Objects.requireNonNull(lambda));
    return this;
  }

  /** Returns the table. */
  public BarrierTable table() {
    return table;
  }

  /** Returns whether the barrier took part in the last step. */
  public boolean isActive() {
    return condition.isActive();
  }

  /** Returns b at the last step: NaN if the barrier was inactive, -infinity if H had no value. */
  public double value() {
    return condition.value();
  }

  /** Returns h(x - at) + lambda(t), which is negative where the constraint is broken. */
  public double clearance(double time, double[] state) {
    Require.length("state", state.length, states);
    table.requireSystem();
    return condition.clearance(time, state);
  }

  /**
   * Checks the shift over a span of time, once in each control period, against {@code 0 <= lambda
   * <= Lambda} and {@code lambda' >= alpha(-lambda)}.
   *
   * @return the first breach, if there is one
   */
  public Optional<ShiftBreach> checkShift(double from, double to) {
    if (!(from <= to && Double.isFinite(to - from))) {
      throw new InvalidInputException(
          "a shift is checked from t = %s to %s; give finite times, in order".formatted(from, to));
    }
    return condition.shift().check(from, to, period);
  }

  /** Returns the first breach that any step has seen. Steps check as {@link #checkShift} does. */
  public Optional<ShiftBreach> shiftBreach() {
    return condition.shift().firstBreach();
  }
}
