package foreguard.runtime;

import foreguard.runtime.internal.Require;
import foreguard.runtime.internal.filter.BarrierCondition;
import foreguard.runtime.internal.table.GridTable;
import foreguard.runtime.internal.value.PlacedBarrier;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * One constraint of a {@link SafetyFilter}: b(t, x) = H(x - at) + lambda(t), from a table H, a
 * placement and a shift. Change it between steps, on the filter's thread.
 */
public final class Barrier {
  private final BarrierTable table;
  private final PlacedBarrier placed;
  private final BarrierCondition condition;

  /** The states that f depends on. */
  private final List<String> bound;

  private final int states;
  private final double period;

  /** Made once, so that a control loop can ask which barrier binds without allocating. */
  final Optional<Barrier> asOptional = Optional.of(this);

  Barrier(
      BarrierTable table,
      PlacedBarrier placed,
      BarrierCondition condition,
      int states,
      double period) {
    this.table = table;
    this.placed = placed;
    this.condition = condition;
    this.states = states;
    List<String> names = table.grid().names();
    bound =
        names.stream()
            .filter(
                name ->
                    table.hasSystem()
                        && GridTable.of(table).requireSystem().dependsOn(names.indexOf(name)))
            .toList();
    this.period = period;
  }

  /**
   * Places the table at an offset along one state, or moves it there. The barrier is inactive while
   * the system is beyond the table along it, but plans keep its constraint there too.
   *
   * @throws InvalidInputException if the offset is not 0, and the dynamics depend on that state
   */
  public Barrier at(String state, double offset) {
    return at(state, offset, 0);
  }

  /**
   * Places the table as {@link #at(String, double)} does, for an obstacle that moves. It is
   * expected to keep its velocity: give the present offset before every step.
   */
  public Barrier at(String state, double offset, double velocity) {
    if ((offset != 0 || velocity != 0) && bound.contains(state)) {
      throw new InvalidInputException(
          ("a barrier is moved along %s, on which the dynamics depend, so its table does not hold"
                  + " there; leave %s at 0, or make a table for the obstacle where it stands")
              .formatted(state, state));
    }
    placed.frame().place(state, offset, velocity);
    return this;
  }

  /**
   * Turns the table anticlockwise about its own origin, which {@link #at} places. It is then placed
   * along both positions of its pose, at 0 unless {@code at} says otherwise.
   *
   * @throws InvalidInputException if its problem has no {@code pose}
   */
  public Barrier turn(double angle) {
    return turn(angle, 0);
  }

  /**
   * Turns the table as {@link #turn(double)} does, for an obstacle that keeps turning at a rate.
   * Give the present angle before every step.
   */
  public Barrier turn(double angle, double rate) {
    placed.frame().turn(angle, rate);
    return this;
  }

  /** Sets a constant shift. For a disc, it is the table's radius less the obstacle's. */
  public Barrier shift(double lambda) {
    placed.shift().setLimit(table.largestShift());
    placed.shift().set(lambda);
    return this;
  }

  /** Sets a shift that varies. A step evaluates it at its own time and up to the horizon. */
  public Barrier shift(DoubleUnaryOperator lambda) {
    placed.shift().setLimit(table.largestShift());
    placed.shift().set(Objects.requireNonNull(lambda));
    return this;
  }

  /** Returns the most that b can be, under the shift at time 0. */
  double height() {
    return GridTable.of(table).height() + placed.shift().at(0);
  }

  /** Returns the table. */
  public BarrierTable table() {
    return table;
  }

  /** Returns whether the barrier took part in the last step. */
  public boolean isActive() {
    return condition.isActive();
  }

  /**
   * Returns b at the last step: NaN if the barrier was inactive, -infinity if H had no value. With
   * plans, it is never above the clearance.
   */
  public double value() {
    return condition.value();
  }

  /** Returns h(x - at) + lambda(t), which is negative where the constraint is broken. */
  public double clearance(double time, double[] state) {
    Require.length("state", state.length, states);
    GridTable.of(table).requireSystem();
    return placed.clearance(time, state, 0);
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
    return placed.shift().check(from, to, period);
  }

  /** Returns the first breach that any step has seen. Steps check as {@link #checkShift} does. */
  public Optional<ShiftBreach> shiftBreach() {
    return placed.shift().firstBreach();
  }
}
